package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.OptionalLong;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.io.FileRange;
import snaprepo.source.compression.EndPadding;

/**
 * What the records at the end of a zip say about its directory.
 *
 * @param count the number of entries
 * @param start where the directory is in the file
 * @param size the length of the directory
 * @param shift the length of a program or script in front, if the zip's offsets leave that out
 * @param stray what follows the zip and is not padding
 */
record ZipEnd(long count, long start, long size, long shift, ByteBuffer comment, ByteBuffer stray) {
  private static final int END = 0x06054b50;
  private static final int END_SIZE = 22;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int LOCATOR_SIZE = 20;
  private static final int END_64 = 0x06064b50;
  private static final int END_64_SIZE = 56;
  private static final int SPLIT_MARK = 0x08074b50;

  /** How far from the end of the file a record is looked for. */
  private static final int REACH = 1 << 17;

  /** Returns whether the file ends like a zip, as a self-extracting one does. */
  static boolean isPresent(Path path) {
    try (FileChannel file = FileChannel.open(path)) {
      return find(file).isPresent();
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  static ZipEnd of(FileChannel file) throws IOException {
    OptionalLong end = find(file);
    if (end.isEmpty()) {
      throw Fields.at(file, 0, 4).getInt() == SPLIT_MARK ? Unreadable.split() : new EOFException();
    }
    ZipEnd found = at(file, end.getAsLong());
    // A zip that was cut just after a zip stored in it would otherwise pass for the inner one.
    // Four bytes in front are the mark of a writer that was ready to split it.
    boolean inner =
        found.shift > 4
            && (ZipSource.matches(Fields.at(file, 0, 4).array())
                || followsHeader(file, found.shift));
    if (inner && followsZip(file, found.shift)) {
      throw Unreadable.joined();
    } else if (inner || found.size < 0 || found.shift < 0 || found.shift > found.start) {
      throw new IOException("the zip directory is not where it should be");
    }
    return found;
  }

  private static boolean followsZip(FileChannel file, long offset) throws IOException {
    return offset >= END_SIZE && Fields.at(file, offset - END_SIZE, 4).getInt() == END;
  }

  /** Returns whether the data of an entry of another zip starts at this offset. */
  private static boolean followsHeader(FileChannel file, long offset) throws IOException {
    int length = (int) Math.max(0, Math.min(offset, REACH));
    ByteBuffer before = Fields.at(file, offset - length, length);
    for (int at = length - ZipHeader.SIZE; at >= 0; at--) {
      if (before.getInt(at) == ZipHeader.SIGNATURE
          && at + ZipHeader.SIZE + before.getChar(at + 26) + before.getChar(at + 28) == length) {
        return true;
      }
    }
    return false;
  }

  private static ZipEnd at(FileChannel file, long end) throws IOException {
    ByteBuffer fields = Fields.at(file, end, END_SIZE);
    long after = end + END_SIZE + fields.getChar(20);
    byte[] rest = Fields.at(file, after, (int) (file.size() - after)).array();
    ByteBuffer stray = ByteBuffer.wrap(EndPadding.start(rest) == 0 ? new byte[0] : rest);
    ByteBuffer comment = Fields.at(file, end + END_SIZE, fields.getChar(20));
    OptionalLong end64 = find64(file, end);
    if (end64.isPresent()) {
      return fromZip64(file, end64.getAsLong(), comment, stray);
    } else if (fields.getShort(4) != 0) {
      throw Unreadable.split();
    }
    long size = Integer.toUnsignedLong(fields.getInt(12));
    long statedStart = Integer.toUnsignedLong(fields.getInt(16));
    long start = end - size;
    return new ZipEnd(fields.getChar(10), start, size, start - statedStart, comment, stray);
  }

  private static ZipEnd fromZip64(FileChannel file, long end, ByteBuffer comment, ByteBuffer stray)
      throws IOException {
    ByteBuffer fields = Fields.at(file, end, END_64_SIZE);
    if (fields.getInt(16) != 0) {
      throw Unreadable.split();
    }
    long size = fields.getLong(40);
    long statedStart = fields.getLong(48);
    long start = end - size;
    return new ZipEnd(fields.getLong(32), start, size, start - statedStart, comment, stray);
  }

  /** Returns the offset of the end record, if there is one. */
  private static OptionalLong find(FileChannel file) throws IOException {
    int length = (int) Math.min(file.size(), REACH);
    long start = file.size() - length;
    byte[] bytes = Fields.readExactly(new FileRange(file, start, length), length);
    ByteBuffer tail = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int used = EndPadding.start(bytes);
    OptionalLong beforeStrayBytes = OptionalLong.empty();
    for (int at = length - END_SIZE; at >= 0; at--) {
      int after = at + END_SIZE + tail.getChar(at + 20);
      if (tail.getInt(at) == END && after <= length) {
        if (after >= used) {
          return OptionalLong.of(start + at);
        } else if (beforeStrayBytes.isEmpty() && isOutermost(file, start + at)) {
          beforeStrayBytes = OptionalLong.of(start + at);
        }
      }
    }
    return beforeStrayBytes;
  }

  /**
   * Returns whether an end record that has more bytes after it is the file's own, and not that of a
   * zip stored in some damaged archive. Much may follow a self-extracting zip, which can be signed,
   * but only little may follow another zip with something in front.
   */
  private static boolean isOutermost(FileChannel file, long end) throws IOException {
    try {
      ZipEnd found = at(file, end);
      boolean credible =
          found.shift == 0
              || ((found.stray.limit() < 256 || Archives.isProgram(Fields.at(file, 0, 4).array()))
                  && !followsHeader(file, found.shift));
      return credible
          && found.size > 0
          && Fields.at(file, found.start, 4).getInt() == ZipDirectory.RECORD;
    } catch (IOException notAnEndRecord) {
      return false;
    }
  }

  /**
   * Returns the offset of zip64's end record, if there is one. It is searched for, because its
   * stated offset may be shifted and its length varies.
   */
  private static OptionalLong find64(FileChannel file, long end) throws IOException {
    long locator = end - LOCATOR_SIZE;
    if (locator < END_64_SIZE || Fields.at(file, locator, 4).getInt() != LOCATOR_64) {
      return OptionalLong.empty();
    }
    int length = (int) Math.min(locator, Limits.HEADER_SIZE);
    ByteBuffer before = Fields.at(file, locator - length, length);
    for (int at = length - END_64_SIZE; at >= 0; at--) {
      // The record's length counts from after that field. Some writers get it wrong for a record
      // of the usual size, so there it is not checked.
      if (before.getInt(at) == END_64
          && (at == length - END_64_SIZE || before.getLong(at + 4) == length - at - 12)) {
        return OptionalLong.of(locator - length + at);
      }
    }
    return OptionalLong.empty();
  }
}
