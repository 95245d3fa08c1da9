package snaprepo.source;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.FileRange;
import snaprepo.core.TreePath;

/**
 * Reads a zip's central directory one record at a time.
 *
 * <p>The reader in commons-compress holds all records in memory, and silently stops at a damaged
 * one.
 */
final class ZipDirectory {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int END_64 = 0x06064b50;
  private static final int END_64_AND_LOCATOR_SIZE = 56 + 20;
  private static final int RECORD = 0x02014b50;
  private static final int RECORD_SIZE = 46;
  private static final long SEE_ZIP64 = 0xffffffffL;

  private final InputStream records;
  private final long count;
  private final long size;

  /** The length of a program or script in front of the zip. */
  private final long shift;

  private long recordsRead;
  private long bytesRead;

  ZipDirectory(FileChannel file) throws IOException {
    long end = findEnd(file);
    if (end < 0) {
      throw new EOFException();
    }
    ByteBuffer fields = read(file, end, END_SIZE);
    ByteBuffer wide =
        end < END_64_AND_LOCATOR_SIZE
            ? null
            : read(file, end - END_64_AND_LOCATOR_SIZE, END_64_AND_LOCATOR_SIZE);
    long offset;
    boolean split;
    if (wide != null && wide.getInt(0) == END_64 && wide.getInt(56) == LOCATOR_64) {
      end -= END_64_AND_LOCATOR_SIZE;
      split = wide.getInt(16) != 0;
      count = wide.getLong(32);
      size = wide.getLong(40);
      offset = wide.getLong(48);
    } else {
      split = fields.getShort(4) != 0;
      count = fields.getChar(10);
      size = Integer.toUnsignedLong(fields.getInt(12));
      offset = Integer.toUnsignedLong(fields.getInt(16));
    }
    if (split) {
      throw new IOException("it is one part of a split zip");
    }
    shift = end - size - offset;
    // A zip that was cut just after a zip stored in it would otherwise pass for the inner one.
    if (size < 0
        || offset < 0
        || shift < 0
        || (shift > 0 && ZipSource.matches(read(file, 0, 4).array()))) {
      throw new IOException("the zip directory is not where it should be");
    }
    records = new BufferedInputStream(new FileRange(file, end - size, size), 1 << 16);
  }

  /** Whether the file ends like a zip, as a self-extracting one does. */
  static boolean isPresent(Path path) {
    try (FileChannel file = FileChannel.open(path)) {
      return findEnd(file) >= 0;
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  /** The position of the end record, after which only its comment and zeros may follow; or -1. */
  private static long findEnd(FileChannel file) throws IOException {
    int length = (int) Math.min(file.size(), 1 << 17);
    long start = file.size() - length;
    ByteBuffer tail = read(file, start, length);
    int used = length;
    while (used > 0 && tail.get(used - 1) == 0) {
      used--;
    }
    for (int at = length - END_SIZE; at >= 0; at--) {
      int after = at + END_SIZE + tail.getChar(at + 20);
      if (tail.getInt(at) == END && after >= used && after <= length) {
        return start + at;
      }
    }
    return -1;
  }

  static ByteBuffer read(FileChannel file, long position, int length) throws IOException {
    if (position < 0) {
      throw new IOException("a zip offset is negative");
    }
    return read(new FileRange(file, position, length), length);
  }

  private static ByteBuffer read(InputStream in, int length) throws IOException {
    return ByteBuffer.wrap(TarSource.readExactly(in, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The number of entries that the zip states. */
  long count() {
    return count;
  }

  /** How much has been read, from 0 to 1. */
  double position() {
    return (double) bytesRead / size;
  }

  /** The next record; null after the last. */
  @Nullable ZipRecord next() throws IOException {
    if (bytesRead == size) {
      // Writers that know no zip64 let the count wrap around.
      if (recordsRead != count && (recordsRead & 0xffff) != count) {
        throw new IOException(
            "the zip directory lists " + recordsRead + " of " + count + " entries");
      }
      return null;
    }
    ByteBuffer fields = read(records, RECORD_SIZE);
    if (fields.getInt(0) != RECORD) {
      throw new IOException("the zip directory has a bad record");
    }
    TreePath name = new TreePath(read(records, fields.getChar(28)).array());
    Map<Integer, ByteBuffer> extras = extras(read(records, fields.getChar(30)));
    records.skipNBytes(fields.getChar(32));
    bytesRead += RECORD_SIZE + fields.getChar(28) + fields.getChar(30) + fields.getChar(32);
    recordsRead++;
    long fullSize = widen(fields.getInt(24), extras);
    long packedSize = widen(fields.getInt(20), extras);
    long offset = widen(fields.getInt(42), extras);
    return new ZipRecord(
        name,
        fields.get(5),
        fields.getChar(8),
        fields.getChar(10),
        fields.getInt(12),
        fields.getInt(16),
        packedSize,
        fullSize,
        fields.getInt(38),
        offset + shift,
        extras);
  }

  private static Map<Integer, ByteBuffer> extras(ByteBuffer all) {
    Map<Integer, ByteBuffer> extras = new HashMap<>();
    for (int at = 0;
        at + 4 <= all.limit() && at + 4 + all.getChar(at + 2) <= all.limit();
        at += 4 + all.getChar(at + 2)) {
      extras.put(
          (int) all.getChar(at),
          all.slice(at + 4, all.getChar(at + 2)).order(ByteOrder.LITTLE_ENDIAN));
    }
    return extras;
  }

  /** The field, or the next number of the zip64 extra field if it says so. */
  private static long widen(int field, Map<Integer, ByteBuffer> extras) throws IOException {
    long value = Integer.toUnsignedLong(field);
    ByteBuffer zip64 = extras.get(1);
    if (value == SEE_ZIP64 && zip64 != null && zip64.remaining() >= 8) {
      value = zip64.getLong();
    }
    if (value < 0) {
      throw new IOException("a zip size is negative");
    }
    return value;
  }
}
