package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Blob;
import snaprepo.testing.FileSet;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** Releases that are patches, with the other options and with each remedy. */
class PatchesTest extends Workspace {
  /** Returns a patch that changes a file's only line, dated that day of January 2002. */
  static String diff(String path, String old, String now, int day) {
    return "--- a/%s\t2001-01-01 00:00:00 +0000\n+++ b/%1$s\t2002-01-%02d 00:00:00 +0000\n@@ -1 +1 @@\n-%s\n+%s\n"
        .formatted(path, day, old, now);
  }

  private static String adds(String path, String line) {
    return "--- /dev/null\n+++ b/"
        + path
        + "\t2002-01-01 00:00:00 +0000\n@@ -0,0 +1 @@\n+"
        + line
        + "\n";
  }

  static byte[] full(String version, int day) throws IOException {
    return tar(List.of(Map.entry("w/v", version + "\n")), 1_009_843_200 + (day - 1) * 86_400L);
  }

  private Run quietly(String... options) throws IOException {
    Run run = imported(options);
    assertThat(run.err()).doesNotContain("warning");
    return run;
  }

  private void assertKept(String... options) {
    snaprepo("verify --strict in out", options).ok();
  }

  /** Each release after the first is a patch unless its name ends in .tar. */
  @ParameterizedTest
  @CsvSource({
    "bash??-*, bash-4.3.tar bash43-001 bash43-010 bash-4.4.tar bash44-001, v4.3 v4.3.1 v4.3.10 v4.4"
        + " v4.4.1",
    "bash44-{version}, bash-4.4.tar bash44-001 bash44-009, v4.4 v001 v009",
    "patch-{version}, linux-1.0.tar patch-1.0.1.gz patch-1.0.10.gz linux-1.1.tar patch-1.1.1.gz,"
        + " v1.0 v1.0.1 v1.0.10 v1.1 v1.1.1",
    "*.diff, tool-1.0.tar tool-1.0-1.1.diff.gz tool-1.1-to-1.10.diff tool-2.0.tar, v1.0 v1.1 v1.10"
        + " v2.0",
    "7.*, vim-7.4.tar 7.4.001 7.4.1000, v7.4 v7.4.001 v7.4.1000",
    "*.diff.gz, p_1.0.orig.tar p_1.0-1.diff.gz p_1.0-1.1.diff.gz p_1.0-2.diff.gz, v1.0 v1.0-1"
        + " v1.0-1.1 v1.0-2",
    "*.patch, p-1.0.tar p-1.0-1.patch p-1.0-2.patch p-1.0.1.tar, v1.0 v1.0-1 v1.0-2 v1.0.1",
    "*, tool-1.5.tar 0001-z.patch 0002-go-to-1.2.patch speed.patch, v1.5 v0001-z v1.2 vspeed",
    "patches/*, tool-5.tar patches/01 patches/06, v5 v01 v06"
  })
  void theNamesGiveTheOrderInOneImportAndInSteps(String pattern, String names, String tags)
      throws IOException {
    int number = 0;
    for (String name : names.split(" ")) {
      number++;
      byte[] patch =
          diff("v", "" + (number - 1), "" + number, 2 * number).getBytes(StandardCharsets.UTF_8);
      byte[] packed = name.endsWith(".gz") ? gzip(patch) : patch;
      byte[] content = name.endsWith(".tar") ? full("" + number, 2 * number) : packed;
      write("in/" + name, content, "step" + number + "/" + name, content);
      snaprepo("import --append --tag v{version} step" + number + " steps --patches " + pattern)
          .ok();
    }
    quietly("--patches", pattern, "--tag", "v{version}");
    assertThat(
            String.join(" ", log("out", "%D", "master")).replaceAll("tag: |HEAD -> master, ", ""))
        .isEqualTo(tags);
    assertHolds("out", "master", "v", number + "\n");
    assertThat(refs("steps")).isEqualTo(refs("out"));
    assertKept("--patches", pattern, "--tag", "v{version}");
  }

