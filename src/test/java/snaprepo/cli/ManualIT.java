package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Fixtures;

/** Runs the examples of the README and the recipes, as they are written there. */
class ManualIT extends Installed {
  private static List<String> blocks(String page, String heading, String language)
      throws IOException {
    String text = Files.readString(Path.of(page));
    String section = text.substring(text.indexOf("\n## " + heading) + 1).split("\n## ")[0];
    assertThat(section).startsWith("## " + heading);
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(section)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private void run(String page, String heading) throws IOException {
    assertThat(blocks(page, heading, "sh")).isNotEmpty();
    sh(String.join("", blocks(page, heading, "sh")));
  }

  private void copyDemo() throws IOException {
    sh("cp -R '" + Path.of("demo/releases").toAbsolutePath() + "' .");
  }

  /** Runs the commands of a page's transcripts, which must print just that. */
  private String replay(String page, String... headings) throws IOException {
    copyDemo();
    String transcript = "";
    for (String heading : headings) {
      transcript += String.join("", blocks(page, heading, "console"));
    }
    String script =
        transcript
            .lines()
            .filter(line -> line.startsWith("$ "))
            .map(
                line ->
                    "cat <<'END'\n"
                        + line
                        + "\nEND\n"
                        + line.substring(2)
                        + " || echo \"(exit $?)\"")
            .collect(Collectors.joining("\n"));
    UnaryOperator<String> steady =
        text ->
            text.replaceAll("(?m)[\\d.]+ \\w+ stored|[\\d.]+ s$|[\r\uFEFF]", "")
                .replaceAll(" +\n", "\n")
                .strip();
    assertThat(steady.apply(sh(script))).isEqualTo(steady.apply(transcript));
    return transcript;
  }

  @Test
  void theWalkthrough() throws IOException {
    assertThat(replay("docs/walkthrough.md", "Plan", "Edit", "Import", "Verify"))
        .contains("--strict");
  }

  @Test
  void theDemoPrintsTheTranscript() throws IOException {
    String transcript = replay("README.md", "Demo");
    assertThat(
            lines(
                "sed -n 's/^show .\\(.*\\).$/$ \\1/p' '"
                    + Path.of("demo/run").toAbsolutePath()
                    + "'"))
        .isEqualTo(transcript.lines().filter(line -> line.startsWith("$ ")).toList());
  }

  @Test
  void theReadmesUsage() throws IOException {
    copyDemo();
    write("public/index.html", "");
    run("README.md", "Use");
    assertHolds("project", "gh-pages", "index.html", "");
    assertThat(lines("ls again/tally-2.0.zip; tar -tf tally.tar.xz"))
        .containsExactly(
            "again/tally-2.0.zip", "tally-1.0/", "tally-1.0/README", "tally-1.0/tally");
  }

  @Test
  void theRecipes() throws IOException {
    String page = "docs/recipes.md";
    write(
        files()
            .file("cname/CNAME", "example.org")
            .file("public/index.html", "home")
            .file("site/index.html", "docs")
            .file("releases/app-1.0/f", "1")
            .file(
                "libfoo-1.2.tar.gz",
                Fixtures.gzip(
                    Fixtures.tar(
                        Fixtures.files("libfoo-1.2/foo.c", "1.2\n", "libfoo-1.2/tests/t", ""))))
            .file(
                "libfoo-1.3.tar.gz",
                Fixtures.gzip(
                    Fixtures.tar(
                        Fixtures.files("libfoo-1.3/foo.c", "1.3\n", "libfoo-1.3/tests/t", "")))));
    sh(
        """
        git init -q --bare ~/origin
        git init -q --bare ~/history
        git init -q --bare ~/site
        snaprepo commit -r ~/origin -b gh-pages cname
        git init -qb main
        git commit -q --allow-empty -m start
        git remote add origin ~/origin
        """);
    run(page, "A deploy branch");
    assertHolds("~/origin", "gh-pages", "CNAME", "example.org", "index.html", "home");
    run(page, "Versioned docs");
    write("public/index.html", "home again");
    run(page, "A deploy branch");
    assertHolds(
        "~/origin",
        "gh-pages",
        files()
            .file("CNAME", "example.org")
            .file("index.html", "home again")
            .file("docs/2.1/index.html", "docs")
            .file("docs/latest/index.html", "docs"));
    env.put("SITE_URL", home + "/site");
    run(page, "Deploying to another repository");
    assertThat(log("~/site", "%s", "main")).hasSize(1);
    assertHolds("~/site", "main", "index.html", "home again");
    run(page, "A vendor branch");
    assertHolds(".", "main", "third_party/libfoo/foo.c", "1.3\n");
    env.put("HISTORY_URL", home + "/history");
    for (int job = 0; job < 3; job++) {
      write("releases/app-1." + job / 2 + "/f", "1");
      sh("rm -rf history.git");
      run(page, "Release imports from CI");
    }
    assertThat(log("~/history", "%s %D", "main"))
        .containsExactly("app-1.0 tag: v1.0", "app-1.1 tag: v1.1, main");
  }

  @Test
  void theRecipeThatChecksATarball() throws IOException {
    write(files().file("app.c", "code").file("NEWS", "news").file("test.c", "test"));
    sh(
        """
        git init -q
        git add app.c NEWS test.c
        git commit -qm release
        git tag v1.3
        git archive --prefix app-1.3/ -o app-1.3.tar.gz v1.3
        """);
    String script = blocks("docs/recipes.md", "Checking a release tarball", "sh").get(0);
    assertThat(sh(script)).endsWith("Nothing differs");
    sh(
        """
        mkdir app-1.3
        cp NEWS app-1.3
        echo other | tee app-1.3/app.c app-1.3/configure
        tar -czf app-1.3.tar.gz app-1.3
        """);
    assertThat(trySh(script).ends(3).out())
        .contains("changed   app.c\n", "removed   test.c\n")
        .doesNotContain("configure");
  }
}
