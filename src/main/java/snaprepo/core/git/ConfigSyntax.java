package snaprepo.core.git;

import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/**
 * Parses a file in git's config syntax, keeping the order of its settings.
 *
 * <p>JGit's parser hides that order, and {@code includeIf} depends on it.
 */
public final class ConfigSyntax {
  private final String text;
  private final BiConsumer<String, String> settings;
  private int at;

  private ConfigSyntax(String text, BiConsumer<String, String> settings) {
    this.text = text.replace("\r\n", "\n");
    this.settings = settings;
    this.at = text.startsWith("\uFEFF") ? 1 : 0;
  }

  /**
   * Hands over each {@code section.subsection.key} and its value, with section and key in lower
   * case. A key without a value is "true".
   *
   * @return the number of the first bad line, where parsing stopped; empty if all lines are good
   */
  public static OptionalInt parse(byte[] file, BiConsumer<String, String> settings) {
    ConfigSyntax parser = new ConfigSyntax(Text.decode(file), settings);
    if (parser.parseAll()) {
      return OptionalInt.empty();
    }
    String parsed = parser.text.substring(0, Math.min(parser.at - 1, parser.text.length()));
    return OptionalInt.of(Text.split(parsed, '\n').size());
  }

  private boolean parseAll() {
    String section = "";
    while (at < text.length()) {
      char c = next();
      if (c == '#' || c == ';') {
        skipLine();
      } else if (c == '[') {
        section = section();
        if (section == null) {
          return false;
        }
      } else if (c > ' ') {
        at--;
        String key = word("-");
        String value = value();
        if (key.isEmpty() || value == null) {
          return false;
        }
        settings.accept(section + "." + key, value);
      }
    }
    return true;
  }

  /** Reads a section's header after its opening bracket, or returns null if it is malformed. */
  private @Nullable String section() {
    StringBuilder name = new StringBuilder(word("-."));
    char c = nextNotBlank();
    if (c == '"') {
      name.append('.');
      for (c = next(); c != '"'; c = next()) {
        if (c == '\\') {
          c = next();
        }
        if (c == '\n') {
          return null;
        }
        name.append(c);
      }
      c = next();
    }
    return c == ']' ? name.toString() : null;
  }

  /** Reads what follows a key, without blanks at its end, or returns null if it is malformed. */
  private @Nullable String value() {
    char first = nextNotBlank();
    if (first != '=') {
      return first == '\n' ? "true" : null;
    }
    StringBuilder value = new StringBuilder();
    int kept = 0;
    boolean quoted = false;
    for (char c = nextNotBlank(); c != '\n'; c = next()) {
      if (!quoted && (c == '#' || c == ';')) {
        skipLine();
        break;
      } else if (c == '"') {
        quoted = !quoted;
      } else if (c == '\\') {
        int escape = "\ntbn\\\"".indexOf(next());
        if (escape < 0) {
          return null;
        }
        value.append(escape == 0 ? "" : "\t\b\n\\\"".substring(escape - 1, escape));
      } else {
        value.append(c);
      }
      if (quoted || c > ' ') {
        kept = value.length();
      }
    }
    return quoted ? null : value.substring(0, kept);
  }

  private String word(String punctuation) {
    int start = at;
    while (at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at))
            || punctuation.indexOf(text.charAt(at)) >= 0)) {
      at++;
    }
    return text.substring(start, at).toLowerCase(Locale.ROOT);
  }

  private void skipLine() {
    int end = text.indexOf('\n', at);
    at = end < 0 ? text.length() : end + 1;
  }

  private char nextNotBlank() {
    char c = next();
    while (c == ' ' || c == '\t') {
      c = next();
    }
    return c;
  }

  /** Reads the next character. The end of the file reads as the end of a line. */
  private char next() {
    return ++at > text.length() ? '\n' : text.charAt(at - 1);
  }
}
