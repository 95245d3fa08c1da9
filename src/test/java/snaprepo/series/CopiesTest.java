package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.FileSet;
import snaprepo.testing.Releases;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class CopiesTest extends Workspace {
  private static final String KEY =
      "-----BEGIN OPENSSH PRIVATE KEY-----\nbm90IGEga2V5\n-----END OPENSSH PRIVATE KEY-----\n";

  private static FileSet draft(int number) {
    FileSet files = files("main.tex", "draft " + number, "fig/plot.png", "png");
    IntStream.rangeClosed(1, number)
        .forEach(i -> files.file("chapters/" + i + ".tex", "chapter " + i));
    return files;
  }

  private void folder(String name, Map<String, Object> files, String day) throws IOException {
    write(under("in/" + name, files));
    sh("find 'in/" + name + "' -type f -exec touch -d " + day + "T12:00Z {} +");
  }

  private void archive(String name, Map<String, Object> files, String day) throws IOException {
    write(
        "in/" + name,
        tar(List.copyOf(files.entrySet()), Instant.parse(day + "T12:00:00Z").getEpochSecond()));
  }

  private void laptop() throws IOException {
    folder("thesis_old", draft(1), "2018-10-05");
    archive("backup 3.4.2019.tar", under("thesis", draft(2)), "2024-01-01");
    archive("for review.tar", under("Documents/thesis", draft(3)), "2019-06-20");
    folder(
        "thesis (2)",
        draft(4)
            .file("Thumbs.db", "")
            .file("viz/node_modules/x.js", "")
            .file("code/.env", "A=1")
            .file("id", KEY),
        "2024-02-01");
    folder("thesis_final", under("thesis", draft(5)), "2019-12-02");
    folder(
        "thesis_final - Copy",
        files(".DS_Store", "").file("thesis/main.tex", "draft 5"),
        "2024-03-01");
    folder("thesis_final - Copy", under("thesis", draft(5)), "2024-03-01");
    folder("thesis", draft(6).file(".gitignore", "*.log").file("main.log", ""), "2020-05-04");
  }

  @Test
  void aPileBecomesAHistoryThatIsFitToPublish() throws IOException {
    laptop();
    snaprepo("import -n in out").ends(0, "--copies");
    Run run =
        imported("--copies")
            .ends(
                0,
                "left out code/.env",
                "left out id",
                "node_modules/",
                "no scan for secrets",
                "thesis (2) is dated 2024-02-01");
    assertThat(run.out()).contains("git -C", "plan --copies");
    assertThat(log("out", "%as %s", "master"))
        .containsExactly(
            "2018-10-05 thesis_old",
            "2019-04-03 backup 3.4.2019",
            "2019-06-20 for review",
            "2019-06-20 thesis (2)",
            "2019-12-02 thesis_final",
            "2020-05-04 thesis");
    for (int number = 1; number < 6; number++) {
      assertHolds("out", "master~" + (6 - number), draft(number));
    }
    assertHolds("out", "master", draft(6).file(".gitignore", "*.log"));
    assertThat(lines("git -C out tag --points-at master^")).hasSize(2);
    snaprepo("verify --copies in out").ok();
    assertThat(snaprepo("verify --copies --strict --json in out").ends(3).json("path"))
        .map(path -> path.replaceFirst(".*: ", ""))
        .containsExactlyInAnyOrder("code/.env", "id", "viz/node_modules", "main.log");
  }

  @Test
  void theTableShowsEachDecisionAndCanBeCorrected() throws IOException {
    laptop();
    imported("--copies");
    write("plan.csv", snaprepo("plan --copies in").ok().out());
    snaprepo("import --copies --plan plan.csv in again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
    sh("(head -1 plan.csv; tail -n +2 plan.csv | tac) > turned.csv");
    snaprepo("import --copies --plan turned.csv in turned")
        .ends(0, "thesis_old keeps the date 2018-10-05");
    assertThat(log("turned", "%s", "master")).startsWith("thesis").endsWith("thesis_old");
    assertThat(log("turned", "%as", "master")).startsWith("2020-05-04").endsWith("2018-10-05");
  }

  @Test
  void aGuessedDirectionCanBeTurnedRoundAsTheWarningSays() throws IOException {
    List<String> names = List.of("mine", "b", "zz", "final");
    for (int i = 0; i < names.size(); i++) {
      write(under("in/" + names.get(i), draft(i + 1)));
    }
    imported("--copies")
        .ends(
            0,
            "final is taken as the newest",
            "early date in final.date",
            "later one in mine.date");
    assertThat(log("out", "%s", "master")).isEqualTo(names);
    write("in/final.date", "1998", "in/mine.date", "1999");
    assertThat(snaprepo("import --copies in turned").ok().err()).doesNotContain("guess");
    assertThat(log("turned", "%s", "master")).containsExactly("final", "zz", "b", "mine");
  }

  @Test
  void aFolderThatBelongsToTheProjectIsNoWrapper() throws IOException {
    archive("a.tar", files("src/main.c", "1"), "2019-01-01");
    archive("b.tar", files("p/src/main.c", "2", "p/README", ""), "2019-02-01");
    imported("--copies");
    assertHolds("out", "a", "src/main.c", "1");
    assertHolds("out", "b", "src/main.c", "2", "README", "");
  }

  @Test
  void whatIsLeftOutCanBeTakenBack() throws IOException {
    FileSet kept =
        files(
            ".gitignore",
            "*.log",
            "README",
            "Keys start with -----BEGIN RSA PRIVATE KEY-----\n...\n",
            ".env.example",
            "A=");
    FileSet left = files("a/.env", "A=1", "a/id", KEY, "x.log", "", "node_modules/x", "");
    write(under("in/1", kept));
    write(under("in/1", left));
    imported("--copies").ends(0, "--ignore '!/a/.env'");
    assertHolds("out", "1", kept);
    snaprepo(
            "import --copies in all --ignore !/a/.env --ignore !id --ignore !*.log --ignore"
                + " !node_modules/")
        .ok();
    kept.putAll(left);
    assertHolds("all", "1", kept);
  }

  @Test
  void aNewCopyGoesAfterTheTipOrIsRefused() throws IOException {
    folder("a", draft(1), "2019-01-01");
    folder("b", draft(3), "2019-03-01");
    imported("--copies");
    folder("between", draft(2), "2019-02-01");
    snaprepo("import --copies --append in out").ends(1, "between");
    sh("rm -r in/a in/b");
    snaprepo("import --copies --append in out").ends(1, "dated before the tip", "between.date");
    sh("rm -r in/between");
    archive("later.tar", under("home/me/thesis", draft(4)), "2019-04-01");
    imported("--copies", "--append");
    assertHolds("out", "master", draft(4));
    snaprepo("verify --copies in out").ok();
    snaprepo("import --copies --branches in other").ends(2, "--branches");
    snaprepo("import --copies --append --before master in out").ends(2, "--before");
  }

  @ParameterizedTest
  @ValueSource(strings = {"docx", "txt"})
  void versionsOfOneFileAreCommittedUnderOneName(String ending) throws IOException {
    List<String> names = List.of("report_v1", "report_v2", "report_v10");
    for (String name : names) {
      write("in/" + name + "." + ending, zip(files("word/document.xml", name)));
    }
    write("in/report_v2.author", "Two <two@example.org>");
    imported("--copies");
    assertThat(log("out", "%s %an", "master"))
        .containsExactly("report_v1 Test", "report_v2 Two", "report_v10 Test");
    assertHolds("out", "report_v2", "report." + ending, read("in/report_v2." + ending));
    snaprepo("verify --strict --copies in out").ok();
  }

  @Test
  void aPatternTakesPlainFilesAndItsTableDoesToo() throws IOException {
    write("in/config 0.9.json", "9", "in/config 0.10.json", "10", "in/notes.md", "");
    imported("--match", "config {version}.json", "--tag", "v{version}");
    assertHolds("out", "v0.10^", "config.json", "9");
    write(
        "plan.csv",
        snaprepo("plan in --tag v{version} --match", "config {version}.json").ok().out());
    snaprepo("import --plan plan.csv in again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "--gitignore"})
  void ignoreLeavesPathsOutAtAnyDepthAsGitWould(String option) throws IOException {
    FileSet files =
        files(
            ".env",
            "1",
            "code/.env",
            "2",
            "build/o",
            "3",
            "src/build/keep",
            "4",
            "a.o",
            "5",
            "src/keep.o",
            "6");
    write(under("in/1", files));
    write("in/2.tar", tar(under("w", files)));
    String patterns = " --ignore .env --ignore /build/ --ignore *.o --ignore !keep.o";
    snaprepo("import in out " + option + patterns).ok();
    String tree =
        gitTree(
            "in/1",
            "-A; git rm -qr --cached $(git ls-files -ci -x .env -x /build/ -x '*.o' -x '!keep.o')");
    assertThat(lines("git -C out rev-parse 1^{tree} 2^{tree}")).containsExactly(tree, tree);
    assertThat(snaprepo("commit --json -r out in/1 " + option + patterns).ok().json("tree"))
        .containsExactly(tree);
    snaprepo("verify in out " + option + patterns).ok();
    snaprepo("import in other --exclude .env").ends(0, "Kept code/.env", "--ignore .env");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "--gitattributes"})
  void modesAreGuessedFromTheContent(String option) throws IOException {
    write(
        under(
            "in/1",
            files()
                .exe("README", "text")
                .exe("a.c", "code")
                .exe("A.class", "\udcca\udcfe\udcba\udcbe\0\0\0\75")
                .exe("run", "#!/bin/sh")));
    sh("cp /bin/true in/1/true; tar -C in -cf in/2.tar 1");
    imported(option).ends(0, "every file is executable", "--modes guess");
    assertThat(snaprepo("import --json --modes keep in kept").ok().json("warnings")).isEmpty();
    assertThat(snaprepo("import --json --modes guess in guessed " + option).ok().json("warnings"))
        .noneMatch(warning -> warning.contains("executable"));
    for (String tag : List.of("1", "2")) {
      assertThat(lines("git -C guessed ls-tree " + tag + " | awk '/^100755/ { print $4 }'"))
          .containsExactly("run", "true");
    }
    assertThat(read("guessed/true")).isEqualTo(read("in/1/true"));
  }

  @Test
  void aSnapshotThatIsLittleButArchivesGetsAWarning() throws IOException {
    write(
        "in/drop-1.zip",
        zip(files("Kernel.tar.gz", Releases.release("kernel", 0), "README", "Build it.")));
    imported().ends(0, "drop-1 holds little but archives");
  }
}
