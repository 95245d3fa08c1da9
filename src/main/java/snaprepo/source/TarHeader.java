package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.OptionalLong;
import snaprepo.core.git.TreePath;

/** One 512-byte header of a tar, in any dialect. */
final class TarHeader {
  static final int SIZE = 512;

  private static final int CHECKSUM = 148;
  private static final byte[] USTAR = "ustar\0".getBytes(US_ASCII);

  private final byte[] block;

  TarHeader(byte[] block) {
    this.block = block;
  }

  /** Returns whether the bytes start with a header whose checksum is right. */
  static boolean isHeader(byte[] block) {
    if (block.length < SIZE) {
      return false;
    }
    long stated = octal(block, CHECKSUM, 8).orElse(0);
    // Some old tars summed signed bytes.
    return stated > 0 && (stated == checksum(block, 0xff) || stated == checksum(block, -1));
  }

  /** Sums the masked bytes of a header, with spaces in place of the checksum's own field. */
  private static int checksum(byte[] block, int mask) {
    int sum = 0;
    for (int i = 0; i < SIZE; i++) {
      sum += block[i] & mask;
    }
    for (int i = CHECKSUM; i < CHECKSUM + 8; i++) {
      sum += ' ' - (block[i] & mask);
    }
    return sum;
  }

  /** Returns whether the bytes start with a header, even a damaged one. */
  static boolean looksLikeHeader(byte[] block) {
    return isHeader(block) || (block.length >= SIZE && Arrays.equals(block, 257, 262, USTAR, 0, 5));
  }

  static boolean isEndMarker(byte[] block) {
    return block.length == SIZE && isZero(block);
  }

  static boolean isZero(byte[] bytes) {
    for (byte b : bytes) {
      if (b != 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the bytes of a field up to its first NUL. */
  static byte[] text(byte[] bytes, int offset, int length) {
    int end = offset;
    while (end < offset + length && bytes[end] != 0) {
      end++;
    }
    return Arrays.copyOfRange(bytes, offset, end);
  }

  char type() {
    return (char) (block[156] & 0xff);
  }

  byte[] name() {
    byte[] name = text(block, 0, 100);
    // GNU keeps other things where ustar has the first part of a long name.
    boolean hasPrefix = block[345] != 0 && Arrays.equals(block, 257, 263, USTAR, 0, USTAR.length);
    return hasPrefix
        ? (new TreePath(text(block, 345, 155)).latin1() + "/" + new String(name, ISO_8859_1))
            .getBytes(ISO_8859_1)
        : name;
  }

  byte[] linkTarget() {
    return text(block, 157, 100);
  }

  int permissions() throws IOException {
    return (int) number(100, 8) & 07777;
  }

  long size() throws IOException {
    return number(124, 12);
  }

  /** Returns the time, or 0 if it is before 1970 or unreadable, since that harms no content. */
  long time() {
    try {
      return number(136, 12);
    } catch (IOException e) {
      return 0;
    }
  }

  byte at(int offset) {
    return block[offset];
  }

  /** Reads a number that is not negative, in octal or in GNU's base 256. */
  long number(int offset, int length) throws IOException {
    if (block[offset] == (byte) 0x80) {
      return new BigInteger(1, block, offset + 1, length - 1)
          .min(BigInteger.ONE.shiftLeft(62))
          .longValue();
    }
    return octal(block, offset, length)
        .orElseThrow(() -> new IOException("a tar header has a bad number"));
  }

  /** Reads an octal number, if the field holds one. */
  private static OptionalLong octal(byte[] block, int offset, int length) {
    int at = offset;
    int end = offset + length;
    while (at < end && (block[at] == ' ' || (at == offset && block[at] == 0))) {
      at++;
    }
    long value = 0;
    for (; at < end && block[at] != 0 && block[at] != ' '; at++) {
      if (block[at] < '0' || block[at] > '7') {
        return OptionalLong.empty();
      }
      value = value * 8 + (block[at] - '0');
    }
    return OptionalLong.of(value);
  }
}