  /** The lengths differ, since the last byte of some .Z files looks like padding. */
  @ParameterizedTest
  @CsvSource({"compress, Z", "bzip2, bz2", "xz, xz", "zstd, zst", "lzip, lz", "lz4, lz4"})
  void aPatchMayHaveAnyCompression(String program, String ending) throws IOException {
    needs(program);
    write("in/p-1.0.tar", full("", 1));
    for (int n = 1; n <= 8; n++) {
      write(
          "patch-1." + n, diff("v", "abcdefgh".substring(0, n - 1), "abcdefgh".substring(0, n), n));
    }
    sh("for p in patch-*; do " + program + " -cf < $p > in/$p." + ending + "; done");
    quietly("--patches", "patch-{version}", "--tag", "{version}");
    assertHolds("out", "1.8", "v", "abcdefgh\n");
  }

  @Test
  void aPatternPassesOverSidecarsAndSignaturesAndChecksumsCoverPatches() throws IOException {
    write(
        "in/p-1.0.tar",
        full("0", 1),
        "in/p-1.1.diff",
        diff("v", "0", "1", 2),
        "in/p-1.1.diff.sig",
        "s",
        "in/p-1.1.date",
        "2005-01-01");
    sh("cd in; sha256sum p-1.1.diff > SHA256SUMS");
    quietly("--patches", "*");
    assertThat(log("out", "%as", "master")).containsExactly("2002-01-01", "2005-01-01");
    sh("echo >> in/p-1.1.diff");
    snaprepo("verify --strict --patches * in out").ends(3, "p-1.1.diff", "SHA256SUMS");
  }

  @Test
  void aPatchWhoseVersionIsThereInFullIsLeftOutAndOneWithoutAVersionGetsAWarning()
      throws IOException {
    write(
        "in/p-1.0.tar",
        full("0", 1),
        "in/p-1.1.tar",
        full("1", 2),
        "in/p-1.0-1.1.diff",
        diff("v", "0", "1", 2),
        "in/fix.diff",
        diff("v", "0", "x", 2));
    snaprepo("import --patches *.diff in out")
        .ends(1, "p-1.1.tar has the same version", "fix.diff, applied to p-1.1");
    assertThat(snaprepo("plan --patches *.diff in").ok().err())
        .contains("no version places fix", "mkrepo.order");
    sh("mv in/p-1.0-1.1.diff in/p-1.0.1.diff; rm in/fix.diff");
    quietly("--patches", "*.diff");
    write("in/fix.diff", diff("v", "0", "x", 2), "in/mkrepo.order", "p-1.0 fix p-1.1");
    snaprepo("import --patches *.diff in listed").ok();
    assertThat(log("listed", "%s", "master")).containsExactly("p-1.0", "fix", "p-1.1");
  }

  @Test
  void aMailGivesSubjectAuthorAndDateAndADiffsDateIsNeverBeforeTheParents() throws IOException {
    write(
        "in/p-1.0.tar", full("0", 20),
        "in/p-1.1.diff", "Old files.\n\n" + diff("v", "0", "1", 2),
        "in/p-1.2.diff",
            "From: A <a@example.org>\n"
                + "Date: 3 Feb 2003 04:05:06 +0100\n"
                + "Subject: [PATCH] Mend\n\n"
                + "Why.\n"
                + diff("v", "1", "2", 2));
    String[] options = {
      "--patches", "*.diff", "--tag", "{name}-{date}", "--author", "B <b@example.org>"
    };
    quietly(options);
    assertThat(log("out", "%ai %an %s", "master"))
        .containsExactly(
            "2002-01-20 00:00:00 +0000 B p-1.0",
            "2002-01-20 00:00:00 +0000 B p-1.1",
            "2003-02-03 04:05:06 +0100 A Mend");
    assertThat(message("out", "master~")).isEqualTo("p-1.1\n\nOld files.\n");
    assertThat(snaprepo("update out").ok().err()).doesNotContain("warning");
    assertKept(options);
    snaprepo("import --patches *.diff -m R{version} in own").ok();
    assertThat(message("own", "master")).isEqualTo("R1.2\n\nMend\n\nWhy.\n");
    snaprepo("verify --strict own").ok();
  }

