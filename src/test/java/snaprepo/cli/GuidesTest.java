package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Workspace;

/** Types the commands of the guides and the README as they are written there. */
class GuidesTest extends Workspace {
  private Relay relay;

  @BeforeEach
  void provideTheProgram() throws IOException {
    relay = new Relay(home.resolve("call"));
    writeScript("../bin/snaprepo", relay.script());
    env.put("PATH", dir.resolveSibling("bin") + ":" + env.get("PATH"));
    env.put("PROJECT", Path.of("").toAbsolutePath().toString());
    env.put("URL", "file://" + home + "/hosted.git");
    env.put("SITE_URL", "file://" + home + "/site.git");
  }

  @AfterEach
  void closeRelay() throws IOException {
    relay.close();
  }

  /** Makes the files that the named guide starts from. */
  private void prepare(String guide) throws IOException {
    needs("zip");
    sh(Page.preparation(guide));
  }

  /** Types a page's commands, which must print just what it shows. */
  private void replay(Page page) throws IOException {
    // Messages give whole paths here, since the script's folder is not that of this process.
    page.assertShows(sh("exec 2>&1\n" + page.typing()).replace(dir + "/", ""));
  }

  private Page replayGuide(String name) throws IOException {
    Page guide = Page.read("docs/guides/" + name + ".md");
    prepare(name);
    replay(guide);
    return guide;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"old-copies", "releases", "untidy-folder", "which-commit", "questions", "patches"})
  void aGuidePrintsWhatItShows(String name) throws IOException {
    replayGuide(name);
  }

  @Test
  void deployingKeepsTheSitesOwnFilesAndNeedsNoneOfThem() throws IOException {
    Page guide = replayGuide("deploy");
    assertThat(lines("git -C ~/hosted.git ls-tree --name-only gh-pages"))
        .containsExactly(".nojekyll", "CNAME", "_static", "docs", "index.html");
    assertThat(log("~/site.git", "%s", "main")).containsExactly("Deploy");

    sh("git -C ~/hosted.git branch -D gh-pages; git branch -D gh-pages");
    for (String change : List.of("true", "rm -r public/_static")) {
      assertThat(trySh(change + "\n" + guide.section("Deploy\n").script()).ok().err())
          .doesNotContain("warning");
    }
    assertHolds("~/hosted.git", "gh-pages", "index.html", "home\n");
  }

  @Test
  void theVendorBranchIsContinuedAndPushedFromAShallowClone() throws IOException {
    Page guide = replayGuide("vendor-branch");
    // Take the update back from the host, and make it again in a clone that has only one commit.
    sh(
        """
        git -C app push -qf origin main~:main libfoo-1.2:vendor/libfoo :libfoo-1.3
        git clone -q --depth 1 "$URL" shallow
        cd shallow
        """
            + guide.section("Update").script());
    assertThat(log("~/hosted.git", "%s %D", "vendor/libfoo"))
        .containsExactly(
            "Import libfoo 1.2 tag: libfoo-1.2",
            "Import libfoo 1.3 tag: libfoo-1.3, vendor/libfoo");
    assertThat(sh("git -C ~/hosted.git show main:third_party/libfoo/foo.c"))
        .contains("version = 1.3", "limit = 99");
  }

  @Test
  void theImportJobPublishesBackportsAndLateReleases() throws IOException {
    Page guide = replayGuide("import-from-ci");
    assertThat(log("~/hosted.git", "%s", "maint/1.0")).containsExactly("app-1.0", "app-1.0.1");
    String job = guide.section("The job").script();
    String published = refs("~/hosted.git");
    sh(job);
    assertThat(refs("~/hosted.git")).isEqualTo(published);

    // This release is alone in the folder, and dated before the tip of main, which has to move.
    write("releases/app-3.0/app.c", "3.0", "releases/app-3.0.date", "2021-03-01");
    trySh("rm releases/*.tar.gz\n" + job).ends(1, "rejected");
    assertThat(refs("~/hosted.git")).isEqualTo(published);
    sh("rm -rf history.git\n" + job.replace("origin main", "origin +main"));
    assertThat(log("~/hosted.git", "%s", "main")).containsExactly("app-1.0", "app-3.0");
    assertThat(log("~/hosted.git", "%s", "maint/2.0")).containsExactly("app-1.0", "app-2.0");
  }

  @Test
  void theLoopForNpmWritesTheRegistrysDatesToSidecars() throws IOException {
    write("releases/left-pad-1.0.0.tgz", "");
    Page dates = Page.read("docs/reference/history.md").section("Dates");
    sh(
        """
        npm() { printf '%s\\n' '{' '  "created": "2014-03-14T09:09:20.762Z",' \\
          '  "1.0.0": "2015-05-20T04:04:04.473Z",' '  "2.0.0": "2016-01-01T00:00:00.000Z"' '}'; }
        """
            + dates.blocks("sh"));
    assertThat(sh("cat releases/*.date")).isEqualTo("2015-05-20T04:04:04.473Z");
  }

  @Test
  void theReadmesCopiesPrintTheTranscript() throws IOException {
    prepare("old-copies");
    replay(Page.read("README.md").section("Old copies"));
  }

  @Test
  void everyLineOfTheReadmesUsageWorks() throws IOException {
    prepare("untidy-folder");
    write("public/index.html", "");
    sh(Page.read("README.md").section("Use").blocks("sh"));
    assertHolds("project", "gh-pages", "index.html", "");
    assertThat(lines("ls again/tally-2.0.zip; tar -tf tally.tar.xz"))
        .containsExactly(
            "again/tally-2.0.zip", "tally-1.0/", "tally-1.0/README", "tally-1.0/tally");
  }
}
