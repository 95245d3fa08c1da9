package snaprepo.core.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Text that may not be valid UTF-8, and how to show it.
 *
 * <p>Arguments and names are bytes. Where one must be a {@code String}, each byte that is not part
 * of valid UTF-8 stands as the lone surrogate U+DC00 plus that byte, so that nothing is lost.
 */
public final class Text {
  private static final int RAW_BYTE = 0xDC00;

  private Text() {}

  /** Decodes UTF-8 such that {@link #encode} gives the same bytes back. */
  public static String decode(byte[] bytes) {
    String plain = new String(bytes, UTF_8);
    if (plain.indexOf('\uFFFD') < 0) {
      return plain;
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (RAW_BYTE + (in.get() & 0xff)));
    }
    return out.flip().toString();
  }

  public static byte[] encode(String text) {
    if (!hasRawBytes(text)) {
      return text.getBytes(UTF_8);
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int start = 0;
    for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      if (isRawByte(text.codePointAt(at))) {
        out.writeBytes(text.substring(start, at).getBytes(UTF_8));
        out.write(text.charAt(at));
        start = at + 1;
      }
    }
    out.writeBytes(text.substring(start).getBytes(UTF_8));
    return out.toByteArray();
  }

  /** Decodes the bytes, or returns null if they are not valid in that encoding. */
  public static @Nullable String decodeStrictly(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  public static boolean isAscii(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        return false;
      }
    }
    return true;
  }

  public static boolean isUtf8(byte[] bytes) {
    return isAscii(bytes) || decodeStrictly(bytes, UTF_8) != null;
  }

  public static boolean hasRawBytes(String text) {
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      if (isRawByte(text.codePointAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Makes valid Unicode, as tags, messages and JSON need, by reading raw bytes as Latin-1. */
  public static String unicode(String text) {
    StringBuilder out = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      out.appendCodePoint(isRawByte(c) ? c - RAW_BYTE : c);
    }
    return out.toString();
  }

  /** Escapes what a terminal would act on, and bytes that are not text. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (c == '\n') {
        out.append("\\n");
      } else if (c == '\t') {
        out.append("\\t");
      } else if (isRawByte(c) || c < ' ' || c == 0x7f) {
        out.append("\\x").append(HexFormat.of().toHexDigits((byte) c));
      } else if (Character.isISOControl(c)
          || (c >= 0x2028 && c <= 0x202e)
          || (c >= 0x2066 && c <= 0x2069)) {
        out.append("\\u").append(HexFormat.of().toHexDigits((char) c));
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  /** Removes the spaces at both ends, including unbreakable and invisible ones. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (end > start && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || "\u200b\u200e\u200f\ufeff".indexOf(c) >= 0;
  }

  /** Returns the parts between the separators, empty ones included. */
  public static List<String> split(String text, char separator) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    for (int end; (end = text.indexOf(separator, start)) >= 0; start = end + 1) {
      parts.add(text.substring(start, end));
    }
    parts.add(text.substring(start));
    return parts;
  }

  /** Breaks the text at spaces into lines of that width, and indents all but the first. */
  public static String wrap(String text, int width, String indent) {
    StringBuilder out = new StringBuilder();
    int used = 0;
    for (String word : split(text, ' ')) {
      if (used > 0) {
        boolean fits = used + 1 + word.length() <= width;
        out.append(fits ? " " : "\n" + indent);
        used = fits ? used + 1 : 0;
      }
      out.append(word);
      used += word.length();
    }
    return out.toString();
  }

  /** Writes a number with its noun, as in "1 file" and "1,024 files". */
  public static String count(long number, String noun) {
    StringBuilder digits = new StringBuilder(Long.toString(number));
    for (int i = digits.length() - 3; i > 0; i -= 3) {
      digits.insert(i, ',');
    }
    return digits + " " + noun + (number == 1 ? "" : "s");
  }

  /** Names the first of several things, as in "a and 3 others". */
  public static String firstOf(List<String> names) {
    return names.get(0) + (names.size() == 1 ? "" : " and " + count(names.size() - 1, "other"));
  }

  /** Lists at most that many items, as in "a, b and 3 more". */
  public static String some(Collection<?> items, int most) {
    String shown =
        items.stream().limit(most).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > most ? shown + " and " + (items.size() - most) + " more" : shown;
  }

  /** Writes a size for people, as in "12 bytes" and "3.4 MiB". */
  public static String size(long bytes) {
    if (bytes < 1024) {
      return count(bytes, "byte");
    }
    int power = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
    long tenths = Math.round(10.0 * bytes / (1L << (10 * power)));
    return tenths / 10
        + (tenths % 10 == 0 ? "" : "." + tenths % 10)
        + " "
        + "KMGTPE".charAt(power - 1)
        + "iB";
  }

  private static boolean isRawByte(int c) {
    return c >= RAW_BYTE + 0x80 && c <= RAW_BYTE + 0xff;
  }
}
