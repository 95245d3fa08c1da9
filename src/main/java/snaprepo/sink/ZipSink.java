package snaprepo.sink;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.io.output.CountingOutputStream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.text.Text;

/**
 * Writes a zip with the entries and modes that {@code git archive} gives.
 *
 * <p>The records are written here because commons-compress flags all names as UTF-8 or none, and
 * passes times through the local zone, which lacks an hour each spring. The JDK writes no modes.
 */
final class ZipSink implements Sink {
  private static final int LOCAL_HEADER = 0x04034b50;
  private static final int DESCRIPTOR = 0x08074b50;
  private static final int RECORD = 0x02014b50;
  private static final int END_64 = 0x06064b50;
  private static final int LOCATOR_64 = 0x07064b50;
  private static final int END = 0x06054b50;

  private static final int HAS_DESCRIPTOR = 0x8;
  private static final int UTF_8_NAME = 0x800;
  private static final int MADE_ON_UNIX = 3 << 8;
  private static final int DOS_FOLDER = 0x10;
  private static final int VERSION_STORED = 10;
  private static final int VERSION_DEFLATED = 20;
  private static final int VERSION_64 = 45;

  private static final char ZIP64 = 1;
  private static final char UNIX_TIME = 0x5455;

  /**
   * The id of an empty extra field that tells snaprepo to take the name's bytes as they are, and
   * not as CP437.
   */
  private static final char RAW_NAME = 0x7273;

  private static final long SEE_ZIP64 = 0xffffffffL;

  /**
   * The size from which an entry gets 64-bit fields. It is a little below 4 GiB, because deflating
   * can enlarge a file and the header is written first.
   */
  private static final long WIDE_SIZE = SEE_ZIP64 - (16 << 20);

  private static final LocalDateTime FIRST_DOS_TIME = LocalDateTime.of(1980, 1, 1, 0, 0, 2);
  private static final LocalDateTime LAST_DOS_TIME = LocalDateTime.of(2097, 1, 1, 0, 0);

  private final CountingOutputStream out;
  private final ByteArrayOutputStream directory = new ByteArrayOutputStream();
  private final Stamp stamp;
  private final int dosTime;
  private final int level;
  private final Deflater deflater;
  private long count;

  ZipSink(OutputStream out, Stamp stamp, int level) {
    this.out = new CountingOutputStream(new BufferedOutputStream(out, 1 << 16));
    this.stamp = stamp;
    this.dosTime = dosTime(LocalDateTime.ofInstant(stamp.time(), ZoneOffset.UTC));
    this.level = level;
    this.deflater = new Deflater(level, true);
  }

  /** Encodes a time in the DOS format, or the nearest time within that format's range. */
  private static int dosTime(LocalDateTime utc) {
    LocalDateTime time = utc;
    if (utc.isBefore(FIRST_DOS_TIME)) {
      time = FIRST_DOS_TIME;
    } else if (utc.isAfter(LAST_DOS_TIME)) {
      time = LAST_DOS_TIME;
    }
    return (time.getYear() - 1980) << 25
        | time.getMonthValue() << 21
        | time.getDayOfMonth() << 16
        | time.getHour() << 11
        | time.getMinute() << 5
        | time.getSecond() / 2;
  }

  @Override
  public void add(TreePath path, FileMode mode, Content content) throws IOException {
    byte[] name = (path.latin1() + (Sink.isFolder(mode) ? "/" : "")).getBytes(ISO_8859_1);
    if (name.length > Character.MAX_VALUE) {
      throw new IOException("a zip cannot hold a path of " + Text.count(name.length, "byte"));
    }
    long size = content.size();
    boolean stored = level == 0 || size == 0 || mode.equals(FileMode.SYMLINK);
    Member member = new Member(name, size, stored, out.getByteCount());
    CRC32 crc = new CRC32();
    long packed = size;
    if (stored) {
      content.writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
      writeHeader(member, crc, size);
      content.writeTo(out);
    } else {
      writeHeader(member, crc, 0);
      deflater.reset();
      DeflaterOutputStream deflating = new DeflaterOutputStream(out, deflater, 8 << 10);
      content.writeTo(new CheckedOutputStream(deflating, crc));
      deflating.finish();
      packed = deflater.getBytesWritten();
      ByteBuffer fields = fields(24).putInt(DESCRIPTOR).putInt((int) crc.getValue());
      write(
          member.isLarge()
              ? fields.putLong(packed).putLong(size)
              : fields.putInt((int) packed).putInt((int) size),
          out);
    }
    writeRecord(member, mode, crc, packed);
    count++;
  }

  /** What is known of an entry before it is written. */
  private static final class Member {
    final byte[] name;
    final long size;
    final boolean stored;
    final long offset;

    Member(byte[] name, long size, boolean stored, long offset) {
      this.name = name;
      this.size = size;
      this.stored = stored;
      this.offset = offset;
    }

    boolean isLarge() {
      return size >= WIDE_SIZE;
    }

    boolean needsZip64() {
      return isLarge() || offset >= SEE_ZIP64;
    }
  }

