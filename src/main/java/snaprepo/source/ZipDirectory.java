package snaprepo.source;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.FileRange;

/**
 * Reads a zip's central directory one record at a time.
 *
 * <p>The reader in commons-compress holds all records in memory, and silently stops at a damaged
 * one.
 */
final class ZipDirectory {
  static final int RECORD = 0x02014b50;

  private static final int RECORD_SIZE = 46;
  private static final int DIGITAL_SIGNATURE = 0x05054b50;
  private static final long SEE_ZIP64 = 0xffffffffL;

  private final InputStream records;
  private final ZipEnd end;
  private long recordsRead;
  private long bytesRead;

  ZipDirectory(FileChannel file, ZipEnd end) {
    this.end = end;
    records = new BufferedInputStream(new FileRange(file, end.start(), end.size()), 1 << 16);
  }

  /** Returns how much of the directory has been read, from 0 to 1. */
  double position() {
    return (double) bytesRead / end.size();
  }

  /** Returns the next record, or null after the last. */
  @Nullable ZipRecord next() throws IOException {
    records.mark(4);
    if (bytesRead == end.size() || Fields.next(records, 4).getInt() == DIGITAL_SIGNATURE) {
      // Writers that know no zip64 let the count wrap around.
      if (recordsRead != end.count() && (recordsRead & 0xffff) != end.count()) {
        throw new IOException(
            "the zip directory lists " + recordsRead + " of " + end.count() + " entries");
      }
      return null;
    }
    records.reset();
    ByteBuffer fields = Fields.next(records, RECORD_SIZE);
    if (fields.getInt(0) != RECORD) {
      throw new IOException("the zip directory has a bad record");
    }
    TreePath name = new TreePath(Fields.next(records, fields.getChar(28)).array());
    Map<Integer, ByteBuffer> extras = extras(Fields.next(records, fields.getChar(30)));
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
        offset + end.shift(),
        extras,
        fields.getChar(32) > 0);
  }

  /** Returns the extra fields of a record or a local header, by id. */
  static Map<Integer, ByteBuffer> extras(ByteBuffer all) {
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

  /**
   * Returns the value of a 32-bit field. If all its bits are set, the value is the next number in
   * the zip64 extra field.
   */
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
