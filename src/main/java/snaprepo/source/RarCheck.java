package snaprepo.source;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import snaprepo.core.Topic;
import snaprepo.source.compression.Lookahead;

/**
 * Walks through the blocks of a rar archive to check what bsdtar does not: that the end block is
 * there, and in RAR 5 the checksums of files that are stored uncompressed.
 */
final class RarCheck {
  // These are the types and flags of blocks in RAR 1.5 to 4.
  private static final int OLD_FILE = 0x74;
  private static final int OLD_SERVICE = 0x7a;
  private static final int OLD_END = 0x7b;
  private static final int OLD_HAS_DATA = 0x8000;
  private static final int OLD_IS_LARGE = 0x100;

  /** The version that a file needs if RAR 3 or later has compressed it. */
  private static final int NEEDS_RAR_3 = 29;

  // These are the same for RAR 5.
  private static final int FILE = 2;
  private static final int END = 5;
  private static final int HAS_EXTRA = 1;
  private static final int HAS_DATA = 2;
  private static final int FILE_HAS_TIME = 2;
  private static final int FILE_HAS_CRC = 4;
  private static final int METHOD = 0x380;
  private static final int LONGEST_HEADER = 2 << 20;

  private final Lookahead in;
  private final Archive.Entries entries;

  RarCheck(Lookahead in, Archive.Entries entries) {
    this.in = in;
    this.entries = entries;
  }

  /**
   * Checks an archive of RAR 1.5 to 4. A block starts with a checksum, its type, its flags and the
   * length of its header, which makes 7 bytes.
   */
  void version4() throws IOException {
    final int version = 17;
    final int highDataSize = 25;
    boolean promisesEnd = false;
    while (in.peek(1).length > 0) {
      ByteBuffer start = Fields.next(in, 7);
      int type = start.get(2);
      int flags = start.getChar(3);
      ByteBuffer rest = Fields.next(in, Math.max(0, start.getChar(5) - 7));
      if (type == OLD_END) {
        checkTail();
        return;
      }
      long size = (flags & OLD_HAS_DATA) == 0 ? 0 : Integer.toUnsignedLong(rest.getInt(0));
      if (type == OLD_FILE || type == OLD_SERVICE) {
        size = Integer.toUnsignedLong(rest.getInt(0));
        size += (flags & OLD_IS_LARGE) == 0 ? 0 : (long) rest.getInt(highDataSize) << 32;
        promisesEnd |= rest.get(version) >= NEEDS_RAR_3;
      }
      in.skipNBytes(size);
    }
    if (promisesEnd) {
      throw Unreadable.noEndMarker();
    }
    entries.warn(
        Topic.ARCHIVES_WITHOUT_AN_END,
        "it has no end block, so it is either from before RAR 3 or cut after a file; check that no"
            + " file is missing");
  }

  /** Checks an archive of RAR 5. A block starts with a checksum and the length of its header. */
  void version5() throws IOException {
    in.skipNBytes("Rar!\32\7\1\0".length());
    while (in.peek(1).length > 0) {
      in.skipNBytes(Integer.BYTES);
      int length = (int) Math.min(number(in), LONGEST_HEADER);
      InputStream header = new ByteArrayInputStream(Fields.readExactly(in, length));
      long type = number(header);
      long flags = number(header);
      if ((flags & HAS_EXTRA) != 0) {
        number(header);
      }
      long size = (flags & HAS_DATA) == 0 ? 0 : number(header);
      if (type == END) {
        checkTail();
        return;
      } else if (type == FILE && size > 0) {
        checkFile(header, size);
      } else {
        in.skipNBytes(size);
      }
    }
    throw Unreadable.noEndMarker();
  }

  /** Reads the rest of a file's header, and passes over its data. */
  private void checkFile(InputStream header, long size) throws IOException {
    long flags = number(header);
    number(header); // The size when unpacked.
    number(header); // The attributes.
    header.skipNBytes((flags & FILE_HAS_TIME) == 0 ? 0 : Integer.BYTES);
    boolean hasCrc = (flags & FILE_HAS_CRC) != 0;
    int stated = hasCrc ? Fields.next(header, Integer.BYTES).getInt() : 0;
    if (!hasCrc || (number(header) & METHOD) != 0) {
      in.skipNBytes(size);
      return;
    }
    number(header); // The system that made it.
    entries.begin(header.readNBytes((int) number(header)));
    CRC32 crc = new CRC32();
    new CheckedInputStream(in, crc).skipNBytes(size);
    if ((int) crc.getValue() != stated) {
      throw new IOException("wrong CRC checksum");
    }
  }

  /** Reads a number that has 7 bits in each byte, the lowest first. */
  private static long number(InputStream from) throws IOException {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = Fields.readExactly(from, 1)[0];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  private void checkTail() throws IOException {
    in.skipPadding();
    entries.checkStrayBytes(in.peek(TarHeader.SIZE));
  }
}
