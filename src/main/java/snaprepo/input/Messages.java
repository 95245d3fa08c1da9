package snaprepo.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.text.Text;

/** Reads and cleans commit and tag messages. */
public final class Messages {
  private Messages() {}

  /**
   * Decodes a text file as a sidecar is decoded, but without a warning; empty if it is no plain
   * text.
   */
  public static Optional<String> decode(byte[] file) {
    try {
      return Optional.of(new SidecarText("", file, warning -> {}).text());
    } catch (Failure isNoText) {
      return Optional.empty();
    }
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
