package snaprepo.core.os;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits and writes command lines of Windows, where a program gets its arguments as one text. */
public final class WindowsWords {
  /** Matches a word in single quotes, or an option with such a value. */
  private static final Pattern SINGLE_QUOTED =
      Pattern.compile("(--[\\w-]+=)?'((?:[^']|'')*+)'(?=\\s|$)");

  private static final Pattern PLAIN =
      Pattern.compile("[\\p{L}\\p{N}_./\\\\][\\p{L}\\p{N}_./\\\\:+=~-]*|-[\\w=-]*");

  private WindowsWords() {}

  /**
   * Splits a line by the rules of Microsoft's C library, and expands nothing. Double quotes group,
   * and a backslash is an escape only before one. Beyond those rules, single quotes around a whole
   * word group too, as in PowerShell and in the manual's examples; cmd leaves them in. And {@code
   * "Old copies\"} is a folder, unless that reading leaves a quote open.
   */
  public static List<String> split(String line) {
    return split(line, true).or(() -> split(line, false)).orElseThrow();
  }

  private static Optional<List<String>> split(String line, boolean endsAtBackslash) {
    List<String> words = new ArrayList<>();
    Matcher single = SINGLE_QUOTED.matcher(line);
    for (int at = 0; at < line.length(); ) {
      if (isBlank(line.charAt(at))) {
        at++;
      } else if (single.region(at, line.length()).lookingAt()) {
        words.add(
            (single.group(1) == null ? "" : single.group(1)) + single.group(2).replace("''", "'"));
        at = single.end();
      } else {
        StringBuilder word = new StringBuilder();
        at = readWord(line, at, word, endsAtBackslash);
        if (at < 0) {
          return Optional.empty();
        }
        words.add(word.toString());
      }
    }
    return Optional.of(words);
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }

  /**
   * Reads the word that starts at an index, and returns the index after it.
   *
   * @param endsAtBackslash whether a quote before a blank closes the word even after a backslash.
   *     The result is then -1 if a quote stays open.
   */
  private static int readWord(String line, int start, StringBuilder word, boolean endsAtBackslash) {
    boolean isQuoted = false;
    int backslashes = 0;
    int at = start;
    for (; at < line.length() && (isQuoted || !isBlank(line.charAt(at))); at++) {
      char c = line.charAt(at);
      if (c != '"') {
        word.append(c);
      } else if (endsAtBackslash
          && isQuoted
          && backslashes == 1
          && isBlank((line + " ").charAt(at + 1))) {
        isQuoted = false;
      } else {
        // Before a quote, each pair of backslashes stands for one, and an odd one escapes it.
        word.setLength(word.length() - (backslashes + 1) / 2);
        if (backslashes % 2 == 1) {
          word.append(c);
        } else if (isQuoted && line.startsWith("\"\"", at)) {
          word.append(line.charAt(++at));
        } else {
          isQuoted = !isQuoted;
        }
      }
      backslashes = c == '\\' ? backslashes + 1 : 0;
    }
    return isQuoted && endsAtBackslash ? -1 : at;
  }

  /**
   * Writes a word so that it can be pasted into cmd and into PowerShell. The latter would expand a
   * {@code $} or a backtick between double quotes, so such a word gets single ones.
   */
  public static String forUser(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    } else if (word.contains("$") || word.contains("`")) {
      return "'" + word.replace("'", "''") + "'";
    }
    return quoted(word, "\"\"");
  }

  /**
   * Writes an argument for a child process. Java adds quotes around one with a space, but does not
   * escape those within it.
   *
   * @param isForSh whether the program is git's sh, which expands wildcards outside quotes and
   *     takes every backslash between them for an escape
   */
  public static String forProgram(String word, boolean isForSh) {
    if (isForSh) {
      return "\"" + word.replaceAll("[\\\\\"]", "\\\\$0") + "\"";
    }
    return word.contains("\"") ? quoted(word, "\\\"") : word;
  }

  private static String quoted(String word, String quote) {
    return "\"" + word.replaceAll("(\\\\+)(?=\"|\\z)", "$1$1").replace("\"", quote) + "\"";
  }
}