  /**
   * Writes the local header, which precedes an entry's data. A deflated entry has zeros for its
   * checksum and sizes here, and the real numbers follow its data.
   */
  private void writeHeader(Member member, CRC32 crc, long size) throws IOException {
    ByteBuffer extras = member.isLarge() ? extras(member, size, size) : extras(member);
    ByteBuffer fields = fields(30).putInt(LOCAL_HEADER);
    putShared(fields, member, crc);
    int stated = (int) (member.isLarge() ? SEE_ZIP64 : size);
    fields.putInt(stated).putInt(stated);
    write(fields.putChar((char) member.name.length).putChar((char) extras.position()), out);
    out.write(member.name);
    write(extras, out);
  }

  /** Adds an entry's record to the central directory, which is written when the zip is closed. */
  private void writeRecord(Member member, FileMode mode, CRC32 crc, long packed)
      throws IOException {
    boolean wide = member.needsZip64();
    ByteBuffer extras = wide ? extras(member, member.size, packed, member.offset) : extras(member);
    int unixMode = unixMode(member, mode);
    ByteBuffer fields = fields(46).putInt(RECORD);
    fields.putChar(
        (char) ((unixMode == 0 ? 0 : MADE_ON_UNIX) | (wide ? VERSION_64 : VERSION_DEFLATED)));
    putShared(fields, member, crc);
    fields.putInt((int) (wide ? SEE_ZIP64 : packed)).putInt((int) (wide ? SEE_ZIP64 : member.size));
    fields.putChar((char) member.name.length).putChar((char) extras.position());
    // The six zero bytes say that the entry has no comment, is on the first disk, and is not marked
    // as text.
    fields.put(new byte[6]).putInt(unixMode << 16 | (Sink.isFolder(mode) ? DOS_FOLDER : 0));
    write(fields.putInt((int) (wide ? SEE_ZIP64 : member.offset)), directory);
    directory.write(member.name);
    write(extras, directory);
  }

  /**
   * Returns an entry's Unix mode, or 0 for none. As in git, plain files and folders have none. A
   * name with a backslash gets one, since readers take that for a separator in an entry that is not
   * from Unix.
   */
  private static int unixMode(Member member, FileMode mode) {
    if (mode.equals(FileMode.SYMLINK)) {
      return 0120777;
    } else if (mode.equals(FileMode.EXECUTABLE_FILE)
        || new String(member.name, ISO_8859_1).contains("\\")) {
      return Sink.isFolder(mode) ? 040755 : mode.getBits();
    }
    return 0;
  }

  /**
   * Puts the fields that the local header and the directory's record share, from the version to the
   * checksum.
   */
  private void putShared(ByteBuffer fields, Member member, CRC32 crc) {
    int version = member.stored ? VERSION_STORED : VERSION_DEFLATED;
    int flags = (member.stored ? 0 : HAS_DESCRIPTOR) | (Text.isUtf8(member.name) ? UTF_8_NAME : 0);
    fields.putChar((char) (member.needsZip64() ? VERSION_64 : version)).putChar((char) flags);
    fields.putChar((char) (member.stored ? 0 : Deflater.DEFLATED));
    fields.putInt(dosTime).putInt((int) crc.getValue());
  }

  /** Returns an entry's extra fields: any 64-bit numbers, the time, and the mark of a raw name. */
  private ByteBuffer extras(Member member, long... zip64) {
    ByteBuffer extras = fields(41);
    if (zip64.length > 0) {
      extras.putChar(ZIP64).putChar((char) (zip64.length * Long.BYTES));
      for (long number : zip64) {
        extras.putLong(number);
      }
    }
    extras.putChar(UNIX_TIME).putChar((char) 5).put((byte) 1);
    extras.putInt((int) stamp.time().getEpochSecond());
    return Text.isUtf8(member.name) ? extras : extras.putChar(RAW_NAME).putChar((char) 0);
  }

  @Override
  public void close() throws IOException {
    try (out) {
      long start = out.getByteCount();
      long size = directory.size();
      directory.writeTo(out);
      ByteBuffer end = fields(98);
      if (count >= Character.MAX_VALUE || start >= SEE_ZIP64) {
        end.putInt(END_64).putLong(44).putChar((char) VERSION_64).putChar((char) VERSION_64);
        end.putLong(0).putLong(count).putLong(count).putLong(size).putLong(start);
        end.putInt(LOCATOR_64).putInt(0).putLong(start + size).putInt(1);
      }
      byte[] comment = (stamp.commit() == null ? "" : stamp.commit().name()).getBytes(US_ASCII);
      char listed = (char) Math.min(count, Character.MAX_VALUE);
      end.putInt(END).putInt(0).putChar(listed).putChar(listed).putInt((int) size);
      write(end.putInt((int) Math.min(start, SEE_ZIP64)).putChar((char) comment.length), out);
      out.write(comment);
    } finally {
      deflater.end();
    }
  }

  private static ByteBuffer fields(int most) {
    return ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void write(ByteBuffer fields, OutputStream to) throws IOException {
    to.write(fields.array(), fields.arrayOffset(), fields.position());
  }
}
