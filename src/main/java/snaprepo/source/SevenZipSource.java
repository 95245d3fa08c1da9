package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.sevenz.SevenZArchiveEntry;
import org.apache.commons.compress.archivers.sevenz.SevenZFile;
import snaprepo.core.Environment;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.BlockStream;
import snaprepo.core.io.FileRange;
import snaprepo.core.text.Text;
import snaprepo.source.compression.Compression;

/** A 7z archive. The library verifies its checksums. */
final class SevenZipSource extends Archive {
  private static final int HAS_UNIX_MODE = 0x8000;
  private static final int START_HEADER = 32;
  private static final String SIGNATURE = "7z\u00bc\u00af'\u001c";

  /** The length of a program in front of the archive. */
  private final int start;

  private volatile boolean hasModes;

  SevenZipSource(Origin origin, int start) {
    super(origin);
    this.start = start;
  }

  @Override
  public boolean hasModes() {
    return hasModes;
  }

  static boolean matches(byte[] head) {
    return new String(head, 0, Math.min(6, head.length), ISO_8859_1).equals(SIGNATURE);
  }

  /**
   * Returns where a 7z starts in these bytes, if one does. The checksum of its first header must
   * fit, because a program that unpacks 7z holds the signature too.
   */
  static OptionalInt find(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    ByteBuffer fields = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int at = text.indexOf(SIGNATURE);
    for (; at >= 0 && at + START_HEADER <= bytes.length; at = text.indexOf(SIGNATURE, at + 1)) {
      CRC32 crc = new CRC32();
      crc.update(bytes, at + 12, START_HEADER - 12);
      if (fields.getInt(at + 8) == (int) crc.getValue()) {
        return OptionalInt.of(at);
      }
    }
    return OptionalInt.empty();
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    if (start > 0) {
      entries.skipProgram();
    }
    byte[] bytes = Fields.readExactly(new FileRange(channel, start, START_HEADER), START_HEADER);
    if (find(bytes).isPresent()) {
      ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      // The library would refuse an archive without entries, and would not say that a cut one is
      // truncated.
      long directorySize = header.getLong(20);
      if (directorySize == 0) {
        return;
      } else if (start + START_HEADER + header.getLong(12) + directorySize > channel.size()) {
        throw new EOFException();
      }
    }
    Environment bsdtar = origin.options().bsdtar();
    if (bsdtar != null && hasForeignMethod(channel)) {
      Bsdtar.of(origin, bsdtar).read(entries);
      return;
    }
    try {
      readEntries(channel, entries);
    } catch (IOException e) {
      if (!lacksMethod(e)) {
        throw e;
      }
      throw Unreadable.sevenZipMethod();
    }
  }

  /** Returns whether the library lacks a method of the archive. Only its message tells that. */
  private static boolean lacksMethod(IOException problem) {
    return String.valueOf(problem.getMessage())
        .matches(
            "Unsupported compression.*|.*not yet supported|.* unsupported(,.*)?|Not implemented");
  }

  /**
   * Returns whether the archive needs bsdtar. Going through the entries sets their decoders up, but
   * unpacks nothing.
   */
  private boolean hasForeignMethod(FileChannel channel) throws IOException {
    try (SevenZFile archive = open(channel)) {
      SevenZArchiveEntry item;
      do {
        item = archive.getNextEntry();
      } while (item != null);
      return false;
    } catch (IOException e) {
      return lacksMethod(e);
    }
  }

  private SevenZFile open(FileChannel channel) throws IOException {
    return SevenZFile.builder()
        .setSeekableByteChannel(new ChannelTail(channel, start))
        .setMaxMemoryLimitKiB(Compression.MEMORY_LIMIT_KIB)
        .get();
  }

  private void readEntries(FileChannel channel, Entries entries) throws IOException {
    try (SevenZFile archive = open(channel)) {
      InputStream current =
          new BlockStream() {
            @Override
            protected int readBlock(byte[] into, int offset, int length) throws IOException {
              return archive.read(into, offset, length);
            }
          };
      for (SevenZArchiveEntry item; (item = archive.getNextEntry()) != null; ) {
        int attributes = item.getHasWindowsAttributes() ? item.getWindowsAttributes() : 0;
        boolean unix = (attributes & HAS_UNIX_MODE) != 0;
        if (unix) {
          hasModes = true;
        }
        String name = requireNonNullElse(item.getName(), "");
        TreePath path = entries.begin(Text.encode(unix ? name : name.replace('\\', '/')));
        entries.checkMode(path, unix ? attributes >>> 16 : 0);
        if (item.isAntiItem()) {
          throw entries.refuse(
              "deletes a file of another archive", "unpack both and use the folder");
        }
        int mode = unix ? attributes >>> 16 : 0;
        Entry.Kind kind =
            item.isDirectory() ? Entry.Kind.FOLDER : Entry.Kind.ofMode(mode, item.getSize());
        long time =
            item.getHasLastModifiedDate() ? item.getLastModifiedTime().to(TimeUnit.SECONDS) : 0;
        long size = item.getSize();
        double position = (double) channel.position() / channel.size();
        entries.visit(
            new Entry(
                path, kind, size, time, () -> entries.exact(current, size, () -> {}), position));
      }
    }
  }
}
