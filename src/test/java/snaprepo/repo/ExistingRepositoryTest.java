package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

@Order(1)
class ExistingRepositoryTest extends Workspace {
  private static final String STATE =
      "cd r; git for-each-ref; git ls-files -s; find . -path ./.git -prune -o -type f -print | sort"
          + " | xargs cksum; git count-objects";

  @BeforeEach
  void createRepository() throws IOException {
    write(
        files()
            .file("r/f", "1")
            .file("r/same", "s")
            .file("r/dir/a", "a")
            .file("r/becomes-dir", "x")
            .link("r/link", "dir")
            .exe("d/f", "2")
            .file("d/same", "s")
            .file("d/dir", "now a file")
            .file("d/becomes-dir/b", "b")
            .file("d/link/a", "was a link")
            .file("d/new/n\udce9", "n"));
    sh("cd r; git init -qb main; git add -A; git commit -qm one");
  }

  private void assertFollows(String folder) throws IOException {
    assertThat(sh("git -C " + folder + " status --porcelain; diff -r -x .git d " + folder))
        .isEmpty();
  }

  @Test
  void aCleanCheckoutFollowsItsBranch() throws IOException {
    write("r/untracked", "mine");
    String id = snaprepo("commit -r r -b main d").id();
    assertThat(
            lines(
                """
                cd r
                git diff-index HEAD
                cat untracked
                echo
                rm untracked
                git rev-parse HEAD@{0}
                git log -1 --format=%s HEAD@{1}
                """))
        .containsExactly("mine", id, "one");
    assertFollows("r");
    assertSound("r");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo edit > same",
        "printf 9 > f; touch -r same f",
        "rm same",
        "chmod +x same",
        "echo x > staged; git add staged",
        "git rm -q --cached same",
        "touch x; git add -N x",
        "mkdir new; echo mine > new/n$'\\351'",
        "echo mine > new",
        "echo mine > dir/untracked",
        "ln -s .. new",
        "mv dir ../moved; ln -s ../moved dir",
        "git rev-parse HEAD > .git/MERGE_HEAD",
        "touch .git/index.lock"
      })
  void aCheckoutThatWouldLoseSomethingIsLeftAsItIs(String change) throws IOException {
    sh("cd r; " + change);
    String before = sh(STATE);
    snaprepo("commit -r r -b main --tag v1 d").ends(1, dir.resolve("r").toString());
    assertThat(sh(STATE)).isEqualTo(before);
    snaprepo("commit -r r -b other d").ok();
  }

  @Test
  void filesThatGitConvertedCountAsClean() throws IOException {
    sh(
        """
        cd r
        echo '*.txt eol=crlf ident' > .gitattributes
        echo '$Id$' > a.txt
        git add -A
        git commit -qm two
        rm a.txt
        git checkout -q a.txt
        grep -q $'\\r' a.txt
        """);
    snaprepo("commit -r r -b main d").ok();
    assertFollows("r");
  }

  @Test
  void aSparseCheckoutStaysSparse() throws IOException {
    sh("cd r; git sparse-checkout set --no-cone '/*' '!/f'");
    snaprepo("commit -r r -b main d").ok();
    assertThat(sh("cd r; git status --porcelain; test ! -e f; git ls-files -t f")).isEqualTo("S f");
  }

  @Test
  void anUnbornBranchIsCheckedOut() throws IOException {
    sh("git init -qb main fresh");
    snaprepo("commit -r fresh -b main d").ok();
    assertFollows("fresh");
  }

  @Test
  void linkedWorktreesAreFoundFromEitherSide() throws IOException {
    sh("git -C r worktree add -q ../linked -b side");
    snaprepo("commit -r r -b side d").ok();
    assertFollows("linked");
    String side = sh("git -C r rev-parse side");
    assertThat(
            snaprepoIn(
                    dir.resolve("linked/new"),
                    new byte[0],
                    "commit -b main --parent HEAD --json ../../d")
                .ok()
                .json("parents"))
        .endsWith(side);
    assertFollows("r");
    write("linked/same", "edit");
    snaprepo("commit -r r -b side d").ends(1, "linked");
  }

  @Test
  void theRepositoryIsFoundAsGitFindsItButANamedOneMustBeExact() throws IOException {
    snaprepo("commit d").ends(1, "not in a git repository");
    snaprepo("commit -r r/dir d").ends(1, "not a git repository");
    env.put("GIT_DIR", "r/.git");
    String id = snaprepo("commit -b main d").id();
    env.remove("GIT_DIR");
    assertThat(sh("git -C r rev-parse main")).isEqualTo(id);
    assertFollows("r");
  }

  @Test
  void aGitFolderApartFromItsWorkTreeIsReachedThroughTheWorkTree() throws IOException {
    sh("git -C r init -q --separate-git-dir ../apart");
    snaprepo("commit -r apart -b main d").ends(1, "name the work tree");
    snaprepo("commit -r r -b main d").ok();
    assertFollows("r");
  }

  @Test
  void aShallowCloneIsExtended() throws IOException {
    sh("git -C r commit -q --allow-empty -m two; git clone -q --depth 1 file://$PWD/r shallow");
    snaprepo("commit -r shallow -b main -m three --tag v3 d").ok();
    assertThat(log("shallow", "%s", "main")).containsExactly("two", "three");
    assertSound("shallow");
  }

  @ParameterizedTest
  @CsvSource({
    "git init -q --bare --object-format=sha256 x, SHA-256",
    "git init -q --bare x; git config -f x/config extensions.future yes, extensions.future"
  })
  void anUnknownFormatIsRefusedBeforeAnyWrite(String setup, String complaint) throws IOException {
    sh(setup);
    String before = sh("ls -lR --full-time x");
    snaprepo("commit -r x -b b d").ends(1, complaint);
    assertThat(sh("ls -lR --full-time x")).isEqualTo(before);
  }

  @Test
  void aStaleRefLockIsNamed() throws IOException {
    write("r/.git/refs/heads/b.lock", "");
    snaprepo("commit -r r -b b --tag v1 d").ends(1, "refs/heads/b.lock': File exists");
    assertThat(sh("git -C r tag")).isEmpty();
  }

  @Test
  void anUpdateThatWasKilledHalfWayIsFinishedByTheNextRun() throws IOException {
    String id = snaprepo("commit -r r -b other --parent main d").id();
    sh(
        "cd r; echo snaprepo $(git rev-parse main) "
            + id
            + " refs/heads/main > .git/index.lock; git update-ref refs/heads/main "
            + id
            + "; rm link; cp ../d/f f; chmod +x f");
    sh("cp -a r tagged; git -C tagged tag t; mkdir tagged/.git/.snaprepo-0123456789abcdef");
    snaprepo("commit -r tagged -b main --tag t d").ends(1, "the tag t exists already");
    assertFollows("tagged");
    assertSound("tagged");
    assertThat(snaprepo("commit -r r -b main --skip-unchanged d").id()).isEqualTo(id);
    assertFollows("r");
    assertSound("r");
  }

  @Test
  void simultaneousCommitsAllLandAndLeaveNoOrphans() throws IOException {
    List<CompletableFuture<Run>> runs =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> snaprepo("commit -r r -b main --into p" + i + " --tag t" + i + " d"),
                        task -> new Thread(task).start()))
            .toList();
    assertThat(runs.stream().map(run -> run.join().id()).toList())
        .containsExactlyInAnyOrderElementsOf(log("r", "%H", "main~8..main"));
    assertThat(lines("cd r; git status --porcelain; ls -d p?")).hasSize(8);
    assertSound("r");
  }

  @Test
  void aCommitThatGitMakesMeanwhileIsKept() throws IOException {
    writeScript(
        "gpg",
        "#!/bin/sh\n"
            + "cat >/dev/null; [ -e raced ] || { touch raced; git -C r commit -q --allow-empty"
            + " -m rival; }\n"
            + "echo '[GNUPG:] SIG_CREATED ' >&2; echo signature\n");
    sh("git -C r config gpg.program $PWD/gpg");
    snaprepo("commit -r r -b main -m ours --sign d").ok();
    assertThat(log("r", "%s", "main")).containsExactly("one", "rival", "ours");
    assertSound("r");
  }
}
