package snaprepo.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Workspace;

class ShellWordsTest extends Workspace {
  @Test
  void bashReadsBackWhatAMessageShows() throws IOException {
    List<String> words =
        List.of(
            "plain-1.0/ü",
            "a b",
            "it's",
            "$HOME",
            "`x`",
            "*",
            "v{a,b}",
            "~",
            "#",
            "!x",
            "",
            "a;b",
            "\\n",
            "a\nb'\\",
            "\u001b[1m",
            "\udcff",
            "-x",
            "--a b");
    String shown = Text.printable(ShellWords.command(words));
    assertThat(shown).startsWith("plain-1.0/ü 'a b' ");
    assertThat(trySh("printf '%s\\0' " + shown).ok().out())
        .isEqualTo(String.join("\0", words) + "\0");
  }

  @Test
  void aSuggestedOptionWorksAsItStands() throws IOException {
    write("in/copy/it's [my] $x/.env", "secret", "in/copy/f", "1");
    String warning = snaprepo("import -n --copies in out").ok().err();
    String option = warning.replaceFirst("(?s).*passwords; (.*?) keeps it.*", "$1");
    imported(lines("printf '%s\\n' --copies " + option).toArray(String[]::new));
    assertHolds("out", "copy", "it's [my] $x/.env", "secret", "f", "1");
  }
}
