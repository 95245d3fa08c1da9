package snaprepo.core.git;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Alnum", "Alpha", "Blank", "Cntrl", "Digit", "Graph", "Lower", "Print", "Punct", "Upper",
        "XDigit"
      })
  void aNamedClassHoldsTheCharactersThatPosixGivesIt(String name) {
    Glob glob = Glob.anywhere("[[:" + name.toLowerCase(Locale.ROOT) + ":]]");
    Pattern posix = Pattern.compile("\\p{" + name + "}");
    for (int c = 1; c < 256; c++) {
      String text = Character.toString(c);
      assertThat(glob.matches(text)).as("character %d", c).isEqualTo(posix.matcher(text).matches());
    }
  }

  @Test
  void aVeryLongPatternIsRead() {
    String text = "x".repeat(2_000_000);
    assertThat(Glob.byFolder(text).matches(text)).isTrue();
    assertThat(Glob.byFolder("a[" + text + "]").matches("ax")).isTrue();
    assertThat(Glob.byFolder("*" + text).matches("x")).isFalse();
  }
}