  @Test
  void verifyCountsLostProseAMentionAndAChangeThatIsLeftOut() throws IOException {
    write(
        "in/p-1.0/v",
        "0\n",
        "in/p-1.0/doc/v",
        "0\n",
        "in/p-1.1.diff",
        "Prose.\n" + diff("doc/v", "0", "1", 2) + "Only in b: logo.png\n",
        "in/p-1.1.txt",
        "Mine");
    imported("--patches", "*.diff", "--exclude", "doc/").ends(0, "warning", "Only in b: logo.png");
    assertHolds("out", "master", "v", "0\n");
    assertThat(snaprepo("verify --strict --json out").ends(3).out())
        .contains("lacks its prose", "logo.png", "its change to doc/v");
    sh("sed s/Prose/Other/ in/p-1.1.diff | gzip > in/p-1.1.diff.gz");
    assertThat(snaprepo("verify --strict out").ends(3).out()).contains("differs from the patch");
    write("in/p-1.1.diff", diff("v", "0", "1", 2));
    assertThat(snaprepo("verify out").ends(3).out()).contains("p-1.1", "different content");
  }

  @Test
  void theRemediesForARepeatedPatchTooManyFoldersAndTwoMailsWork() throws IOException {
    write(
        "in/p-1.0.tar",
        full("0", 1),
        "in/p-1.1.diff",
        diff("v", "0", "1", 2),
        "in/p-1.2.diff",
        diff("v", "0", "1", 2));
    assertThat(
            snaprepo("import --patches *.diff in out")
                .ends(1, "leave the patch out", "other way round")
                .err())
        .doesNotContain("--cumulative");
    write("in/p-1.2.diff", diff("sub/v", "1", "2", 3));
    snaprepo("import --patches *.diff in out").ends(1, "NAME.strip");
    write("in/p-1.2.strip", "2");
    quietly("--patches", "*.diff");
    String mail = "From 0 Mon Sep 17 00:00:00 2001\nFrom: A <a@example.org>\nSubject: s\n\n";
    write("in/p-1.3.diff", mail + diff("v", "2", "3", 4) + "\n" + mail + diff("v", "3", "4", 5));
    snaprepo("import --patches *.diff in one").ends(0, "2 mails", "git mailsplit");
    sh("git mailsplit -oin in/p-1.3.diff; rm in/p-1.3.diff");
    quietly("--append", "--patches", "*.diff", "--patches", "0*");
    assertHolds("out", "master~", "v", "3\n");
  }

  @Test
  void aChangeNeedsABase() throws IOException {
    write("in/p-1.1.diff", diff("v", "0", "1", 2));
    snaprepo("import --patches *.diff in out")
        .ends(1, "p-1.1.diff only changes a release", "--append");
    write("in/p-1.0.tar", full("0", 1), "in/p-1.1.base", "p-0.9");
    snaprepo("import --patches *.diff in out")
        .ends(1, "p-1.1.base", "no release or commit 'p-0.9'");
    sh("mv in/p-1.1.base in/p-1.0.base");
    snaprepo("import --patches *.diff in out").ends(1, "p-1.0.base", "full snapshot");
    snaprepo("import --copies --patches *.diff in out").ends(2, "--patches");
    sh("rm in/p-1.0.base");
    imported("--patches", "*.diff");
    sh("rm in/p-1.0.tar; git clone -q --depth 1 file://$PWD/out clone");
    snaprepo("import --append --patches *.diff in clone").ends(1, "--unshallow");
    sh("git -C clone fetch -q --unshallow --tags");
    snaprepo("import --append --patches *.diff in clone").ok();
  }

