package snaprepo.series;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class ChangelogTest extends Workspace {
  private static final String FIRST = "## 1.0 - 2009-01-02\n\n- First.\n";
  private static final String SECOND = "## 1.1 - 2010-03-04\n\n### Added\n\n- Sorting.\n\n" + FIRST;

  private void writeReleases() throws IOException {
    write("in/p-1.0/docs/CHANGES.md", FIRST, "in/p-1.0/f", "");
    write(
        "in/p-1.1.tgz",
        Fixtures.gzip(
            tar(
                under(
                    "package",
                    Fixtures.files("ChangeLog", "## 1.1\n\nper commit", "NEWS.md", SECOND)))));
    write(
        "in/p-1.0.1.zip",
        zip(
            Fixtures.files(
                "f",
                "",
                "HISTORY.txt",
                ("## 1.0.1 - 2011-05-06\r\n\r\n- Café.\r\n\r\n" + FIRST).getBytes(ISO_8859_1))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "--gitignore"})
  void messagesAndDatesComeFromEachReleasesOwnChangelog(String option) throws IOException {
    writeReleases();
    String options = " --changelog --date changelog --branches " + option;
    assertThat(snaprepo("import --json" + options + " in out").ok().json("warnings")).isEmpty();
    assertThat(message("out", "p-1.1")).isEqualTo("p-1.1\n\n### Added\n\n- Sorting.\n");
    assertThat(message("out", "maint/1.0")).isEqualTo("p-1.0.1\n\n- Café.\n");
    assertThat(log("out", "%as", "master")).containsExactly("2009-01-02", "2010-03-04");
    snaprepo("verify --strict in out" + options).ok();
    write("plan.csv", snaprepo("plan in" + options).ok().out());
    snaprepo("import --plan plan.csv in again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @Test
  void aMessageOfTheUsersWinsAndWarningsSayWhatTheRestLack() throws IOException {
    writeReleases();
    write(
        "in/p-1.0.txt",
        "Mine",
        "in/p-2/NEWS.md",
        SECOND,
        "in/p-3/f",
        "",
        "extra/NEWS",
        "## 3\n\nNot the release's own");
    assertThat(imported("extra", "--json", "--changelog").json("warnings"))
        .filteredOn(warning -> warning.contains("changelog"))
        .map(warning -> warning.split(";")[0])
        .containsExactly("p-3 has no changelog file", "p-2 has no section in the changelog");
    assertThat(message("out", "p-1.0") + message("out", "p-3")).isEqualTo("Mine\np-3\n");
  }

  @Test
  void aPathNamesTheFileAndADateNeedsNoBody() throws IOException {
    write("in/p-1.0/misc/what's new", FIRST);
    snaprepo("import -n --changelog in out").ends(0, "--changelog=PATH");
    imported("--changelog=misc/what's new");
    assertThat(message("out", "p-1.0")).isEqualTo("p-1.0\n\n- First.\n");
    write("other/p-1.0/NEWS", FIRST);
    snaprepo("import --date changelog other dated").ok();
    assertThat(log("dated", "%as %B", "master")).containsExactly("2009-01-02 p-1.0");
  }

  @Test
  void anExactHeadingWinsOverOneInABetterFile() throws IOException {
    write("in/p-1.0.0/NEWS", FIRST, "in/p-1.0.0/ChangeLog", "## 1.0.0\n\nExact.");
    imported("--changelog");
    assertThat(message("out", "p-1.0.0")).isEqualTo("p-1.0.0\n\nExact.\n");
  }

  @Test
  void aPathFindsAFileOfInclude() throws IOException {
    write("in/p-1.0/f", "", "in/p-1.1/f", "", "extra/misc/log", SECOND);
    imported("extra", "--changelog=misc/log");
    assertThat(log("out", "%b", "master")).contains("- First.", "- Sorting.");
  }

  @Test
  void planTakesIncludeAndSoGivesTheIdsOfTheImport() throws IOException {
    write("in/p-1.0/f", "", "in/p-1.1/f", "1", "extra/NEWS", SECOND);
    String options = " --changelog=NEWS --date changelog";
    snaprepo("import in out extra" + options).ok();
    snaprepo("plan in" + options).ends(0, "plan needs INCLUDE too");
    assertThat(snaprepo("plan -q -o plan.csv in extra" + options).ok().err()).isEmpty();
    snaprepo("import --plan plan.csv in again extra" + options).ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aPipeIsRefusedAsWhatItIs() throws IOException {
    write("in/p-1.0/f", "");
    Process other = new ProcessBuilder("cat").start();
    try {
      String options = " --changelog-from /proc/" + other.pid() + "/fd/0";
      for (String command : List.of("import in out", "plan in")) {
        snaprepo(command + options).ends(1, "not a regular file; save the changelog in a file");
      }
    } finally {
      other.destroy();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"today.md", "in/today.md", "in/p-1.1/misc/today.md"})
  void aFileOnDiskServesTheReleasesWithoutASectionOfTheirOwn(String file) throws IOException {
    write("in/p-1.0/f", "", "in/p-1.1/NEWS", "## 1.1 - 2010-05-06\n\nOwn.", file, SECOND);
    String options = " --date changelog --changelog-from " + file;
    assertThat(snaprepo("import -n --json in out" + options).ok().json("warnings")).isEmpty();
    assertThat(snaprepo("import --json in out" + options).ok().json("warnings")).isEmpty();
    assertThat(log("out", "%as", "master")).containsExactly("2009-01-02", "2010-05-06");
    assertThat(message("out", "p-1.0") + message("out", "p-1.1"))
        .isEqualTo("p-1.0\n\n- First.\np-1.1\n\nOwn.\n");
    write("plan.csv", snaprepo("plan in" + options).ok().out());
    snaprepo("import --plan plan.csv in again").ok();
    assertThat(refs("again")).isEqualTo(refs("out"));
    snaprepo("verify in out" + options).ok();
    if (file.equals("in/today.md")) {
      assertThat(snaprepo("verify --strict out").ends(3, "").out())
          .contains("in/today.md (the messages hold only sections");
      sh("mv in/today.md .");
      snaprepo("verify --strict in out").ok();
      snaprepo("verify --strict out").ok();
      write("in/p-1.2/f", "", "today.md", "## 1.2 - 2011-01-02\n\n- Third.\n\n" + SECOND);
      snaprepo("update out").ends(1, "git -C out config snaprepo.master.changelog-from PATH");
      sh("git -C out config snaprepo.master.changelog-from \"$PWD/today.md\"");
      snaprepo("update out").ok();
      assertThat(message("out", "p-1.2")).isEqualTo("p-1.2\n\n- Third.\n");
    } else {
      snaprepo("verify --strict out").ok();
    }
  }

  @Test
  void updateReadsTheFileAgainFromAnyFolder() throws IOException {
    write("in/p-1.0/f", "", "today.md", FIRST);
    imported("--changelog-from", "today.md");
    write("in/p-1.1/f", "1", "today.md", SECOND);
    snaprepoIn(dir.resolve("out"), new byte[0], "update").ok();
    assertThat(message("out", "p-1.1")).endsWith("- Sorting.\n");
    sh("rm today.md");
    snaprepo("update out").ends(1, "today.md, which is no longer there");
  }

  @Test
  void aFileOnDiskThatCannotBeReadIsAnError() throws IOException {
    write("in/p-1.0/f", "", "today.md", FIRST);
    sh("gzip -k today.md; truncate -s 33M large");
    snaprepo("import --changelog-from nothing in out").ends(1, "nothing");
    snaprepo("import --changelog-from in in out").ends(1, "not a regular file");
    snaprepo("import --changelog-from today.md.gz in out").ends(1, "not plain text");
    snaprepo("import --changelog-from large in out").ends(1, "over the limit of 32");
    assertThat(dir.resolve("out")).doesNotExist();
  }

  @Test
  void theWarningsTellTheReasonsApartAndTheirRemediesWork() throws IOException {
    write("in/p-1.0/f", "", "in/p-1.1/NEWS", FIRST, "in/p-1.2/NEWS", "\0", "in/p-1.3/NEWS", "");
    sh("truncate -s 33M in/p-1.3/NEWS");
    assertThat(snaprepo("import -n --json --date now --changelog in out").ok().json("warnings"))
        .map(warning -> warning.split("[;,]")[0])
        .containsExactly(
            "p-1.0 has no changelog file",
            "p-1.2 has a changelog that is not plain text",
            "p-1.1 has no section in the changelog",
            "p-1.3 has a changelog that is too large");
    write("today.md", "## 1.3\nThird.\n" + SECOND, "in/p-1.2.txt", "Mine");
    assertThat(imported("--json", "--date", "now", "--changelog-from", "today.md").json("warnings"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"-q", "--gitignore"})
  void aLargeChangelogIsFetchedFromItsArchiveAgain(String option) throws IOException {
    String large = "## 2.0\n\n" + "- Much more.\n".repeat(400_000) + FIRST;
    write("in/p-1.0.tgz", Fixtures.gzip(tar(under("p", Fixtures.files("NEWS", large)))));
    imported("--changelog", "--date", "changelog", "--branches", option);
    assertThat(message("out", "p-1.0")).isEqualTo("p-1.0\n\n- First.\n");
  }

  @Test
  void recognisingAReleaseDoesNotDependOnItsBody() throws IOException {
    write("in/p-1.0/NEWS", FIRST, "plan.csv", "source,tag\np-1.0,(none)");
    imported("--changelog", "--plan", "plan.csv");
    snaprepo("verify --plan plan.csv in out").ok();
    snaprepo("import --append in out").ends(1, "on master already");
    snaprepo("import in plain").ok();
    snaprepo("import --append --changelog in plain").ends(0, "another message");
  }
}
