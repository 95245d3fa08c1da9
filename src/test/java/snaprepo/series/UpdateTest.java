package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Workspace;

/** A repository remembers how it was imported. */
class UpdateTest extends Workspace {
  private static final String AUTHOR = "Zoë \"Z\" #1; \\ <z@example.org>";

  @BeforeEach
  void createReleases() throws IOException {
    write(releases("in", "p-1.0@0 p-2.0@10"));
  }

  private void grow() throws IOException {
    write(releases("in", "p-3.0@20"));
  }

  private List<String> warnings(String line, String... more) throws IOException {
    return snaprepo(line + " --json", more).ok().json("warnings");
  }

  @Test
  void itWorksFromAnyFolderAndPrintsACommandThatDoesTheSame() throws IOException {
    write("extra/LICENSE", "", "other/", "");
    String[] options = {
      "../in",
      "../out",
      "../extra",
      "--author",
      AUTHOR,
      "-m",
      "-{name}\n\n $x ",
      "--changelog",
      "--ignore=-x",
      "--ignore",
      "y"
    };
    snaprepoIn(dir.resolve("other"), new byte[0], "import", options).ok();
    sh("cp -a out again; mkdir out/sub");
    grow();
    String shown = snaprepo("update -n again").ok().err().lines().findFirst().orElseThrow();
    assertThat(refs("again")).isEqualTo(refs("out"));
    snaprepoIn(dir.resolve("out/sub"), new byte[0], "verify").ends(3);
    assertThat(
            snaprepoIn(dir.resolve("out/sub"), new byte[0], "update -j 1 --json")
                .ok()
                .json("status"))
        .containsExactly("exists", "exists", "created");
    snaprepoIn(dir.resolve("out/sub"), new byte[0], "verify --strict").ok();
    String words = trySh("printf '%s\\0' " + shown.replace("Repeating: snaprepo ", "")).ok().out();
    assertThat(snaprepo("", words.split("\0")).ok().err()).doesNotContain("lacks");
    assertThat(refs("again")).isEqualTo(refs("out"));
    assertThat(log("out", "%an %s", "-1")).containsExactly("Zoë \"Z\" #1; \\ -p-3.0");
  }

  @Test
  void gitReadsAndEditsTheRecordAndTheRestOfTheConfigStays() throws IOException {
    imported(
        "-q",
        "-j",
        "2",
        "--json",
        "--bare",
        "--append",
        "--annotate",
        "--author",
        AUTHOR,
        "-b",
        "refs/heads/a.b");
    assertThat(lines("git -C out config --get-regexp ^snaprepo"))
        .containsExactly(
            "snaprepo.a.b.input " + dir + "/in",
            "snaprepo.a.b.annotate true",
            "snaprepo.a.b.author " + AUTHOR);
    sh(
        """
        cd out; printf '[user] # mine\\n\\tname = Mine\\n' >> config; git config snaprepo.a.b.annotate no
        git config snaprepo.a.b.message 'Release {version}'; git config snaprepo.a.b.input ../in
        """);
    grow();
    assertThat(warnings("update out")).isEmpty();
    assertThat(sh("git -C out cat-file -t p-3.0; git -C out log -1 --format=%s/%cn"))
        .isEqualTo("commit\nRelease 3.0/Mine");
    assertThat(sh("cat out/config"))
        .contains("[user] # mine\n", "input = ../in")
        .containsOnlyOnce("[snaprepo");
    for (String mistake :
        List.of("tags v", "tag {nonsense}", "annotate perhaps", "jobs 1", "command other")) {
      sh("cp out/config good; git -C out config snaprepo.a.b." + mistake);
      snaprepo("update out").ends(1, "cannot be used", mistake.split(" ")[0], "config --edit");
      sh("cp good out/config");
    }
  }

  @Test
  void severalBranchesNeedAChoiceAndARenamedOneKeepsItsRecord() throws IOException {
    imported("--annotate");
    imported("--append", "-b", "vendor", "--tag", "vendor/{version}");
    grow();
    snaprepo("update out").ends(1, "master, vendor", "-b");
    snaprepo("verify out -b other").ends(1, "only for master, vendor");
    assertThat(snaprepo("update --json -b vendor out").ok().json("tag")).contains("vendor/3.0");
    sh(
        "git -C out branch -m master main; git -C out branch unrelated vendor; git -C out branch -D"
            + " vendor");
    snaprepo("update -b unrelated out").ends(1, "no record for the branch");
    sh("rm in/p-1.0.tgz in/p-2.0.tgz");
    assertThat(warnings("update out")).isEmpty();
    assertThat(sh("git -C out cat-file -t p-3.0; git -C out describe main"))
        .isEqualTo("tag\np-3.0");
    snaprepo("update out").ends(0, "-b main --annotate");
  }