  @Test
  void branchesKeepPatchesOnTheirLinesEvenIfTheirDatesAreOld() throws IOException {
    FileSet all =
        files()
            .file("linux-1.0.tar", full("1.0", 5))
            .file("patch-1.0.1", diff("v", "1.0", "1.0.1", 9))
            .file("patch-1.0.2", diff("v", "1.0.1", "1.0.2", 1))
            .file("linux-1.1.tar", full("1.1", 15))
            .file("patch-1.0.3", diff("v", "1.0.2", "1.0.3", 20))
            .file("patch-1.1.1", diff("v", "1.1", "1.1.1", 25));
    write(under("in", all));
    snaprepo("import --patches patch-* in line").ends(0, "--branches finds");
    quietly("--patches", "patch-*", "--branches");
    assertThat(log("out", "%s", "master"))
        .containsExactly("linux-1.0", "patch-1.0.1", "patch-1.0.2", "linux-1.1", "patch-1.1.1");
    assertHolds("out", "maint/1.0", "v", "1.0.3\n");
    for (String name : all.keySet()) {
      sh("rm -rf step; mkdir step; cp in/" + name + " step");
      snaprepo("import --append --branches --patches patch-* step steps").ok();
    }
    assertThat(refs("steps")).isEqualTo(refs("out"));
  }

  @Test
  void aPatchedChangelogGivesItsSectionAlsoInTheTable() throws IOException {
    write(
        "in/p-1.0/NEWS", "## 1.0\n\n- First.\n",
        "in/p-1.1.diff",
            "Prose.\n"
                + "--- a/NEWS\t2002-01-01\n"
                + "+++ b/NEWS\t2002-01-01\n"
                + "@@ -1 +1,5 @@\n"
                + "+## 1.1\n"
                + "+\n"
                + "+- Second.\n"
                + "+\n"
                + " ## 1.0\n",
        "in/p-1.2.diff", "Only prose.\n" + adds("n", "n"));
    quietly("--patches", "*.diff", "--changelog");
    assertThat(message("out", "p-1.1")).isEqualTo("p-1.1\n\nProse.\n\n- Second.\n");
    write("plan.csv", snaprepo("plan --patches *.diff --changelog in").ok().out());
    snaprepo("import --plan plan.csv in table").ok();
    assertThat(refs("table")).isEqualTo(refs("out"));
  }

  @Test
  void gitsRulesFiltersAndIncludeHoldForWhatAPatchMakes() throws IOException {
    write(
        under(
            "in/p-1.0",
            files(
                ".gitignore",
                "*.o\n",
                ".gitattributes",
                "* text=auto\n",
                "dos",
                "0\r\n",
                "a.o",
                "0\n",
                "a.log",
                "0\n",
                "LICENSE",
                "0\n")));
    write(
        "extra/LICENSE",
        "mine\n",
        "in/p-1.1.diff",
        diff("dos", "0\r", "1\r", 2)
            + diff("a.o", "0", "1", 2)
            + diff("a.log", "0", "1", 2)
            + diff("LICENSE", "0", "1", 2)
            + adds("b.o", "b")
            + adds("b.log", "b")
            + adds("new", "n\r")
            + adds(".git/config", "c"),
        "in/p-1.2/.gitattributes",
        "* text=auto\n",
        "in/p-1.2/new",
        "m\r\n");
    String[] options = {
      "extra", "--patches", "*.diff", "--gitignore", "--gitattributes", "--ignore", "*.log"
    };
    List<String> expected = snaprepo("import --dry-run --json in out", options).ok().json("tree");
    imported(options);
    assertThat(log("out", "%T", "master")).isEqualTo(expected);
    assertHolds(
        "out",
        "p-1.1",
        ".gitignore",
        "*.o\n",
        ".gitattributes",
        "* text=auto\n",
        "dos",
        "1\n",
        "new",
        "n\n",
        "LICENSE",
        "mine\n");
    snaprepo("verify out").ok();
  }

