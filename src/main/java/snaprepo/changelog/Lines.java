package snaprepo.changelog;

import java.nio.charset.Charset;
import java.util.BitSet;
import java.util.regex.Pattern;

/**
 * The lines of a text file. A line is decoded only when it is asked for, so that a large file takes
 * little more memory than its bytes.
 */
final class Lines {
  /** The most characters of a line that are decoded, which is more than a message can hold. */
  private static final int LONGEST = 128 * 1024;

  private static final Pattern FENCE = Pattern.compile("\\s*+(?:```++[^`]*+|~~~[a-z]*+)");
  private static final Signs TICK = new Signs("`");
  private static final Signs TILDE = new Signs("~");
  private static final Signs FENCE_SIGNS = new Signs("`~");

  private final byte[] bytes;
  private final Charset charset;

  /** The bytes that an ASCII character takes, and which of them holds its code. */
  private final int width;

  private final int codeByte;

  /** The bounds of the text. These and all other positions count in units of {@link #width}. */
  private final int first;

  private final int length;

  /** The positions that lie in a Markdown code block, with its fences. */
  private final BitSet code = new BitSet();

  /** Wraps a file. The charset must name its byte order, as UTF-16LE does. */
  Lines(byte[] bytes, Charset charset) {
    this.bytes = bytes;
    this.charset = charset;
    byte[] sample = "\n".getBytes(charset);
    width = sample.length;
    codeByte = sample[0] == 0 ? width - 1 : 0;
    // DOS programs end a file with Ctrl-Z.
    int units = bytes.length / width;
    length = units > 0 && ascii(units - 1) == 0x1a ? units - 1 : units;
    int byteOrderMark = width == 1 ? 3 : 1;
    int start = 0;
    while (start + byteOrderMark <= length
        && decode(start, start + byteOrderMark).equals("\uFEFF")) {
      start += byteOrderMark;
    }
    first = start;
    findCodeBlocks();
  }

  /** One line without its line end. Beyond either end of the file there are blank ones. */
  final class Line {
    final int start;
    final int end;
    final String text;

    private Line(int start, int end) {
      this.start = start;
      this.end = end;
      this.text = start < end ? decode(start, Math.min(end, start + LONGEST)) : "";
    }

    boolean exists() {
      return start >= first && start < length;
    }

    boolean isBlank() {
      return text.isBlank();
    }

    boolean isCode() {
      return exists() && code.get(start);
    }

    Line below() {
      return around(start < first ? first : after(end));
    }

    Line above() {
      if (start <= first) {
        return new Line(-1, -1);
      }
      return around(start - (isCrLf(start - 2) ? 2 : 1));
    }
  }

  int length() {
    return length;
  }

  /** Returns the line that holds a position. */
  Line around(int position) {
    if (position > length) {
      return new Line(length + 1, length + 1);
    }
    int start = position;
    while (start > first && !isLineEnd(ascii(start - 1))) {
      start--;
    }
    int end = position;
    while (end < length && !isLineEnd(ascii(end))) {
      end++;
    }
    return new Line(start, end);
  }

  /** Returns the character at a position if it is in ASCII, and else a negative number. */
  int ascii(int position) {
    if (width == 1) {
      return bytes[position];
    }
    for (int i = 0; i < width; i++) {
      if (i != codeByte && bytes[position * width + i] != 0) {
        return -1;
      }
    }
    return bytes[position * width + codeByte];
  }

  /** Finds the next of some ASCII characters, or else the end of the file. */
  int find(int from, Signs signs) {
    // This loop sees every byte of the file, so it looks at nothing else until one matches.
    byte[] all = bytes;
    boolean[] isWanted = signs.table;
    int step = width;
    int end = length * step;
    for (int at = from * step + codeByte; at < end; at += step) {
      if (isWanted[all[at] & 0xff] && ascii(at / step) >= 0) {
        return at / step;
      }
    }
    return length;
  }

  /** A set of ASCII characters to search for. */
  static final class Signs {
    private final boolean[] table = new boolean[256];

    Signs(String characters) {
      characters.chars().forEach(c -> table[c] = true);
    }
  }

  String decode(int start, int end) {
    return new String(bytes, start * width, (end - start) * width, charset);
  }

  private int after(int lineEnd) {
    return lineEnd + (isCrLf(lineEnd) ? 2 : 1);
  }

  private boolean isCrLf(int at) {
    return at >= first && at + 1 < length && ascii(at) == '\r' && ascii(at + 1) == '\n';
  }

  private static boolean isLineEnd(int c) {
    return c == '\n' || c == '\r';
  }

  /** Marks the code blocks. A fence that the next one does not close is ordinary text. */
  private void findCodeBlocks() {
    for (int at = nextFence(first, FENCE_SIGNS); at < length; ) {
      Line last = around(at);
      boolean isUnderline = last.text.strip().equals("~~~") && !last.above().isBlank();
      if (FENCE.matcher(last.text).matches() && !isUnderline) {
        int closing = nextFence(last.end, ascii(at) == '`' ? TICK : TILDE);
        if (closing < length && around(closing).text.strip().endsWith(decode(at, at + 3))) {
          code.set(last.start, closing + 1);
          last = around(closing);
        }
      }
      at = nextFence(last.end, FENCE_SIGNS);
    }
  }

  /** Finds three equal signs at the start of a line's text, or else the end of the file. */
  private int nextFence(int from, Signs signs) {
    for (int at = find(from, signs); at + 2 < length; at = find(at + 1, signs)) {
      int c = ascii(at);
      if (ascii(at + 1) == c && ascii(at + 2) == c) {
        int before = at - 1;
        while (before >= first && (ascii(before) == ' ' || ascii(before) == '\t')) {
          before--;
        }
        if (before < first || isLineEnd(ascii(before))) {
          return at;
        }
      }
    }
    return length;
  }
}
