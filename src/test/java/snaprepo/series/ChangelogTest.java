package snaprepo.series;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import org.junit.jupiter.api.Test;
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
  void recognisingAReleaseDoesNotDependOnItsBody() throws IOException {
    write("in/p-1.0/NEWS", FIRST, "plan.csv", "source,tag\np-1.0,(none)");
    imported("--changelog", "--plan", "plan.csv");
    snaprepo("verify --plan plan.csv in out").ok();
    snaprepo("import --append in out").ends(1, "on master already");
    snaprepo("import in plain").ok();
    snaprepo("import --append --changelog in plain").ends(0, "another message");
  }
}
