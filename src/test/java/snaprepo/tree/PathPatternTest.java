package snaprepo.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.core.Failure;
import snaprepo.testing.Generated;

@Timeout(60)
class PathPatternTest {
  @ParameterizedTest
  @CsvSource({
    "*.css, a/b.css, true",
    "*.css, a.css~, false",
    "a?c, aéc, true",
    "a?c, a/c, true",
    "[a-c]x, bx, true",
    "[!a]x, ax, false",
    "[]]x, ]x, true",
    "[a-]x, -x, true",
    "doc/, doc/a/b, true",
    "doc/, docs/a, false",
    "doc, doc/a, false",
    "\\*, *, true",
    "\\*, a, false",
    "a.b, axb, false",
    "[[:digit:]]*, 1a, true"
  })
  void globs(String pattern, String path, boolean matches) {
    assertThat(PathPattern.glob(pattern).matches(path)).isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "v\\d v12 true",
        "v\\d xv1 false",
        "(?P<my_name>a)(?P=my_name) aa true",
        "a\\Z ab false",
        "a{,2}b aab true",
        "a{ a{ true",
        "[[&]+x [&&x true",
        "[\\[]x [x true",
        "(?#note)a a true",
        "\\w+$ é true",
        "(?i)A a true",
        "a{2} aa true"
      })
  void pythonExpressions(String pattern, String path, boolean matches) {
    assertThat(PathPattern.regex(pattern).matches(path)).isEqualTo(matches);
  }

  @Test
  void noPatternHangs() {
    assertThat(PathPattern.glob("*a".repeat(200) + "b*").matches("a".repeat(4000))).isFalse();
    assertThatThrownBy(() -> PathPattern.regex("(.*a){25}\\1b").matches("a".repeat(60)))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("too long");
  }

  @Test
  void anyPatternMatchesOrIsAUserError() {
    List<String> pieces =
        List.of(
            "a",
            "*",
            "?",
            "[",
            "]",
            "!",
            "^",
            "-",
            "\\",
            "/",
            ":",
            "[:alpha:]",
            "(",
            ")",
            "(?P<n>",
            "{",
            "}",
            ",",
            "1",
            "&&",
            "😀",
            "$");
    // Escaped, a pattern matches itself; and a star or an alternative only adds to its matches.
    Generated.check(
        pieces,
        PathPattern::glob,
        (text, glob) -> {
          assertThat(PathPattern.glob(text.replaceAll("[^\\w/]", "\\\\$0")).matches(text)).isTrue();
          assertThat(!glob.matches("a/1😀") || PathPattern.glob("*" + text).matches("x/a/1😀"))
              .isTrue();
        });
    Generated.check(
        pieces,
        PathPattern::regex,
        (text, regex) -> {
          assertThat(PathPattern.regex(text + "|x").matches("x")).isTrue();
          assertThat(PathPattern.regex(text + "|x").matches("a/1😀"))
              .isEqualTo(regex.matches("a/1😀"));
        });
  }
}
