package snaprepo.sink;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.compress.archivers.zip.UnrecognizedExtraField;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.archivers.zip.ZipShort;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/** Writes a zip with the entries and modes that {@code git archive} gives. */
final class ZipSink implements Sink {
  private static final int UNIX_TIME = 0x5455;

  /** An empty extra field that tells snaprepo not to read the name as CP437. */
  private static final int RAW_NAME = 0x7273;

  private static final LocalDateTime FIRST_DOS_TIME = LocalDateTime.of(1980, 1, 1, 0, 0, 2);
  private static final LocalDateTime LAST_DOS_TIME = LocalDateTime.of(2097, 1, 1, 0, 0);

  private final ZipArchiveOutputStream zip;
  private final Stamp stamp;
  private final Charset names;
  private final int level;

  /** The library flags all names as UTF-8 or none, so it must be told beforehand which holds. */
  ZipSink(OutputStream out, Stamp stamp, int level, boolean namesAreUtf8) {
    this.zip = new ZipArchiveOutputStream(new BufferedOutputStream(out, 1 << 16));
    this.stamp = stamp;
    this.names = namesAreUtf8 ? UTF_8 : ISO_8859_1;
    this.level = level;
    zip.setEncoding(names.name());
    zip.setLevel(level);
    zip.setComment(stamp.commit() == null ? "" : stamp.commit().name());
  }

  @Override
  public void add(TreePath path, FileMode mode, Content content) throws IOException {
    boolean folder = Sink.isFolder(mode);
    String name = new String(path.bytes(), names) + (folder ? "/" : "");
    ZipArchiveEntry entry = new Named(name);
    // As under git, plain files and folders have no Unix mode, unless it protects a backslash.
    if (mode.equals(FileMode.SYMLINK)
        || mode.equals(FileMode.EXECUTABLE_FILE)
        || name.contains("\\")) {
      entry.setUnixMode(folder ? 040755 : mode.equals(FileMode.SYMLINK) ? 0120777 : mode.getBits());
    } else if (folder) {
      entry.setExternalAttributes(0x10);
    }
    setTime(entry);
    if (!Text.isUtf8(path.bytes())) {
      entry.addExtraField(extraField(RAW_NAME, new byte[0]));
    }
    entry.setSize(content.size());
    boolean stored = level == 0 || content.size() == 0 || mode.equals(FileMode.SYMLINK);
    entry.setMethod(stored ? ZipArchiveEntry.STORED : ZipArchiveEntry.DEFLATED);
    if (stored) {
      CRC32 crc = new CRC32();
      content.writeTo(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
      entry.setCrc(crc.getValue());
    }
    zip.putArchiveEntry(entry);
    content.writeTo(zip);
    zip.closeArchiveEntry();
  }

  /** The library writes a DOS time in the JVM's zone; shifting it beforehand makes that UTC. */
  private void setTime(ZipArchiveEntry entry) {
    LocalDateTime utc = LocalDateTime.ofInstant(stamp.time(), ZoneOffset.UTC);
    LocalDateTime dos =
        utc.isBefore(FIRST_DOS_TIME)
            ? FIRST_DOS_TIME
            : utc.isAfter(LAST_DOS_TIME) ? LAST_DOS_TIME : utc;
    entry.setTime(dos.atZone(ZoneId.systemDefault()).toInstant().toEpochMilli());
    ByteBuffer unix = ByteBuffer.allocate(5).order(ByteOrder.LITTLE_ENDIAN);
    entry.addExtraField(
        extraField(
            UNIX_TIME, unix.put((byte) 1).putInt((int) stamp.time().getEpochSecond()).array()));
  }

  private static UnrecognizedExtraField extraField(int id, byte[] data) {
    UnrecognizedExtraField field = new UnrecognizedExtraField();
    field.setHeaderId(new ZipShort(id));
    field.setLocalFileDataData(data);
    return field;
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  /** The library would turn backslashes into slashes. */
  private static final class Named extends ZipArchiveEntry {
    private final @Nullable String exact;

    Named(String name) {
      super(name);
      this.exact = name;
    }

    @Override
    public String getName() {
      // Null while the constructor of the superclass runs.
      return exact == null ? super.getName() : exact;
    }
  }
}
