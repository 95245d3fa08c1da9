package snaprepo.core.text;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import snaprepo.core.os.Os;
import snaprepo.core.os.WindowsWords;

/**
 * Writes words for a shell. Every command or option that a message suggests gets the user's names
 * from here, so that it can be pasted as it stands.
 */
public final class ShellWords {
  private static final Pattern PLAIN =
      Pattern.compile("[\\p{L}\\p{N}_./][\\p{L}\\p{N}_./:@%+=,~-]*|-[\\w=-]*");

  private ShellWords() {}

  /** Writes a command, or a part of one, such as {@code git -C 'my thesis' log}. */
  public static String command(String... words) {
    return command(List.of(words));
  }

  public static String command(List<String> words) {
    return words.stream().map(ShellWords::word).collect(Collectors.joining(" "));
  }

  /** Writes an option with its value. One that starts with a dash is attached with {@code =}. */
  public static String option(String name, String value) {
    return name + (value.startsWith("-") && name.startsWith("--") ? "=" : " ") + word(value);
  }

  /**
   * Quotes a word if it needs that. What a terminal cannot show is written as bytes, in the {@code
   * $'...'} of bash and zsh, since the message would otherwise show an escape that no shell reads.
   */
  private static String word(String text) {
    if (Os.WINDOWS) {
      return WindowsWords.forUser(text);
    } else if (PLAIN.matcher(text).matches()) {
      return text;
    } else if (Text.printable(text).equals(text)) {
      return quoted(text);
    }
    StringBuilder escaped = new StringBuilder("$'");
    for (byte b : Text.encode(text)) {
      boolean isPlain = b >= ' ' && b <= '~' && b != '\'' && b != '\\';
      escaped.append(isPlain ? Character.toString(b) : "\\x" + HexFormat.of().toHexDigits(b));
    }
    return escaped + "'";
  }

  /** Puts a word in single quotes, so that any {@code sh} takes it as it is. */
  public static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
