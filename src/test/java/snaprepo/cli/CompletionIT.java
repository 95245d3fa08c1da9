package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Types into an interactive bash, where each {@code ^} is the Tab key. */
class CompletionIT extends Installed {
  private static final String CASES =
      """
      snaprepo imp^                            | import
      snaprepo -q help arc^                    | -q help archive
      snaprepo commit --ski^                   | commit --skip-unchanged
      snaprepo import rel^ rel^v^              | import releases/ releases/v1.tar
      snaprepo import my^                      | import my files/
      snaprepo import -b rel^                  | import -b rel
      snaprepo import --strip ^rel^            | import --strip auto releases/
      snaprepo import --empty-dirs=d^          | import --empty-dirs=drop
      snaprepo commit a b tar:rel^v^           | commit a b tar:releases/v1.tar
      snaprepo export --format tar.z^          | export --format tar.zst
      snaprepo export --format=zip a:b rel^    | export --format=zip a:b releases/
      snaprepo export a b rel^                 | export a b rel
      snaprepo archive rel^                    | archive rel
      snaprepo archive --repo=rel^ -qo rel^    | archive --repo=releases/ -qo releases/
      snaprepo archive -ofile HEAD -- rel^     | archive -ofile HEAD -- releases/
      snaprepo archive --exe^                  | archive --exe
      mkrepo --bar^rel^                        | --bare releases/
      unmkrepo --format d^                     | --format dir
      gittar -r rel^                           | -r releases/
      """;

  private void assertCompletes(String setUp, String cases) throws IOException {
    needs("setsid");
    write(files().file("releases/v1.tar", "").folder("my files"));
    List<String[]> rows = cases.lines().map(line -> line.split(" +\\| ")).toList();
    write(
        "typed",
        setUp
            + "\n"
            + "for name in snaprepo mkrepo unmkrepo gittar git; do eval \"$name() { echo"
            + " \\\"\\$*\\\"; }\"; done\n"
            + rows.stream()
                .map(row -> row[0].replace('^', '\t') + "\n")
                .collect(Collectors.joining()));
    // In a session of its own, bash does not reach for the terminal that runs the tests.
    assertThat(lines("TERM=dumb INPUTRC=/dev/null setsid -w bash --norc -i < typed"))
        .isEqualTo(rows.stream().map(row -> row[1]).toList());
  }

  @Test
  void pathsAndFixedValuesCompleteWhereTheyBelong() throws IOException {
    assertCompletes(
        "source '" + installation + "/share/bash-completion/completions/snaprepo'", CASES);
  }

  @Test
  void bashCompletionFindsItAndGitHandsOver() throws IOException {
    Path library = Path.of("/usr/share/bash-completion/bash_completion");
    assumeTrue(
        Files.exists(library) || System.getenv("CI") != null, "bash-completion is not installed");
    sh("cp -R '" + installation + "/share' ~/share");
    assertCompletes(
        "XDG_DATA_HOME=~/share; source " + library + "; _completion_loader git",
        """
        git snaprepo exp^--format z^rel^         | snaprepo export --format zip releases/
        git -C . snaprepo archive rel^           | -C . snaprepo archive rel
        """
            + CASES);
  }
}
