package snaprepo.export.subst;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import org.eclipse.jgit.util.StringUtils;
import snaprepo.core.text.Text;

/**
 * Helpers for byte strings, which are strings with one character for each byte. Like git, they know
 * only the white space and the letter case of ASCII.
 */
final class Bytes {
  /** The characters that git takes for white space. */
  static final String SPACES = " \t\r\n";

  private Bytes() {}

  static String of(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  static String of(String text) {
    return of(Text.encode(text));
  }

  static String toText(String bytes) {
    return Text.decode(bytes.getBytes(ISO_8859_1));
  }

  static boolean isSpace(char c) {
    return SPACES.indexOf(c) >= 0;
  }

  static boolean isBlank(String line) {
    return trimEnd(line).isEmpty();
  }

  static String trimEnd(String text) {
    int end = text.length();
    while (end > 0 && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }

  static String trim(String text) {
    return trimEnd(text).replaceFirst("^[" + SPACES + "]+", "");
  }

  /** Splits the text into lines, each of which keeps its line end. */
  static List<String> lines(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("(?<=\n)", 0));
  }

  static String lowerCase(String text) {
    return StringUtils.toLowerCase(text);
  }
}
