package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import snaprepo.source.compression.Lookahead;

/**
 * Walks through a cpio archive to check what bsdtar does not: the sums of {@code cpio -Hcrc}, and
 * what follows the end. Bsdtar stops there, so it would lose a second archive without a word.
 *
 * <p>The reader in commons-compress cannot do this, as it also expects a sum for a symbolic link,
 * which GNU cpio does not write.
 */
final class CpioCheck {
  private static final String TRAILER = "TRAILER!!!\0";
  private static final int LONGEST_HEADER = 116;
  private static final int BLOCK = 512;

  /**
   * The header of an entry, which is followed by its name and then by its data.
   *
   * @param alignment the multiple of bytes to which the name and the data are padded
   * @param sum the sum of the data's bytes, if the header has one
   */
  private record Header(int length, int alignment, int nameSize, long size, OptionalInt sum) {}

  private final Lookahead in;
  private final Archive.Entries entries;
  private final byte[] buffer = new byte[1 << 16];

  CpioCheck(Lookahead in, Archive.Entries entries) {
    this.in = in;
    this.entries = entries;
  }

  /** Reads the input to its end. */
  void run() throws IOException {
    while (true) {
      Header header = parse(in.peek(LONGEST_HEADER));
      in.skipNBytes(header.length());
      byte[] name = in.readNBytes(header.nameSize());
      if (new String(name, ISO_8859_1).startsWith(TRAILER)) {
        checkTail();
        return;
      }
      entries.begin(TarHeader.text(name, 0, name.length));
      skipToMultipleOf(header.alignment());
      if (header.sum().isEmpty()) {
        in.skipNBytes(header.size());
      } else if (sumOfNext(header.size()) != header.sum().getAsInt()) {
        throw new IOException("wrong cpio checksum");
      }
      skipToMultipleOf(header.alignment());
    }
  }

  private static Header parse(byte[] bytes) throws IOException {
    String text = new String(bytes, ISO_8859_1);
    OptionalInt noSum = OptionalInt.empty();
    if (text.startsWith("070701") || text.startsWith("070702")) {
      long size = number(text, 54, 8, 16);
      Entry.Kind kind = Entry.Kind.ofMode((int) number(text, 14, 8, 16));
      // Only regular files have a sum. Of a file's hard links, only the one with the data counts.
      boolean hasSum = text.startsWith("070702") && size > 0 && kind != Entry.Kind.LINK;
      OptionalInt sum = hasSum ? OptionalInt.of((int) number(text, 102, 8, 16)) : noSum;
      return new Header(110, 4, (int) number(text, 94, 8, 16), size, sum);
    } else if (text.startsWith("070707")) {
      return new Header(76, 1, (int) number(text, 59, 6, 8), number(text, 65, 11, 8), noSum);
    } else if (text.startsWith("070727")) {
      // This is afio's header for large files.
      return new Header(116, 1, (int) number(text, 86, 4, 16), number(text, 99, 16, 16), noSum);
    }
    // The oldest format has 16-bit words in its machine's byte order, the higher word first.
    ByteBuffer words = ByteBuffer.wrap(bytes);
    if (text.startsWith("\u00c7q")) {
      words.order(ByteOrder.LITTLE_ENDIAN);
    }
    if (bytes.length < 26 || words.getChar(0) != 070707) {
      throw new IOException("a cpio header is not where it should be");
    }
    long size = (long) words.getChar(22) << 16 | words.getChar(24);
    return new Header(26, 2, words.getChar(20), size, noSum);
  }

  private static long number(String header, int offset, int digits, int radix) throws IOException {
    try {
      return Long.parseLong(header, offset, offset + digits, radix);
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new IOException("a cpio header has a bad number", e);
    }
  }

  private int sumOfNext(long size) throws IOException {
    int sum = 0;
    for (long left = size; left > 0; ) {
      int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
      if (count < 0) {
        throw new EOFException();
      }
      for (int i = 0; i < count; i++) {
        sum += buffer[i] & 0xff;
      }
      left -= count;
    }
    return sum;
  }

  private void skipToMultipleOf(int alignment) throws IOException {
    in.readNBytes(buffer, 0, Math.floorMod(-in.position(), alignment));
  }

  private void checkTail() throws IOException {
    long blockEnd = in.position() + Math.floorMod(-in.position(), BLOCK);
    in.skipPadding();
    // Old writers fill the last block with whatever their buffer holds.
    if (in.position() < blockEnd && !Archives.startsArchive(in.peek(BLOCK))) {
      skipToMultipleOf(BLOCK);
      in.skipPadding();
    }
    entries.checkStrayBytes(in.peek(BLOCK));
    in.transferTo(OutputStream.nullOutputStream());
  }
}
