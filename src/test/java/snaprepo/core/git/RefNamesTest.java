package snaprepo.core.git;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Generated;
import snaprepo.testing.Shell;

class RefNamesTest {
  private static final List<String> PIECES =
      List.of(
          "a", "b", ".", "/", "@", "{", "~", ":", " ", "\t", ".lock", ".LOCK", "*", "\\", "é", "-");

  @Test
  void namesAreValidWhereGitSaysSo() throws IOException {
    Random random = new Random(6);
    List<String> refs =
        Stream.generate(() -> "refs/x/" + Generated.text(random, PIECES, 4)).limit(300).toList();
    String script =
        "while IFS= read -r ref; do ! git check-ref-format \"$ref\" || printf '%s\\n"
            + "' \"$ref\"; done <<< \"$REFS\"";
    Map<String, String> env =
        Map.of("PATH", System.getenv("PATH"), "REFS", String.join("\n", refs));
    List<String> valid = Shell.run(script, Path.of("."), env).ok().out().lines().toList();
    assertThat(refs.stream().filter(RefNames::isValid))
        .isNotEmpty()
        .containsExactlyElementsOf(valid);
  }

  @Test
  void anyNameEscapesToAValidOneAndAValidOneStays() {
    Random random = new Random(6);
    for (int i = 0; i < 20_000; i++) {
      String name = "x" + Generated.text(random, PIECES, 6);
      assertThat(RefNames.isValid("refs/tags/" + RefNames.escape(name))).as(name).isTrue();
      if (RefNames.isValid("refs/tags/" + name) && !name.contains(".LOCK")) {
        assertThat(RefNames.escape(name)).isEqualTo(name);
      }
    }
  }
}