  @Test
  void withoutARecordThatWorksOneAppendMakesIt() throws IOException {
    imported("--tag", "v{version}");
    sh("git clone -q out clone; mv in moved; git config --global snaprepo.master.input $PWD/moved");
    for (String repo : List.of("clone", "out")) {
      snaprepo("update " + repo).ends(1, "import --append once");
      snaprepo("verify " + repo).ends(1, "import --append once");
      assertThat(warnings("import --append --tag v{version} moved " + repo)).isEmpty();
      snaprepo("update " + repo).ok();
    }
  }

  @Test
  void theShortFormsTakeNoOptionThatShapesTheHistory() throws IOException {
    imported();
    snaprepo("update --tag v out").ends(2, "import --append");
    snaprepo("verify --gitignore out").ends(2, "--gitignore", "INPUT and REPO");
    snaprepo("update -j x out").ends(2, "--jobs");
  }

  @Test
  void aTableIsFoundAgainAndMkrepoKeepsItsDefaults() throws IOException {
    write("t/plan.csv", "source,tag\np-1.0.tgz,one\n");
    snaprepoIn(dir.resolve("t"), new byte[0], "import --plan plan.csv ../in ../out").ok();
    write("t/plan.csv", "source,tag\np-1.0.tgz,one\np-2.0.tgz,two\n");
    assertThat(snaprepo("update --json out").ok().json("tag")).containsExactly("one", "two");

    write("old/a/f", "1", "old/a/.gitignore", "x", "old/a/x", "");
    snaprepo("mkrepo old made").ok();
    write("old/b/.gitignore", "x", "old/b/x", "");
    snaprepo("update made").ends(0, "Repeating: mkrepo --append");
    assertHolds("made", "b", ".gitignore", "x");
    snaprepo("verify made").ok();
    snaprepo("import -n --append old made").ends(1, "lacks the defaults of mkrepo");
  }

  @Test
  void anAppendIsWarnedOfWhatItLacksButNotOfAnotherValue() throws IOException {
    write("extra/", "");
    imported("extra", "-b", "main", "--author", AUTHOR, "--no-sign", "--changelog", "--annotate");
    assertThat(warnings("import -n --append --annotate --sign in out").get(0))
        .contains("lacks the INCLUDE folder", "--changelog and --author='Zoë")
        .doesNotContain("--annotate", "sign", "-b");
    grow();
    sh("mkdir next; mv in/p-3.0.tgz next");
    assertThat(
            warnings(
                "import --append --no-sign --changelog=NEWS --annotate next out extra",
                "--author",
                "B <b@example.org>"))
        .noneMatch(warning -> warning.contains("lacks"));
    assertThat(warnings("import --append next out"))
        .singleElement()
        .asString()
        .contains("--author='B <b@example.org>'");
    assertThat(warnings("import --append next out")).isEmpty();
  }

  @Test
  void aForgottenBranchIsNamedToo() throws IOException {
    sh("git init -q out; git -C out commit -q --allow-empty -m own");
    imported("--append", "-b", "releases");
    grow();
    assertThat(warnings("import -n --append in out"))
        .anyMatch(warning -> warning.contains("lacks -b releases"));
  }

  @Test
  void aRecordThatCannotBeWrittenIsAWarning() throws IOException {
    imported();
    grow();
    sh("touch out/.git/config.lock");
    assertThat(warnings("import --append --annotate in out"))
        .singleElement()
        .asString()
        .contains("could not be recorded", "config.lock");
    sh("git -C out rev-parse p-3.0; rm out/.git/config.lock");
    assertThat(warnings("import --append --annotate in out")).isEmpty();
    snaprepo("update out").ends(0, "--annotate");
  }

  @Test
  void theRecordOfAnotherUserIsNotRead() throws IOException {
    imported("--annotate");
    assumeTrue(trySh("chown -R nobody out").code() == 0, "only root can give a repository away");
    String config = sh("cat out/.git/config");
    snaprepo("update out").ends(1, "another user", "safe.directory");
    assertThat(warnings("import --append in out")).noneMatch(warning -> warning.contains("lacks"));
    assertThat(sh("cat out/.git/config")).isEqualTo(config);
    sh("git config --global safe.directory $PWD/out");
    snaprepo("update out").ends(0, "--annotate");
  }

  @Test
  void aRecordWhoseBranchIsGoneStartsNoNewHistory() throws IOException {
    imported("--bare");
    sh("git -C out branch -D master; rm in/*");
    grow();
    snaprepo("update out").ends(1, "no such branch", "-b");
    snaprepo("update -b master out").ok();
  }

  @Test
  void aGraftIsVerifiedAndARelativePathHoldsInEveryWorktree() throws IOException {
    imported();
    write(releases("old", "p-0.1@-9"));
    snaprepo("import --append --before master old out").ok();
    sh("git -C out config snaprepo.master.input ../old; git -C out worktree add -q ../a/b");
    snaprepoIn(dir.resolve("a/b"), new byte[0], "verify").ends(0, "--before master");
  }
}