  @Test
  void theLimitHoldsForWhatAPatchUnpacksToAndMakes() throws IOException {
    write(
        "in/p-1.0/v", "0\n" + "x".repeat(900), "in/p-1.1.diff", diff("v", "0", "1".repeat(500), 2));
    snaprepo("import --max-file-size 1K --patches *.diff in out")
        .ends(1, "p-1.1.diff", "v is over the limit of 1 KiB");
    byte[] packed =
        gzip(("\n".repeat(5000) + diff("v", "0", "1", 2)).getBytes(StandardCharsets.UTF_8));
    write("in/p-1.1.diff", packed);
    snaprepo("import --max-file-size 1K --patches *.diff in out")
        .ends(1, "p-1.1.diff: the patch is over the limit");
    snaprepo("import --max-file-size 1M --patches *.diff in raised").ok();
    write("in/p-1.1.diff", Arrays.copyOf(packed, packed.length - 3));
    snaprepo("import --patches *.diff in out").ends(1, "p-1.1.diff is truncated");
  }

  @Test
  void aFileCannotTakeThePlaceOfAFolderOrLieBelowALink() throws IOException {
    write("in/p-1.0/d/f", "f\n", "in/p-1.0/link", Blob.link("d"));
    for (String path : List.of("d", "link/x")) {
      write("in/p-1.1.diff", adds(path, "x"));
      snaprepo("import --patches *.diff in out").ends(1, "p-1.1.diff", "in its base");
    }
    write("in/p-1.1.diff", "--- a/d/f\n+++ /dev/null\n@@ -1 +0,0 @@\n-f\n" + adds("d", "x"));
    assertThat(imported("--json", "--patches", "*.diff").json("files")).contains("2");
    assertHolds("out", "master", "d", "x\n", "link", Blob.link("d"));
  }

  @Test
  void theOfferedPatternOrASidecarTakesAPatchThatIsLeftOut() throws IOException {
    write(
        "in/p-1.0.tar",
        full("0", 1),
        "in/p-1.1.patch.gz",
        gzip(diff("v", "0", "1", 2).getBytes(StandardCharsets.UTF_8)),
        "in/notes.md",
        "- a\n+ b\n");
    Run plain =
        snaprepo("import in plain").ends(0, "--patches '*.patch.gz'", "notes.md: it is neither");
    assertThat(plain.err()).containsOnlyOnce("--patches");
    imported("--patches", "*.patch.gz");
    assertHolds("out", "master", "v", "1\n");
    write("in/p-1.1.kind", "Patch\r\n");
    snaprepo("import in marked").ok();
    assertThat(refs("marked")).isEqualTo(refs("out"));
    snaprepo("compare --each -r out in").ends(1, "p-1.1 has the kind patch");
    snaprepo("compare --each --match *.tar -r out in").ok();
    write("in/p-1.1.kind", "diff");
    snaprepo("import in wrong").ends(1, "p-1.1.kind", "full, patch or partial");
  }

  @Test
  void aDoubtfulNumberOfFoldersIsSettledByASidecar() throws IOException {
    write("in/p-1.0.tar", full("0", 1), "in/p-1.1.diff", adds("n", "n").replace("b/n", "new/n"));
    snaprepo("import --patches *.diff in guessed").ends(0, "it is a guess", "p-1.1.strip");
    write("in/p-1.1.strip", "1");
    quietly("--patches", "*.diff", "--strip", "1");
    assertHolds("out", "master", "v", "0\n", "n", "n\n");
    snaprepo("verify --strict out").ok();
  }

  @Test
  void anAppendStoresAgainWhatTheRepositoryHasLostOfAPatch() throws IOException {
    write("in/p-1.0.tar", full("0", 1), "in/p-1.1.diff", diff("v", "0", "1", 2));
    imported("--bare", "--patches", "*.diff");
    sh(
        "cd out; mv objects/pack ..; git unpack-objects < ../pack/*.pack; rm objects/$(git"
            + " rev-parse master:v | sed 's,..,&/,')");
    write("in/p-1.2.diff", diff("v", "1", "2", 3));
    snaprepo("update out").ends(0, "lost files of p-1.1", "stored again");
    assertSound("out");
    assertHolds("out", "master", "v", "2\n");
  }
}
