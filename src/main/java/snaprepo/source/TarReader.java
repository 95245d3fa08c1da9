package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import snaprepo.core.Limits;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/**
 * One pass over a tar.
 *
 * <p>The headers are parsed here because commons-compress loses the bytes of pax names that are not
 * UTF-8, ends silently on a cut archive, and reads a header of any size into memory.
 */
final class TarReader {
  /** Headers about the next entry: long names, pax records, and Solaris's access lists. */
  private static final String EXTENSIONS = "LKxXgA";

  private static final String FILES = "\0" + "07S";

  /** Links, devices and folders have no data, whatever size their header states. */
  private static final String WITHOUT_DATA = "23456";

  private final Layers layers;
  private final TarInput tar;
  private final Archive.Entries entries;
  private final boolean wrapped;
  private final TarExtensions extensions = new TarExtensions();

  /** A {@code wrapped} tar comes out of another archive, whose checksum covers it. */
  TarReader(Layers layers, Archive.Entries entries, boolean wrapped) throws IOException {
    this.layers = layers;
    this.tar = new TarInput(layers.content());
    this.entries = entries;
    this.wrapped = wrapped;
  }

  void run() throws IOException {
    byte[] block = tar.block();
    for (; block.length == TarHeader.SIZE && !TarHeader.isZero(block); block = tar.block()) {
      if (!TarHeader.isHeader(block)) {
        throw new IOException("a tar header has a wrong checksum");
      }
      readEntry(new TarHeader(block));
      tar.skipData();
    }
    if (extensions.isPending()) {
      throw new EOFException();
    } else if (TarHeader.isEndMarker(block)) {
      readTail();
    } else if (!TarHeader.isZero(block) || layers.hasStrayBytes()) {
      throw new EOFException();
    } else if (wrapped || layers.hasChecksum()) {
      entries.warn(
          "tars without an end",
          "the tar has no end marker; its checksum holds, so if any file is missing, it was"
              + " missing when the tar was compressed");
    } else {
      throw new Unreadable(
          "is truncated after an entry, or was written without an end marker",
          "if no file is missing, " + Unreadable.UNPACK);
    }
    layers.checkEnd(entries);
  }

  private void readTail() throws IOException {
    boolean empty = tar.offset() == TarHeader.SIZE;
    TarInput.Tail tail = tar.readTail();
    if (tail == TarInput.Tail.DATA) {
      throw new Unreadable(
          "has data after the tar's end marker, as if it were two archives joined or a part were"
              + " zeroed",
          "if tar --ignore-zeros reads it, " + Unreadable.UNPACK);
    } else if (empty && tar.offset() > TarHeader.SIZE + TarInput.RECORD) {
      throw new IOException("it holds nothing but zeros");
    } else if (tail == TarInput.Tail.JUNK) {
      entries.warn("tar padding", "left out stray bytes in the padding after the tar's end");
    }
  }

  private void readEntry(TarHeader header) throws IOException {
    char type = header.type();
    if (EXTENSIONS.indexOf(type) >= 0) {
      readExtension(header);
      return;
    }
    byte[] name = extensions.bytes("GNU.sparse.name", extensions.bytes("path", header.name()));
    long size = WITHOUT_DATA.indexOf(type) >= 0 ? 0 : extensions.number("size", header.size());
    tar.startData(size);
    switch (type) {
      case 'V' -> {
        // A volume label is no file.
      }
      case 'M' -> throw Unreadable.split();
      case 'E', 'I', 'N' ->
          entries.warn(
              "tar entries that are no files",
              "left out " + Text.decode(name) + ", which holds only attributes or names");
      default -> entries.visit(entry(header, name));
    }
    extensions.entryDone();
  }

  private void readExtension(TarHeader header) throws IOException {
    long size = header.size();
    tar.startData(size);
    if (size > Limits.HEADER_SIZE) {
      throw new Unreadable(
          "has a header of "
              + Text.size(size)
              + ", over the limit of "
              + Text.size(Limits.HEADER_SIZE),
          "repack the archive");
    } else if (header.type() != 'A') {
      extensions.add(header.type(), TarInput.readExactly(tar, (int) size));
    }
  }

  private Entry entry(TarHeader header, byte[] name) throws IOException {
    TreePath path = entries.begin(name);
    long time = extensions.time(header.time());
    Entry.Kind kind = kind(header, name);
    if (kind != Entry.Kind.FILE && kind != Entry.Kind.EXECUTABLE) {
      byte[] target = extensions.bytes("linkpath", header.linkTarget());
      return Entry.of(path, kind, target, time, layers.position());
    }
    SparseFile sparse =
        header.type() == 'S'
            ? SparseFile.fromGnu(header, tar)
            : SparseFile.fromPax(extensions, tar);
    if (sparse != null) {
      sparse.check(tar.left());
    }
    long size = sparse == null ? tar.left() : sparse.size();
    InputStream data = sparse == null ? tar : sparse.fill(tar);
    return new Entry(
        path, kind, size, time, () -> entries.exact(data, size, () -> {}), layers.position());
  }

  private Entry.Kind kind(TarHeader header, byte[] name) throws IOException {
    char type = header.type();
    // Before ustar, only the slash marked a folder.
    boolean slash = name.length > 0 && name[name.length - 1] == '/';
    return switch (type) {
      case '2' -> Entry.Kind.LINK;
      case '3', '4', '6' -> Entry.Kind.SPECIAL;
      case '5', 'D' -> Entry.Kind.FOLDER;
      default -> {
        if (slash) {
          if (keepDataIfPresent()) {
            entries.warn("data of folders", "left out the data of the folder " + Text.decode(name));
          }
          yield Entry.Kind.FOLDER;
        } else if (type == '1' && !keepDataIfPresent()) {
          yield Entry.Kind.HARD_LINK;
        } else if (type != '1' && FILES.indexOf(type) < 0) {
          entries.warn(
              "unknown tar types",
              "took "
                  + Text.decode(name)
                  + " for a file, as its type '"
                  + Text.decode(new byte[] {(byte) type})
                  + "' is unknown");
        }
        yield Entry.Kind.ofMode(header.permissions());
      }
    };
  }

  /**
   * For a hard link or a folder, some writers state a size and store that much, and others state
   * one and store nothing. What comes next tells which.
   */
  private boolean keepDataIfPresent() throws IOException {
    long size = tar.left();
    boolean present = size > 0 && (extensions.get("size") != null || dataFollows(size));
    tar.startData(present ? size : 0);
    return present;
  }

  private boolean dataFollows(long size) throws IOException {
    byte[] next = tar.peek(TarHeader.SIZE);
    if (TarHeader.looksLikeHeader(next)) {
      // Unless the file is itself a tar, in the one dialect that provides for such data.
      return extensions.isPax() && size % TarHeader.SIZE == 0 && endsAfter(size);
    }
    return !TarHeader.isZero(next) || endsAfter(size);
  }

  /** Whether there is that much, and a header or the end marker follows it. */
  private boolean endsAfter(long size) throws IOException {
    if (size > Limits.HEADER_SIZE) {
      return tar.peek(Limits.HEADER_SIZE).length == Limits.HEADER_SIZE;
    }
    int end = (int) TarInput.padded(size);
    byte[] ahead = tar.peek(end + TarHeader.SIZE);
    byte[] after = Arrays.copyOfRange(ahead, Math.min(end, ahead.length), ahead.length);
    // Nothing but zeros may as well be the end marker and its padding.
    return TarHeader.isHeader(after) || (TarHeader.isEndMarker(after) && !TarHeader.isZero(ahead));
  }
}
