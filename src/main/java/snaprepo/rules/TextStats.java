package snaprepo.rules;

import java.io.IOException;
import java.io.OutputStream;
import snaprepo.core.io.Content;

/**
 * Counts what is written to it as git does to tell text from binary.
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
      crlf += last == '\r' ? 1 : 0;
    } else {
      unprintable++;
      nul += b == 0 ? 1 : 0;
    }
    last = b;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }

  /** A DOS end-of-file mark does not count against a file. */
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
    return !hasCrlf() ? Endings.NO_CRLF : isBinary() ? Endings.BINARY : Endings.CRLF_TEXT;
  }

  /** Most files have no CR, or show at once that they are binary, and need no counting. */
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
