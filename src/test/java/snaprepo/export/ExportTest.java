package snaprepo.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.randomTree;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Workspace;

@Order(1)
class ExportTest extends Workspace {
  private static final List<String> FORMATS =
      List.of("dir", "tar", "tar.gz", "tar.xz", "tar.zst", "zip");

  private void assertRoundTrip(String format) throws IOException {
    snaprepo("export out back --format " + format).ok();
    snaprepo("import back again").ok();
    assertThat(sh("git -C again show-ref --tags"))
        .as(format)
        .isEqualTo(sh("git -C out show-ref --tags"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--bare", "--quiet"})
  void untaggedReleasesComeBackUnlessTheReflogIsGone(String option) throws IOException {
    for (int n = 1; n <= 5; n++) {
      write("in/" + n + "/file", "release " + n);
    }
    write("in/1.tag", "(none)", "in/3.tag", "(none)", "in/4.tag", "\\(none)", "in/5.tag", "(none)");
    imported(option);
    assertThat(lines("git -C out tag")).containsExactly("(none)", "2");
    assertRoundTrip("tar");
    assertThat(refs("again")).isEqualTo(refs("out"));

    sh("git clone -q out clone");
    snaprepo("export clone fewer").ends(0, "Left out 3 commits", "other ids");
    snaprepo("export out one 2").ends(0, "Left out 1 commit ");
  }

  @Test
  void randomGraphsComeBackWithTheSameIds() throws IOException {
    List<String> tags =
        List.of(
            "rel/1", "rel-1", "author", "#x", "0.txt", "é", "REL-1", "a.tar", "a", "mkrepo.order");
    for (int seed = 0; seed < 18; seed++) {
      Random random = new Random(seed);
      sh("rm -rf in out back again");
      for (int n = 0; n < 10; n++) {
        write(under("in/" + n, randomTree(random)));
        Map<String, Object> sidecars =
            files()
                .file("txt", "Subject\n\nBody " + n)
                .file("author", "Zoë " + n + " <z@example.org>")
                .file("author-date", (1000 + n) + " -0330")
                .file("tag", tags.get(n))
                .file("tag-message", "Tag " + n)
                .file("branch", n == 0 || random.nextInt(3) == 0 ? "" : "" + random.nextInt(n))
                .file("merge", n == 0 ? "" : random.nextInt(n) + "\n" + random.nextInt(n));
        for (Map.Entry<String, Object> sidecar : sidecars.entrySet()) {
          if (random.nextBoolean()) {
            write("in/" + n + "." + sidecar.getKey(), sidecar.getValue());
          }
        }
      }
      imported("--bare");
      assertRoundTrip(FORMATS.get(seed % FORMATS.size()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dir", "tar", "zip"})
  void whatImportWouldOtherwiseAlterComesBackToo(String format) throws IOException {
    write(
        files()
            .folder("in/1/")
            .file("in/2/__MACOSX/x", "")
            .file("in/2/._f", "\0\5\26\7")
            .link("in/3/only/n\udce9", "a//b\udce9/")
            .file("in/3/only/é", "")
            .link("in/4/only/n\udce9", "a//b\udce9/"));
    imported("--empty-dirs", "drop");
    assertRoundTrip(format);
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @Test
  void anotherRepositoryKeepsItsContentAndItsNearestTaggedAncestors() throws IOException {
    sh(
        """
        git init -q r
        cd r
        c() { echo $1 > $1; git add -A; git commit -q --cleanup=verbatim -m "$1$2"; }
        c a
        git tag a
        git tag alias
        c x
        git checkout -qb side
        c s $' \\n\\n\\nodd '
        git tag -am S s
        git checkout -q master
        c y
        git merge -q side -m merge
        c b
        git tag b
        c z
        git tag tree HEAD^{tree}
        echo dirty > a
        """);
    String status = sh("git -C r status --porcelain");
    assertThat(snaprepo("export r back --json").ends(0, "left out the tag tree").json("tag"))
        .containsExactly("alias", "a", "s", "b");
    assertThat(sh("git -C r status --porcelain; test ! -e back/a.txt")).isEqualTo(status);
    snaprepo("import back again").ok();
    String show = " show -s --format='%T %an %ae %ad %cn %cd [%B]' a^{} alias^{} s^{} b^{}";
    assertThat(sh("git -C again" + show)).isEqualTo(sh("git -C r" + show));
    assertThat(sh("git -C again rev-parse b^@ s^@ alias"))
        .isEqualTo(sh("git -C again rev-parse s^{} a a"));
  }

  /** Builds {@code out} with git, where {@code release NAME} commits and tags. */
  private void build(String script) throws IOException {
    sh(
        """
        git init -q out
        cd out
        release() { echo $1 > file; git add -A; git commit -qm "Release $1"; git tag $1; }
        """
            + script);
  }

  @Test
  void maintenanceBranchesComeBackWithTheSameIds() throws IOException {
    build(
        """
        release 1.0; release 1.1; release 2.0
        git checkout -qb maint/1.0 1.0; release 1.0.1; release 1.0.2
        git checkout -qb maint/1.1 1.1; release 1.1.1
        git checkout -q master
        """);
    assertRoundTrip("dir");
    assertThat(log("again", "%s", "master")).isEqualTo(log("out", "%s", "master"));
  }

  @Test
  void aGraftChangesNoId() throws IOException {
    build(
        """
        release 2.0; release 2.1
        git checkout -q --orphan old; release 0.9; release 1.0
        git checkout -q master
        git branch -D old
        git replace --graft 2.0 1.0
        """);
    assertThat(log("out", "%s", "master")).hasSize(4);
    assertRoundTrip("tar");
    assertThat(log("again", "%s", "master")).containsExactly("Release 2.0", "Release 2.1");
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    write(
        files()
            .file("in/1/f", "1")
            .file("in/2/f", "2")
            .file("back/mine", "mine")
            .file("back/2.date", "mine"));
    imported();
    snaprepo("export out back").ends(1, "2.date exists");
    snaprepo("export out back 7").ends(1, "no tag 7");
    assertThat(lines("ls -A back")).containsExactly("2.date", "mine");
    snaprepo("unmkrepo out back 1").ok();
    sh("rm back/2.date");
    snaprepo("export out back 2").ends(0, "mkrepo.order exists");
    assertThat(sh("cd back; cat mine 1/f 2/f mkrepo.order")).isEqualTo("mine121");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "40000 ..",
        "40000 .",
        "40000 .Git",
        "40000 ../..",
        "40000 /tmp",
        "120000 x\0LINK40000 x"
      })
  void noTreeLeadsOutside(String entry) throws IOException {
    sh("git init -q --bare r");
    String blob = sh("printf ../../.. | git -C r hash-object -w --stdin");
    String inner = sh("printf '100644 blob " + blob + "\\tescaped\\n' | git -C r mktree");
    UnaryOperator<String> raw = id -> new String(HexFormat.of().parseHex(id), ISO_8859_1);
    write(
        "tree",
        (entry.replace("LINK", raw.apply(blob)) + "\0" + raw.apply(inner)).getBytes(ISO_8859_1));
    sh(
        """
        cd r
        git update-ref refs/tags/v1 $(git commit-tree -m m $(git hash-object -w --literally -t tree ../tree))
        """);
    for (String command :
        List.of("export r back", "export r back --format zip", "archive -r r -o back v1")) {
      snaprepo(command).ends(1, "unsafe");
    }
    assertThat(sh("find .. -name escaped -o -name back -o -name '.snaprepo*'")).isEmpty();
  }

  @Test
  void aSubmoduleBecomesAnEmptyFolder() throws IOException {
    sh(
        "git init -q r; cd r; git update-index --add --cacheinfo 160000,"
            + "1".repeat(40)
            + ",sub; git commit -qm m; git tag v1");
    snaprepo("export r back").ends(0, "submodule sub");
    assertThat(dir.resolve("back/v1/sub")).isEmptyDirectory();
  }

  @Test
  void tagsThatAreNotUtf8AreLeftOutByName() throws IOException {
    sh(
        """
        git init -q r; cd r; echo f > f; git add f; git commit -qm one
        git tag $'v\\351'; git tag $'v\\350'; git pack-refs --all; git tag $'w\\351'; git tag a/1
        """);
    snaprepo("export r back").ends(0, "v\\xe9", "v\\xe8", "w\\xe9", "not UTF-8");
    assertThat(lines("ls -d back/*/")).hasSize(1);
  }
}
