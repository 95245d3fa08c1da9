package snaprepo.rules;

import java.io.IOException;
import java.io.OutputStream;
import snaprepo.core.io.Content;

/**
 * A stream that counts line ends and control characters, to tell text from binary as git does.
 *
 * <p>JGit's test looks only at the start of a file, and does not count control characters.
 */
public final class TextStats extends OutputStream {
  private long crlf;
  private long cr;
  private long lf;
  private long nul;
  private long printable;
  private long unprintable;
  private int last;

  public static TextStats of(Content content) throws IOException {
    TextStats stats = new TextStats();
    content.writeTo(stats);
    return stats;
  }

  @Override
  public void write(int value) {
    int b = value & 0xff;
    if ((b >= ' ' && b != 0x7f) || b == '\b' || b == '\t' || b == 0x1b || b == '\f') {
      printable++;
    } else if (b == '\r') {
      cr++;
    } else if (b == '\n') {
      lf++;
      if (last == '\r') {
        crlf++;
      }
    } else {
      unprintable++;
      if (b == 0) {
        nul++;
      }
    }
    last = b;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  /**
   * Says whether git takes the content for binary: it has a lone CR, a NUL, or more than one
   * control character for 128 printable ones. A DOS end-of-file mark at the end is not counted.
   */
  boolean isBinary() {
    return cr > crlf || nul > 0 || (printable >> 7) < unprintable - (last == 0x1a ? 1 : 0);
  }

  boolean hasCrlf() {
    return crlf > 0;
  }

  boolean hasLoneLf() {
    return lf > crlf;
  }

  public Endings endings() {
    if (!hasCrlf()) {
      return Endings.NO_CRLF;
    }
    return isBinary() ? Endings.BINARY : Endings.CRLF_TEXT;
  }

  /**
   * Classifies the first {@code length} bytes of the array. Most files have no CR, or an early NUL,
   * so those two cases are checked before anything is counted.
   */
  public static Endings endings(byte[] bytes, int length) {
    if (!holds(bytes, length, '\r')) {
      return Endings.NO_CRLF;
    } else if (holds(bytes, Math.min(length, 8000), 0)) {
      return Endings.BINARY;
    }
    TextStats stats = new TextStats();
    stats.write(bytes, 0, length);
    return stats.endings();
  }

  private static boolean holds(byte[] bytes, int length, int wanted) {
    for (int i = 0; i < length; i++) {
      if (bytes[i] == wanted) {
        return true;
      }
    }
    return false;
  }
}
