package snaprepo.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;
import static snaprepo.testing.Releases.release;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.FileSet;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class StrictVerifyTest extends Workspace {
  private List<String> losses(String options) {
    Run run = snaprepo(("verify --strict -q in out " + options).strip());
    List<String> listed =
        run.out()
            .lines()
            .map(
                line ->
                    line.replace("not in the repository: " + dir + "/in/", "")
                        .replaceFirst(" \\(.*", ""))
            .toList();
    run.ends(listed.isEmpty() ? 0 : 3);
    return listed;
  }

  @Test
  void whatDescribesTheSnapshotsIsNoLoss() throws IOException {
    write(
        files()
            .file("in/1.tgz", release("1", 0))
            .file("in/1.zip", zip(files().file("w/f", "1").folder("w/empty")))
            .link("in/latest", "1.tgz")
            .file("in/1.txt", "One")
            .file("in/1.tag-message", "Tag")
            .file("in/1.date", "2001")
            .file(
                "in/1.tgz.asc",
                "-----BEGIN PGP SIGNATURE-----\n\niQEz\n-----END PGP SIGNATURE-----\n")
            .file("in/1.tgz.sig", new byte[] {(byte) 0x89, 1, 0x33, 4, 0, 1, 8})
            .file("in/B2SUMS", "BLAKE2b (1.tgz) = " + "0".repeat(128))
            .folder("in/.empty/below")
            .file("in/.DS_Store", "")
            .file("in/author", "Test <t@example.org>"));
    imported();
    assertThat(losses("")).isEmpty();
    assertThat(snaprepo("verify in out").ok().out())
        .contains("1 thing in INPUT is not in the repository");
  }

  @Test
  void whatLiesBesideTheSnapshotsIsListed() throws IOException {
    write(
        files()
            .file("in/1/f", "1")
            .file("in/2/f", "2")
            .file("in/.old/f", "")
            .file("in/README", "")
            .file("in/checksums.py", "import hashlib")
            .file("in/mkrepo.order", "1"));
    imported();
    write("in/1.txt", "Written later");
    assertThat(losses("")).containsExactly(".old", "2", "README", "checksums.py", "1.txt");
    assertThat(snaprepo("verify in out").ok().out())
        .endsWith("; 5 things in INPUT are not in the repository (see --strict)\n");
    assertThat(snaprepo("verify --json in out").ok().json("reason"))
        .contains("mkrepo.order does not list it");
  }

  @Test
  void whatASnapshotLosesIsListed() throws IOException {
    write(
        under(
            "in/1",
            files()
                .file(".git/HEAD", "")
                .file("a.o", "")
                .file("log", "")
                .file(".gitignore", "log")
                .file("LICENSE", "own")
                .file("NOTICE", "same")));
    write("extra/LICENSE", "shared", "extra/NOTICE", "same", "extra/.git/x", "");
    imported("extra", "--exclude", "*.o", "--gitignore");
    assertThat(losses("extra --exclude *.o --gitignore"))
        .containsExactlyInAnyOrder("1: .git", "1: a.o", "1: log", "1: LICENSE");
  }

  @Test
  void formatsThatWerePassedOverAreCompared() throws IOException {
    write(
        files()
            .file("in/1.tar", tar(files("w/f", "1", "w/only-tar", "", "w/same", "")))
            .file("in/1.zip", zip(files("w/f", "1\r", "w/setup.exe", "", "w/same", "")))
            .file("in/1.tgz", "<html>"));
    imported();
    assertThat(losses("")).containsExactlyInAnyOrder("1.tgz", "1.zip: f", "1.zip: setup.exe");
  }

  @Test
  void theRepositoryItselfIsLostIfItLiesInInput() throws IOException {
    write("in/1/f", "1");
    snaprepo("import --bare in in/history.git").ok();
    assertThat(snaprepo("verify --strict in in/history.git").ends(3).out())
        .contains("history.git (the repository itself");
    sh("mv in/history.git out");
    assertThat(losses("")).isEmpty();
  }

  @Test
  void aSidecarThatIsOverriddenIsLostUnlessItAgrees() throws IOException {
    write(
        files()
            .file("in/1/f", "1")
            .file("in/1.txt", "Long notes")
            .file("in/1.author", "A <a@example.org>")
            .file("in/1.date", "2001")
            .file("in/1.author-date", "2002")
            .file("in/1.tag", "one")
            .file("in/1.strip", "1")
            .file("plan.csv", "source,message,author,tag,strip\n1,short,A <a@example.org>,v1,0"));
    imported("--plan", "plan.csv");
    assertThat(losses("--plan plan.csv"))
        .containsExactlyInAnyOrder("1.txt", "1.author-date", "1.tag", "1.strip");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          author        | Other <other@example.org> | Test <test@example.org>
          committer     | Other <other@example.org> | Test <test@example.org>
          3.branch      | 1                         | master
          3.merge       | 1                         | 2
          3.merge       | '# why it was merged'     | ''
          3.exact       | notes                     | ''
          3.tag-message | Three                     | ''
          mkrepo.order  | 1 3 2                     | 1 2 3
          mkrepo.order  | 1 2 3 # from the attic    | 1 2 3
          3.sum         | a summary of the release  | d41d8cd98f00b204e9800998ecf8427e  3.tar
          3.asc         | plain text                | ''
          """)
  void aFileThatCameLaterIsLostUnlessTheRepositoryAgrees(String name, String lost, String kept)
      throws IOException {
    write("in/1/f", "1", "in/2/f", "2", "in/3/f", "3");
    imported();
    write("in/" + name, lost);
    assertThat(losses("")).containsExactly(name);
    write("in/" + name, kept);
    assertThat(losses("")).isEmpty();
  }

  @Test
  void aTableMustAgreeInItsOrderAndBranches() throws IOException {
    write(releases("in", "1.0@0 1.0.1@20 1.1@10"));
    write("in/mkrepo.order", "1.0 1.0.1 1.1");
    imported("--branches");
    write("in/plan.csv", snaprepo("plan --branches in").ok().out());
    assertThat(losses("--plan in/plan.csv")).isEmpty();
    write("in/plan.csv", "source\n1.1.tgz\n1.0.tgz\n1.0.1.tgz");
    assertThat(losses("--plan in/plan.csv")).containsExactly("plan.csv");
    write("in/plan.csv", "source,branch\n1.0.tgz,\n1.0.1.tgz,master\n1.1.tgz,");
    assertThat(losses("--plan in/plan.csv")).containsExactly("plan.csv, row 3, branch");
  }

  @Test
  void anEntryThatALaterOneReplacesIsLostUnlessTheyAreEqual() throws IOException {
    write(
        "in/1.tar",
        tar(
            List.of(
                Map.entry("f", "first"),
                Map.entry("f", "second"),
                Map.entry("g", "same"),
                Map.entry("g", "same"),
                Map.entry("h", "a file"),
                Map.entry("h/", "")),
            0));
    imported();
    assertThat(losses("")).containsExactly("1.tar: f", "1.tar: h");
  }

  @Test
  void whatAnArchiveHoldsBesideItsEntriesIsLost() throws IOException {
    write("in/1.tgz", Fixtures.join(release("1", 0), "a note after the end".getBytes(UTF_8)));
    imported();
    assertThat(losses("")).containsExactly("1.tgz");
  }

  @Test
  void aFolderThatIsLostWholeIsOneLineAndLitterIsNone() throws IOException {
    FileSet files =
        files()
            .file(".gitignore", "build\n*.o\nThumbs.db")
            .file("src/Thumbs.db", "x")
            .file("src/a.c", "")
            .file("src/a.o", "")
            .file("src/b.o", "")
            .file("build/x/1", "")
            .file("build/y/2", "");
    write(under("in/1", files));
    write("in/2.tar", tar(under("w", files)), "in/.old/Thumbs.db/f", "");
    imported("--gitignore");
    assertThat(losses("--gitignore"))
        .containsExactly(
            ".old",
            "1: build",
            "1: src/a.o",
            "1: src/b.o",
            "2.tar: build",
            "2.tar: src/a.o",
            "2.tar: src/b.o");
  }

  @Test
  void anIncludeFolderCountsIfItLiesInInput() throws IOException {
    write("in/1/f", "1", "in/.extra/LICENSE", "", "in/.extra/.git/HEAD", "");
    imported("in/.extra");
    assertThat(losses("in/.extra")).containsExactly(".extra: .git");
  }

  @Test
  void theVerdictSaysWhatGitDoesNotKeep() throws IOException {
    write("in/1/f", "1");
    imported();
    snaprepo("verify --strict in out")
        .ends(0, "file times", "permissions", "checksums and signatures");
  }

  @Test
  void filesThatAReplacedGitignoreLetsInAreNamed() throws IOException {
    write(
        under(
            "in/1",
            files(
                ".gitignore",
                ".env\nlib/\n*.o",
                ".env",
                "",
                "lib/a",
                "",
                "lib/b",
                "",
                "a.o",
                "",
                "f",
                "")));
    write("extra/.gitignore", "*.o\n");
    imported("extra", "--gitignore").ends(0, "warning", "lets in .env, lib/;");
    write("extra/.gitignore", "*.o\n.env\nlib/\n");
    assertThat(snaprepo("import --json --gitignore in again extra").ok().json("warnings"))
        .isEmpty();
  }

  @Test
  void whatNoPatternTakesIsListed() throws IOException {
    write(releases("in", "1/src@0 1/bin@0 other/x@0"));
    imported("--match", "*/src.tgz");
    assertThat(losses("--match */src.tgz")).containsExactly("1/bin.tgz", "other");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--modes=guess", "--copies"})
  void aBitThatWasGuessedAwayIsLostIfTheBitsWereBelievable(String option) throws IOException {
    FileSet files = files().exe("build", "make").exe("run", "#!/bin/sh").file("plain", "#!/bin/sh");
    write(under("in/1", files));
    sh("ln in/1/build in/1/linked; tar -C in/1 -cf in/2.tar .");
    write(under("in/3", files().exe("build", "make").exe("README", "from an NTFS drive")));
    imported(option);
    assertThat(losses(option))
        .containsExactlyInAnyOrder("1: build", "1: linked", "2.tar: build", "2.tar: linked");
    assertThat(snaprepo("verify --strict in out", option).out()).contains("--modes keep");
    sh("rm -rf out");
    imported(option, "--modes", "keep");
    assertThat(losses(option + " --modes keep")).isEmpty();
  }

  @Test
  void aModeIsLostWhereTheSameBytesComeFromElsewhere() throws IOException {
    write(
        files()
            .exe("in/1/run", "x")
            .link("in/1/link", "run")
            .file("extra/run", "x")
            .file("extra/link", "run"));
    imported("extra");
    assertThat(losses("extra")).containsExactlyInAnyOrder("1: run", "1: link");
  }

  @Test
  void aLinkThatOnlyTheOtherFormatHasIsLost() throws IOException {
    write(
        "in/1.tar", tar(files().file("w/real", "x").file("w/other", "real").link("w/own", "real")));
    write(
        "in/1.zip", zip(files().exe("w/real", "x").link("w/other", "real").file("w/own", "real")));
    imported();
    assertThat(losses("")).containsExactly("1.zip: other");
  }
}
