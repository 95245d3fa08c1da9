package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.LogCursor;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.internal.storage.reftable.ReftableWriter;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdRef;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.SymbolicRef;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefsTest extends Clones {
  @BeforeEach
  void createClone() throws IOException {
    cloneWith("");
  }

  @Test
  void otherRefsStayByteForByte() throws IOException {
    sh(
        """
        cd c
        for name in $'caf\\351' $'caf\\350' caf\\303 v1-a v1.a/b; do git tag -am $name $name; done
        git pack-refs --all
        git tag $'loose\\351'
        git commit -q --allow-empty -m loose
        """);
    String others = "git -C c show-ref -d | grep -av -e heads/main -e 'tags/v1$' -e 'tags/v1^'";
    String before = sh(others);
    String id = commitDocs("--tag", "v1", "--annotate").id();
    assertThat(sh(others)).isEqualTo(before);
    assertThat(lines("git -C c rev-parse main v1^{}")).containsOnly(id);
    sh(
        """
        cd c
        git tag -d $'loose\\351'
        cp .git/packed-refs ../ours
        git update-ref refs/heads/x main; git pack-refs --all; git update-ref -d refs/heads/x
        cmp .git/packed-refs ../ours
        """);
  }

  @Test
  void aChainOfSymbolicRefsLeadsToTheBranchAndItsWorkTree() throws IOException {
    sh(
        """
        cd c
        git symbolic-ref refs/heads/trunk refs/heads/main
        git symbolic-ref refs/heads/master refs/heads/trunk
        git symbolic-ref HEAD refs/heads/master
        git symbolic-ref refs/heads/loop refs/heads/loop
        """);
    for (String name : List.of("main", "master")) {
      write("site/" + name, name);
      String id = snaprepo("commit -r c site -b", name).id();
      assertThat(lines("git -C c rev-parse main HEAD@{0}")).containsOnly(id);
      assertThat(sh("diff -r -x .git site c; git -C c status --porcelain")).isEmpty();
    }
    snaprepo("commit -r c -b loop site").ends(1, "refs/heads/loop holds no object id");
  }

  @Test
  void theFoldersOfDeletedRefsAreNotInTheWay() throws IOException {
    sh("mkdir -p c/.git/{logs/,}refs/heads/x/y");
    String id = snaprepo("commit -r c -b x site -m", "two\twords").id();
    assertThat(sh("git -C c reflog --format='%H %gs' x"))
        .isEqualTo(id + " snaprepo commit: two words");
  }

  /** The installed git may be too old for reftables, so this writes a table as a new one would. */
  @Test
  void reftablesThatGitWroteAreLeftAloneAndOursStayFew() throws IOException {
    ObjectId tip = ObjectId.fromString(sh("git -C c rev-parse main"));
    Ref main = new ObjectIdRef.PeeledNonTag(Ref.Storage.PACKED, "refs/heads/main", tip, 1);
    ByteArrayOutputStream gits = new ByteArrayOutputStream();
    new ReftableWriter(gits)
        .setMinUpdateIndex(1)
        .setMaxUpdateIndex(1)
        .begin()
        .sortAndWriteRefs(List.of(new SymbolicRef("HEAD", main, 1), main))
        .finish();
    String first = "0x000000000001-0x000000000001-12345678.ref";
    write(
        files()
            .file("c/.git/reftable/" + first, gits.toByteArray())
            .file("c/.git/reftable/tables.list", first + "\n")
            .file("c/.git/HEAD", "ref: refs/heads/.invalid\n")
            .file(
                "c/.git/config",
                "[core]\nrepositoryformatversion = 1\n[extensions]\nrefstorage = reftable\n"));
    List<String> ids = new ArrayList<>();
    for (int n = 0; n < 12; n++) {
      ids.add(0, commitDocs("--tag", "v" + n, "--annotate").id());
    }
    List<String> tables = lines("cd c/.git/reftable; cat tables.list");
    assertThat(tables).startsWith(first).hasSizeLessThan(6);
    assertThat(lines("ls c/.git/reftable")).hasSize(tables.size() + 1);
    assertThat(read("c/.git/reftable/" + first)).isEqualTo(gits.toByteArray());
    for (String ref : List.of("HEAD", "refs/heads/main")) {
      List<String> logged = new ArrayList<>();
      for (String table : tables) {
        byte[] bytes = read("c/.git/reftable/" + table);
        int at = 0;
        for (LogCursor log = new ReftableReader(BlockSource.from(bytes)).seekLog(ref);
            log.next(); ) {
          assertThat(log.getReflogEntry().getComment()).isEqualTo("snaprepo commit: ours\n");
          assertThat(log.getReflogEntry().getWho().getZoneOffset()).isEqualTo(ZoneOffset.UTC);
          logged.add(at++, log.getReflogEntry().getNewId().name());
        }
      }
      assertThat(logged).isEqualTo(ids);
    }
    assertThat(snaprepo("commit -r c --json --parent HEAD --parent v0 site").ok().json("parents"))
        .containsExactly(ids.get(0), ids.get(11));
    assertThat(sh("diff -r site c/docs")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo garbage >> packed-refs",
        "echo >> packed-refs",
        "echo garbage > refs/heads/main",
        "echo '[core' >> config",
        "rm objects/pack/*",
        "chmod +w objects/pack/*; at=$(git show-index < $(ls objects/pack/*.idx) | grep $(git"
            + " rev-parse main)); printf xxxxxxxx | dd of=$(ls objects/pack/*.pack) bs=1"
            + " seek=$((${at%% *} + 18)) conv=notrunc"
      })
  void damageIsNeverAFailureToWrite(String damage) throws IOException {
    // JGit retries a damaged pack for as long as the pack folder's time is recent.
    sh("cd c/.git; " + damage + "; touch -d yesterday objects/pack");
    assertThat(commitDocs().ends(1).err() + snaprepo("archive -r c -o a.tar main").ends(1).err())
        .doesNotContain("cannot write", "Exception", "free space");
  }
}
