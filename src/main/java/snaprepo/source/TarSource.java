package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.commons.io.input.UnsynchronizedBufferedInputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.BlockStream;
import snaprepo.core.Failure;
import snaprepo.core.FileRange;
import snaprepo.core.Limits;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/**
 * A tar, plain or compressed.
 *
 * <p>The headers are parsed here because commons-compress loses the bytes of pax names that are not
 * UTF-8, ends silently on a cut archive, and reads a header of any size into memory.
 */
final class TarSource extends Archive {
  /** Tars are padded to a multiple of this, and very old ones leave junk in the padding. */
  private static final int RECORD = 10240;

  private final @Nullable Compression compression;

  TarSource(Path file, String name, @Nullable Compression compression) {
    super(file, name);
    this.compression = compression;
  }

  @Override
  public boolean isSequential() {
    return true;
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    try (WholeGzip whole = compression == Compression.GZIP ? WholeGzip.open(channel) : null) {
      if (whole != null) {
        new TreeContext(whole, entries, whole::position).run();
        return;
      }
    }
    long size = channel.size();
    FileRange file = new FileRange(channel, 0, size);
    try (InputStream tar =
        compression == null ? buffered(file) : buffered(compression.open(buffered(file)))) {
      new TreeContext(tar, entries, () -> (double) file.position() / size).run();
    }
  }

  private static InputStream buffered(InputStream in) throws IOException {
    return new UnsynchronizedBufferedInputStream.Builder()
        .setInputStream(in)
        .setBufferSize(1 << 16)
        .get();
  }

  static byte[] readExactly(InputStream in, int length) throws IOException {
    byte[] bytes = new byte[length];
    if (in.readNBytes(bytes, 0, length) < length) {
      throw new EOFException();
    }
    return bytes;
  }

  /** One pass over the tar. As a stream, it is the stored data of the current entry. */
  private final class TreeContext extends BlockStream {
    private final InputStream tar;
    private final Entries entries;
    private final Supplier<Double> position;
    private final TarExtensions extensions = new TarExtensions();
    private final byte[] waste = new byte[1 << 16];
    private long left;

    TreeContext(InputStream tar, Entries entries, Supplier<Double> position) {
      this.tar = tar;
      this.entries = entries;
      this.position = position;
    }

    void run() throws IOException {
      byte[] block = tar.readNBytes(TarHeader.SIZE);
      boolean empty = block.length == TarHeader.SIZE && TarHeader.isZero(block);
      if (!empty && !TarHeader.isHeader(block)) {
        throw Archives.notAnArchive(name(), block);
      }
      for (; !TarHeader.isZero(block); block = readExactly(tar, TarHeader.SIZE)) {
        if (!TarHeader.isHeader(block)) {
          throw new IOException("a tar header has a wrong checksum");
        }
        readEntry(new TarHeader(block));
      }
      if (extensions.isPending()) {
        throw new EOFException();
      }
      long padding = readPadding();
      if (empty && padding > RECORD) {
        throw new IOException("it holds nothing but zeros");
      }
    }

    /** Reads to the end, which verifies the compression's checksum, and makes sure of no loss. */
    private long readPadding() throws IOException {
      long length = 0;
      boolean junk = false;
      for (byte[] block = tar.readNBytes(TarHeader.SIZE);
          block.length > 0;
          block = tar.readNBytes(TarHeader.SIZE)) {
        if (!TarHeader.isZero(block)) {
          if (length == 0 || length >= RECORD || TarHeader.isHeader(block)) {
            throw new IOException(
                "data follows the tar's end marker, as if it were two archives joined or a part"
                    + " were zeroed");
          }
          junk = true;
        }
        length += block.length;
      }
      if (junk) {
        entries.warn("tar padding", "left out stray bytes in the padding after the tar's end");
      }
      return length;
    }

    private void readEntry(TarHeader header) throws IOException {
      char type = header.type();
      long stored = header.size();
      if ("LKxXg".indexOf(type) >= 0) {
        if (stored > Limits.HEADER_SIZE) {
          throw new Failure(
              name()
                  + ": a header of "
                  + Text.size(stored)
                  + " is over the limit of "
                  + Text.size(Limits.HEADER_SIZE)
                  + "; repack the archive");
        }
        extensions.add(type, readExactly(tar, (int) stored));
      } else {
        // Links, devices and folders have no data, whatever size their header states.
        stored =
            "23456".indexOf(type) >= 0 ? 0 : extensions.number("size", type == '1' ? 0 : stored);
        left = stored;
        // A volume label and a Solaris access list are not files.
        if (type != 'V' && type != 'A') {
          entries.visit(entry(header));
        }
        extensions.entryDone();
      }
      for (left += -stored & (TarHeader.SIZE - 1); left > 0; ) {
        readBlock(waste, 0, waste.length);
      }
    }

    private Entry entry(TarHeader header) throws IOException {
      byte[] name = extensions.bytes("GNU.sparse.name", extensions.bytes("path", header.name()));
      TreePath path = entries.begin(name);
      long time = extensions.time(header.time());
      Entry.Kind kind = kind(header, name);
      if (kind != Entry.Kind.FILE && kind != Entry.Kind.EXECUTABLE) {
        return Entry.of(
            path, kind, extensions.bytes("linkpath", header.linkTarget()), time, position.get());
      }
      SparseFile sparse =
          header.type() == 'S'
              ? SparseFile.fromGnu(header, tar)
              : SparseFile.fromPax(extensions, this);
      if (sparse != null) {
        sparse.check(left);
      }
      long size = sparse == null ? left : sparse.size();
      InputStream data = sparse == null ? this : sparse.fill(this);
      return new Entry(
          path, kind, size, time, () -> entries.exact(data, size, () -> {}), position.get());
    }

    private Entry.Kind kind(TarHeader header, byte[] name) throws IOException {
      // Before ustar, only the slash marked a folder.
      boolean folder = left == 0 && name.length > 0 && name[name.length - 1] == '/';
      return switch (header.type()) {
        case '\0', '0', '7', 'S' ->
            folder ? Entry.Kind.FOLDER : Entry.Kind.ofMode(header.permissions());
        case '1' -> left == 0 ? Entry.Kind.HARD_LINK : Entry.Kind.ofMode(header.permissions());
        case '2' -> Entry.Kind.LINK;
        case '3', '4', '6' -> Entry.Kind.SPECIAL;
        case '5', 'D' -> Entry.Kind.FOLDER;
        case 'M' ->
            throw entries.refuse(
                "continues another volume", "unpack all volumes and use the folder");
        default ->
            throw entries.refuse(
                "has the unknown tar type '" + header.type() + "'",
                "unpack the archive and use the folder");
      };
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
      if (left == 0) {
        return -1;
      }
      int count = tar.read(into, offset, (int) Math.min(length, left));
      if (count < 0) {
        throw new EOFException();
      }
      left -= count;
      return count;
    }
  }
}
