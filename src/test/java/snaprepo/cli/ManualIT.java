package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Types the commands of the README and the guides as they are written there. Each guide starts from
 * the files that its script in {@code src/test/resources/guides} makes.
 */
class ManualIT extends Installed {
  /** A command of a transcript, with its prompt. A backslash continues it on the next line. */
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (?:.*\\\\\n)*.*");

  /** Sizes, durations, the ids of commits that are dated now, progress, and a CSV's marks. */
  private static final Pattern UNSTEADY =
      Pattern.compile(
          "(?m)[\\d.]+ \\w+ (stored|read)|[\\d.]+ s$|^[0-9a-f]{40}$|[\r\uFEFF]"
              + "|^(\\[\\d+/\\d+\\] |Reading \\d+ snapshots).*\n");

  @BeforeEach
  void nameTheRepositories() {
    env.put("PROJECT", Path.of("").toAbsolutePath().toString());
    env.put("URL", "file://" + home + "/hosted.git");
    env.put("SITE_URL", "file://" + home + "/site.git");
  }

  private void prepare(String name) throws IOException {
    needs("zip");
    Path scripts = Path.of("src/test/resources/guides").toAbsolutePath();
    sh(". '%1$s/common.sh'; . '%1$s/%2$s.sh'".formatted(scripts, name));
  }

  private static String guide(String name) throws IOException {
    return Files.readString(Path.of("docs/guides", name + ".md"));
  }

  private static String section(String page, String heading) {
    assertThat(page).contains("\n## " + heading);
    return page.substring(page.indexOf("\n## " + heading) + 1).split("\n## ")[0];
  }

  private static String readme(String heading) throws IOException {
    return section(Files.readString(Path.of("README.md")), heading);
  }

  private static String blocks(String text, String language) {
    String blocks =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(text)
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    assertThat(blocks).isNotEmpty();
    return blocks;
  }

  private static List<String> commands(String text) {
    return COMMAND.matcher(blocks(text, "console")).results().map(MatchResult::group).toList();
  }

  /** Returns the commands of a guide's section as a script, to run them in another situation. */
  private static String script(String guide, String heading) throws IOException {
    return commands(section(guide(guide), heading)).stream()
        .map(command -> command.substring(2) + "\n")
        .collect(Collectors.joining());
  }

  /** Types the commands of a text's transcripts, which must print just what they show. */
  private void replay(String text) throws IOException {
    replay(text, "exec 2>&1");
  }

  /** The shell runs {@code first} before the commands. Exit code 3 only reports a difference. */
  private void replay(String text, String first) throws IOException {
    String script =
        commands(text).stream()
            .map(
                line ->
                    "cat <<'END'\n%s\nEND\n%s || test $? = 3\n".formatted(line, line.substring(2)))
            .collect(Collectors.joining("", first + "\n", ""));
    assertThat(steady(sh(script))).isEqualTo(steady(blocks(text, "console")));
  }

  private static String steady(String transcript) {
    return UNSTEADY.matcher(transcript).replaceAll("").replaceAll("(?m) +$", "").strip();
  }

  @ParameterizedTest
  @ValueSource(strings = {"old-copies", "releases", "untidy-folder", "which-commit", "questions"})
  void aGuidePrintsWhatItShows(String name) throws IOException {
    prepare(name);
    replay(guide(name));
  }

  @Test
  void deployingKeepsTheSitesOwnFilesAndNeedsNoneOfThem() throws IOException {
    prepare("deploy");
    replay(guide("deploy"));
    assertThat(lines("git -C ~/hosted.git ls-tree --name-only gh-pages"))
        .containsExactly(".nojekyll", "CNAME", "_static", "docs", "index.html");
    assertThat(log("~/site.git", "%s", "main")).containsExactly("Deploy");

    sh("git -C ~/hosted.git branch -D gh-pages; git branch -D gh-pages");
    for (String change : List.of("true", "rm -r public/_static")) {
      assertThat(trySh(change + "\n" + script("deploy", "Deploy\n")).ok().err())
          .doesNotContain("warning");
    }
    assertHolds("~/hosted.git", "gh-pages", "index.html", "home\n");
  }

  @Test
  void theVendorBranchIsContinuedAndPushedFromAShallowClone() throws IOException {
    prepare("vendor-branch");
    replay(guide("vendor-branch"));
    // Take the update back from the host, and make it again in a clone that has only one commit.
    sh(
        """
        git -C app push -qf origin main~:main libfoo-1.2:vendor/libfoo :libfoo-1.3
        git clone -q --depth 1 "$URL" shallow
        cd shallow
        """
            + script("vendor-branch", "Update"));
    assertThat(log("~/hosted.git", "%s %D", "vendor/libfoo"))
        .containsExactly(
            "Import libfoo 1.2 tag: libfoo-1.2",
            "Import libfoo 1.3 tag: libfoo-1.3, vendor/libfoo");
    assertThat(sh("git -C ~/hosted.git show main:third_party/libfoo/foo.c"))
        .contains("version = 1.3", "limit = 99");
  }

  @Test
  void theImportJobPublishesBackportsAndLateReleases() throws IOException {
    prepare("import-from-ci");
    replay(guide("import-from-ci"));
    assertThat(log("~/hosted.git", "%s", "maint/1.0")).containsExactly("app-1.0", "app-1.0.1");
    String job = script("import-from-ci", "The job");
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
    String page = Files.readString(Path.of("docs/reference/history.md"));
    sh(
        """
        npm() { printf '%s\\n' '{' '  "created": "2014-03-14T09:09:20.762Z",' \\
          '  "1.0.0": "2015-05-20T04:04:04.473Z",' '  "2.0.0": "2016-01-01T00:00:00.000Z"' '}'; }
        """
            + blocks(section(page, "Dates"), "sh"));
    assertThat(sh("cat releases/*.date")).isEqualTo("2015-05-20T04:04:04.473Z");
  }

  @Test
  void theDemoPrintsTheTranscript() throws IOException {
    prepare("untidy-folder");
    // The README leaves out the warnings.
    replay(readme("Demo"), "exec 2>/dev/null");
    assertThat(lines("sed -n 's/^show .\\(.*\\).$/$ \\1/p' \"$PROJECT/demo/run\""))
        .isEqualTo(commands(readme("Demo")));
  }

  @Test
  void theReadmesCopies() throws IOException {
    prepare("old-copies");
    replay(readme("Old copies"));
  }

  @Test
  void theReadmesUsage() throws IOException {
    prepare("untidy-folder");
    write("public/index.html", "");
    sh(blocks(readme("Use"), "sh"));
    assertHolds("project", "gh-pages", "index.html", "");
    assertThat(lines("ls again/tally-2.0.zip; tar -tf tally.tar.xz"))
        .containsExactly(
            "again/tally-2.0.zip", "tally-1.0/", "tally-1.0/README", "tally-1.0/tally");
  }
}
