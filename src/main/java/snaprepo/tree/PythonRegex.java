package snaprepo.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import snaprepo.core.Failure;

/**
 * A regular expression in Python's spelling, which is what gittar's users have in their scripts.
 */
final class PythonRegex {
  /**
   * The most characters that one match may look at. It stops a pattern that would backtrack without
   * end.
   */
  private static final int MAX_STEPS = 20_000_000;

  /**
   * Matches the parts that Java spells differently. It also matches escapes and classes, so that
   * nothing inside them is taken for such a part.
   */
  private static final Pattern PART =
      Pattern.compile(
          "\\\\.|\\[\\^?\\]?(?:\\\\.|[^\\]\\\\])*+\\]|\\(\\?P<\\w+>|\\(\\?P=\\w+\\)|\\(\\?#[^)]*\\)|\\{(?:\\d+|\\d*,\\d*)\\}|\\{",
          Pattern.DOTALL);

  private final String text;
  private final Pattern pattern;

  PythonRegex(String text) {
    this.text = text;
    try {
      String java =
          PART.matcher(text).replaceAll(part -> Matcher.quoteReplacement(translate(part.group())));
      pattern = Pattern.compile(java, Pattern.UNIX_LINES | Pattern.UNICODE_CHARACTER_CLASS);
    } catch (PatternSyntaxException e) {
      throw Failure.usage("'" + text + "' is not a regular expression: " + e.getDescription());
    }
  }

  private static String translate(String part) {
    if (part.startsWith("[")) {
      // Within a class, [ and & are escaped: Java nests and intersects classes with them, where
      // Python means the characters themselves.
      return "["
          + part.substring(1)
              .replaceAll("(\\\\.)|(?=[\\[&])(.)", "$1\0$2")
              .replaceAll("\0([\\[&])", "\\\\$1")
              .replace("\0", "");
    } else if (part.startsWith("(?P")) {
      // A group's name is spelt in hexadecimal, since Java allows no underscore in it.
      String name =
          "g" + HexFormat.of().formatHex(part.substring(4, part.length() - 1).getBytes(UTF_8));
      return part.endsWith(">") ? "(?<" + name + ">" : "\\k<" + name + ">";
    } else if (part.startsWith("(?#")) {
      return "";
    }
    return switch (part) {
      case "\\Z" -> "\\z";
      case "{" -> "\\{";
      default -> part.replace("{,", "{0,");
    };
  }

  boolean matchesStartOf(String path) {
    try {
      return pattern.matcher(new Metered(path)).lookingAt();
    } catch (StackOverflowError e) {
      throw tooHard(path);
    }
  }

  private Failure tooHard(String path) {
    return new Failure(
        "the regular expression '" + text + "' takes too long on " + path, "simplify it");
  }

  private final class Metered implements CharSequence {
    private final String path;
    private int steps;

    Metered(String path) {
      this.path = path;
    }

    @Override
    public char charAt(int index) {
      if (++steps > MAX_STEPS) {
        throw tooHard(path);
      }
      return path.charAt(index);
    }

    @Override
    public int length() {
      return path.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return path.subSequence(start, end);
    }

    @Override
    public String toString() {
      return path;
    }
  }
}
