package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A page of the manual, or one section of it, whose commands a test types as they stand there. */
record Page(String text) {
  /** A command of a transcript, with its prompt. A backslash continues it on the next line. */
  private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ (?:.*\\\\\n)*.*");

  /** Sizes, durations, the ids of commits that are dated now, progress, and a CSV's marks. */
  private static final Pattern UNSTEADY =
      Pattern.compile(
          "(?m)[\\d.]+ \\w+ (stored|read)|[\\d.]+ s$|^[0-9a-f]{40}$|[\r\uFEFF]"
              + "|^(\\[\\d+/\\d+\\] |Reading \\d+ snapshots).*\n");

  static Page read(String path) throws IOException {
    return new Page(Files.readString(Path.of(path)));
  }

  /** Returns the script from {@code src/test/resources/guides} that makes a guide's files. */
  static String preparation(String guide) {
    Path scripts = Path.of("src/test/resources/guides").toAbsolutePath();
    return ". '%1$s/common.sh'; . '%1$s/%2$s.sh'".formatted(scripts, guide);
  }

  Page section(String heading) {
    assertThat(text).contains("\n## " + heading);
    return new Page(text.substring(text.indexOf("\n## " + heading) + 1).split("\n## ")[0]);
  }

  /** Returns the content of all code blocks in that language. */
  String blocks(String language) {
    String blocks =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(text)
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    assertThat(blocks).isNotEmpty();
    return blocks;
  }

  /** Returns the commands of the transcripts, each with its prompt. */
  List<String> commands() {
    return COMMAND.matcher(blocks("console")).results().map(MatchResult::group).toList();
  }

  /** Returns the commands as a plain script, to run them in another situation. */
  String script() {
    return commands().stream().map(line -> line.substring(2) + "\n").collect(Collectors.joining());
  }

  /**
   * Returns a script that prints each command and runs it. Exit code 3 only reports a difference.
   */
  String typing() {
    return commands().stream()
        .map(line -> "cat <<'END'\n%s\nEND\n%s || test $? = 3\n".formatted(line, line.substring(2)))
        .collect(Collectors.joining());
  }

  /** Asserts that the output of {@link #typing} is just what the transcripts show. */
  void assertShows(String output) {
    assertThat(steady(output)).isEqualTo(steady(blocks("console")));
  }

  private static String steady(String transcript) {
    return UNSTEADY.matcher(transcript).replaceAll("").replaceAll("(?m) +$", "").strip();
  }
}
