package snaprepo.core.git;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/**
 * Reads and writes git's config syntax, keeping the order of the settings.
 *
 * <p>JGit's parser hides that order, and {@code includeIf} depends on it.
 */
public final class ConfigSyntax {
  private final String text;
  private final BiConsumer<String, String> settings;

  /** The name of each section, by the position of its opening bracket. */
  private final TreeMap<Integer, String> sections = new TreeMap<>();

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

  /**
   * Returns the text of a file without the sections of these names, such as {@code branch.main}.
   */
  public static String without(Collection<String> names, byte[] file) {
    ConfigSyntax parser = new ConfigSyntax(Text.decode(file), (key, value) -> {});
    StringBuilder rest = new StringBuilder(parser.text);
    if (parser.parseAll()) {
      int end = rest.length();
      for (Map.Entry<Integer, String> section : parser.sections.descendingMap().entrySet()) {
        if (names.contains(section.getValue())) {
          rest.delete(section.getKey(), end);
        }
        end = section.getKey();
      }
    }
    return rest.toString();
  }

  /** Writes a section with these values for its keys. */
  public static String format(String section, String subsection, Map<String, List<String>> values) {
    StringBuilder text = new StringBuilder("[" + section + " " + quoted(subsection) + "]\n");
    values.forEach(
        (key, all) ->
            all.forEach(
                value ->
                    text.append(
                        "\t"
                            + key
                            + " = "
                            + (value.matches("[\\w./{}-]+") ? value : quoted(value))
                            + "\n")));
    return text.toString();
  }

  private static String quoted(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
  }

  private boolean parseAll() {
    String section = "";
    while (at < text.length()) {
      char c = next();
      if (c == '#' || c == ';') {
        skipLine();
      } else if (c == '[') {
        int start = at - 1;
        section = section();
        if (section == null) {
          return false;
        }
        sections.put(start, section);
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
