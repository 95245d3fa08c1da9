package snaprepo.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Map;
import snaprepo.core.git.TreePath;

/**
 * The local header, which stands before an entry's data and repeats its name.
 *
 * @param data where the data starts in the file
 */
record ZipHeader(TreePath rawName, int flags, Map<Integer, ByteBuffer> extras, long data) {
  static final String DISAGREES = "its header and the zip directory disagree";
  static final int SIGNATURE = 0x04034b50;
  static final int SIZE = 30;

  private static final int MASKED = 0x2000;

  /** This many more bytes cover the usual extra fields, which saves a second read. */
  private static final int SPARE = 64;

  static ZipHeader of(FileChannel file, ZipRecord record, ZipEnd end) throws IOException {
    long room = end.start() + end.size() - record.offset();
    long likely = Math.min(SIZE + record.rawName().bytes().length + SPARE, room);
    ByteBuffer fields = Fields.at(file, record.offset(), (int) Math.max(SIZE, likely));
    if (fields.getInt(0) != SIGNATURE) {
      throw new IOException(DISAGREES);
    }
    byte[] name = new byte[fields.getChar(26)];
    int length = SIZE + name.length + fields.getChar(28);
    if (length > fields.limit()) {
      fields = Fields.at(file, record.offset(), length);
    }
    fields.get(SIZE, name);
    ByteBuffer extras = fields.slice(SIZE + name.length, fields.getChar(28));
    return new ZipHeader(
        new TreePath(name),
        fields.getChar(6),
        ZipDirectory.extras(extras.order(ByteOrder.LITTLE_ENDIAN)),
        record.offset() + length);
  }

  /** Returns whether the first header says that even the directory is encrypted. */
  static boolean hidesDirectory(FileChannel file) throws IOException {
    ByteBuffer start = Fields.at(file, 0, 8);
    return start.getInt(0) == SIGNATURE && (start.getChar(6) & (MASKED | 1)) == (MASKED | 1);
  }
}
