package snaprepo.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Optional;
import snaprepo.core.Listener;
import snaprepo.core.text.Text;

/** Reads and cleans commit and tag messages. */
public final class Messages {
  private Messages() {}

  /** Returns the encoding in which a file is read as a sidecar; empty if it is no plain text. */
  public static Optional<Charset> charsetOf(byte[] file) {
    return Optional.ofNullable(SidecarText.charsetOf(file));
  }

  /**
   * Cleans whitespace as git does: none at the ends of lines, no blank lines at either end or two
   * in a row, and a line end after the last line. The result is empty if nothing is left.
   */
  public static String clean(String message) {
    StringBuilder out = new StringBuilder();
    boolean gap = false;
    for (String line : Text.unicode(message).lines().toList()) {
      int end = line.length();
      while (end > 0 && (line.charAt(end - 1) == ' ' || line.charAt(end - 1) == '\t')) {
        end--;
      }
      if (end > 0) {
        out.append(gap && !out.isEmpty() ? "\n" : "").append(line, 0, end).append('\n');
      }
      gap = end == 0;
    }
    return out.toString();
  }

  /** Reads and cleans a message from a file, which may be saved in any way that a sidecar may. */
  public static String read(String name, InputStream file, Listener listener) throws IOException {
    return clean(SidecarText.read(name, file, listener).text());
  }
}
