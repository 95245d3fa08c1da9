package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.Environment;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class CommandLineTest extends Workspace {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "import",
        "plan",
        "commit",
        "verify",
        "export",
        "compare",
        "archive",
        "mkrepo",
        "unmkrepo",
        "gittar"
      })
  void helpFitsATerminalAndEndsWithExamplesThatParse(String command) {
    String help = snaprepo((command + " --help").strip()).ok().out();
    assertThat(help.lines()).allMatch(line -> line.length() < 80);
    assertThat(snaprepo(("help " + command).strip()).out()).isEqualTo(help);
    List<String> examples = help.substring(help.indexOf("Examples:\n")).lines().skip(1).toList();
    assertThat(examples).hasSizeBetween(2, 3);
    // The files that the examples name do not exist, so they fail, but not for wrong usage.
    examples.forEach(
        example -> snaprepo(example.strip().replaceAll("^snaprepo |'| > .*", "")).ends(1));
  }

  @ParameterizedTest
  @CsvSource({
    "verify in out, --dry-run --bare --append --branches --annotate --changelog --sign --no-sign",
    "plan in, --dry-run --bare --append --sign --no-sign"
  })
  void optionsOfImportThatHaveNoEffectAreAcceptedButNotListed(String line, String options)
      throws IOException {
    write("in/1/f", "");
    imported();
    assertThat(snaprepo(line + " " + options).ok().out()).isEqualTo(snaprepo(line).ok().out());
    // One sentence names the unused options and ends with --no-sign. The list of options follows
    // it.
    String[] help = snaprepo(line + " --help").ok().out().split("--no-sign", 2);
    assertThat(help[0] + "--no-sign").contains(options.split(" "));
    assertThat(help[1])
        .contains("--tag")
        .doesNotContain(options.split(" "))
        .doesNotContain("--before");
    assertThat(snaprepo("import --help").out()).contains(options.split(" "));
  }

  @ParameterizedTest
  @CsvSource({
    "'', name a command",
    "imprt a b, did you mean import?",
    "frobnicate, unknown command",
    "import --dryrun a b, did you mean --dry-run?",
    "commit --brnach=x d, did you mean --branch?",
    "import a, OUTPUT",
    "import a b c d, unexpected argument",
    "import a b --order size, version",
    "import a b -b, BRANCH",
    "export a b --format rar, tar.zst",
    "archive, TREE-ISH",
    "archive --json HEAD, --json"
  })
  void wrongUsageExitsWithTwoAndAHint(String line, String hint) {
    assertThat(snaprepo(line).ends(2, "error: ", hint).out()).isEmpty();
  }

  @Test
  void theVersionComesFromTheBuild() throws IOException {
    Matcher version =
        Pattern.compile("<version>(.*?)</version>").matcher(Files.readString(Path.of("pom.xml")));
    assertThat(version.find()).isTrue();
    assertThat(snaprepo("--version").ok().out()).isEqualTo("snaprepo " + version.group(1) + "\n");
  }

  @Test
  void stackTracesOnlyOnRequest() {
    snaprepo("import nowhere out").ends(1, "nowhere");
    assertThat(snaprepo("--debug import nowhere out").err()).contains("\tat ");
  }

  @Test
  void namesCannotControlTheTerminalOrBreakTheJson() throws IOException {
    String name = "v\u001b[2J\"\\\u009b\n\udce9";
    write("in/" + name + "/" + name, "");
    Run run = imported("-v", "--json");
    assertThat(run.err() + run.out())
        .doesNotContain("\u001b", "\u009b", "\uFFFD")
        .contains("v\\x1b[2J\"\\\\u009b\\n\\xe9");
    assertThat(run.json("name")).containsExactly(name.replace('\udce9', 'é'));
  }

  @Test
  void quietLeavesNothingWhenAllIsWell() throws IOException {
    write("in/1/f", "");
    assertThat(imported("-q")).isEqualTo(new Run(0, "", ""));
  }

  @Test
  void onlyATerminalGetsColourAndNoColorTurnsItOff() {
    for (Map<String, String> variables :
        List.of(Map.<String, String>of(), Map.of("NO_COLOR", "1"))) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      Main.run(
          List.of("nonsense"),
          InputStream.nullInputStream(),
          err,
          err,
          new Environment(variables, dir, () -> zone, 80));
      assertThat(err.toString(UTF_8).contains("\u001b[")).isEqualTo(variables.isEmpty());
    }
  }

  @Test
  void aTerminalGetsALiveLineAndMessagesBrokenAtWords() throws IOException {
    write("in/1/f", "", "in/a file with a long name that is neither archive nor sidecar", "");
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    env.put("NO_COLOR", "1");
    Main.run(
        List.of("import", "in", "out"),
        InputStream.nullInputStream(),
        OutputStream.nullOutputStream(),
        err,
        new Environment(env, dir, () -> zone, 70));
    assertThat(err.toString(UTF_8))
        .contains("\r\u001b[KReading 1 snapshot")
        .endsWith("\r\u001b[K")
        .doesNotContain("[1/1]");
    assertThat(err.toString(UTF_8).lines())
        .anyMatch(line -> line.startsWith("  "))
        .filteredOn(line -> !line.contains(dir.toString()))
        .allMatch(line -> line.length() < 70);
  }
}
