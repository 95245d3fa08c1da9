package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class RoffTest extends Workspace {
  @Test
  void manShowsMarkdownAsItWasMeant() throws IOException {
    needs("man");
    String markdown =
        """
        # Title

        .dot, `'a-b' \\n ~^`, *größer*, <tag> and
        [a link](other.md).

        ## Lists

        2. two
           - inner
        3. three

        | Key | Meaning |
        | --- | --- |
        | `a\\|b` | .T} _ |

        ```
        .TH  "kept"
        ```
        """;
    write("page", "'\\\" t\n.TH T 1\n" + String.join("\n", Roff.of(markdown, link -> link)) + "\n");
    Run man = trySh("MANWIDTH=80 man --warnings -l page | sed '1d;$d' | tr -s ' '").ok();
    assertThat(man.err()).isEmpty();
    assertThat(man.out().lines().map(String::strip).filter(line -> !line.matches("─*")))
        .containsExactly(
            "TITLE",
            ".dot, 'a-b' \\n ~^, größer, <tag> and a link [other.md].",
            "Lists",
            "2. two",
            "• inner",
            "3. three",
            "Key Meaning",
            "a|b .T} _",
            ".TH \"kept\"");
  }
}
