package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import snaprepo.core.Failure;
import snaprepo.core.FileRange;
import snaprepo.core.Limits;
import snaprepo.source.compression.Padding;

/**
 * What the records at the end of a zip say about its directory.
 *
 * @param start where the directory is in the file
 * @param shift the length of a program or script in front, if the zip's offsets leave that out
 * @param stray what follows the zip and is not padding
 */
record ZipEnd(long count, long start, long size, long shift, ByteBuffer stray) {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int LOCATOR_SIZE = 20;
  private static final int END_64 = 0x06064b50;
  private static final int END_64_SIZE = 56;
  private static final int SPLIT_MARK = 0x08074b50;

  /** How far from the end of the file a record is looked for. */
  private static final int REACH = 1 << 17;

  /** Whether the file ends like a zip, as a self-extracting one does. */
  static boolean isPresent(Path path) {
    try (FileChannel file = FileChannel.open(path)) {
      return find(file) >= 0;
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  static ZipEnd of(FileChannel file) throws IOException {
    long end = find(file);
    if (end < 0) {
      throw read(file, 0, 4).getInt() == SPLIT_MARK ? Unreadable.split() : new EOFException();
    }
    ZipEnd found = at(file, end);
    // A zip that was cut just after a zip stored in it would otherwise pass for the inner one.
    // Four bytes in front are the mark of a writer that was ready to split it.
    boolean inner =
        found.shift > 4
            && (ZipSource.matches(read(file, 0, 4).array()) || followsHeader(file, found.shift));
    if (inner && followsZip(file, found.shift)) {
      throw Unreadable.joined();
    } else if (inner || found.size < 0 || found.shift < 0 || found.shift > found.start) {
      throw new IOException("the zip directory is not where it should be");
    }
    return found;
  }

  private static boolean followsZip(FileChannel file, long offset) throws IOException {
    return offset >= END_SIZE && read(file, offset - END_SIZE, 4).getInt() == END;
  }

  /** Whether the data of an entry of another zip starts here. */
  private static boolean followsHeader(FileChannel file, long offset) throws IOException {
    int length = (int) Math.max(0, Math.min(offset, REACH));
    ByteBuffer before = read(file, offset - length, length);
    for (int at = length - ZipHeader.SIZE; at >= 0; at--) {
      if (before.getInt(at) == ZipHeader.SIGNATURE
          && at + ZipHeader.SIZE + before.getChar(at + 26) + before.getChar(at + 28) == length) {
        return true;
      }
    }
    return false;
  }

  private static ZipEnd at(FileChannel file, long end) throws IOException {
    ByteBuffer fields = read(file, end, END_SIZE);
    long after = end + END_SIZE + fields.getChar(20);
    byte[] rest = read(file, after, (int) (file.size() - after)).array();
    ByteBuffer stray = ByteBuffer.wrap(Padding.start(rest) == 0 ? new byte[0] : rest);
    long end64 = find64(file, end);
    ByteBuffer wide = end64 < 0 ? null : read(file, end64, END_64_SIZE);
    if (wide == null ? fields.getShort(4) != 0 : wide.getInt(16) != 0) {
      throw Unreadable.split();
    }
    long count = wide == null ? fields.getChar(10) : wide.getLong(32);
    long size = wide == null ? Integer.toUnsignedLong(fields.getInt(12)) : wide.getLong(40);
    long offset = wide == null ? Integer.toUnsignedLong(fields.getInt(16)) : wide.getLong(48);
    long start = (wide == null ? end : end64) - size;
    return new ZipEnd(count, start, size, start - offset, stray);
  }

  static byte[] bytes(ByteBuffer read) {
    byte[] bytes = new byte[read.capacity()];
    read.duplicate().clear().get(bytes);
    return bytes;
  }

  /** The position of the end record, or -1. */
  private static long find(FileChannel file) throws IOException {
    int length = (int) Math.min(file.size(), REACH);
    long start = file.size() - length;
    ByteBuffer tail = read(file, start, length);
    int used = Padding.start(bytes(tail));
    long beforeStrayBytes = -1;
    for (int at = length - END_SIZE; at >= 0; at--) {
      int after = at + END_SIZE + tail.getChar(at + 20);
      if (tail.getInt(at) == END && after <= length) {
        if (after >= used) {
          return start + at;
        } else if (beforeStrayBytes < 0 && isOutermost(file, start + at)) {
          beforeStrayBytes = start + at;
        }
      }
    }
    return beforeStrayBytes;
  }

  /**
   * Whether an end record with more after it is the file's own, and not that of a zip stored in
   * some damaged archive. A signature follows a program's zip; after another there is little.
   */
  private static boolean isOutermost(FileChannel file, long end) throws IOException {
    try {
      ZipEnd found = at(file, end);
      boolean credible =
          found.shift == 0
              || ((found.stray.limit() < 256 || Archives.isProgram(read(file, 0, 4).array()))
                  && !followsHeader(file, found.shift));
      return credible
          && found.size > 0
          && read(file, found.start, 4).getInt() == ZipDirectory.RECORD;
    } catch (IOException notAnEndRecord) {
      return false;
    }
  }

  /** The position of zip64's end record, or -1. It may have grown, and its offset be shifted. */
  private static long find64(FileChannel file, long end) throws IOException {
    long locator = end - LOCATOR_SIZE;
    if (locator < END_64_SIZE || read(file, locator, 4).getInt() != LOCATOR_64) {
      return -1;
    }
    int length = (int) Math.min(locator, Limits.HEADER_SIZE);
    ByteBuffer before = read(file, locator - length, length);
    for (int at = length - END_64_SIZE; at >= 0; at--) {
      // Its own length counts from after that field. Some writers get it wrong in the usual case.
      if (before.getInt(at) == END_64
          && (at == length - END_64_SIZE || before.getLong(at + 4) == length - at - 12)) {
        return locator - length + at;
      }
    }
    return -1;
  }

  /** Little-endian fields. */
  static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    if (position < 0) {
      throw new IOException("a zip offset is negative");
    }
    return ByteBuffer.wrap(TarInput.readExactly(new FileRange(file, position, length), length))
        .order(ByteOrder.LITTLE_ENDIAN);
  }
}
