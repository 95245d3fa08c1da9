package snaprepo.source;

import static java.util.Objects.requireNonNullElse;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import snaprepo.core.Limits;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/**
 * One pass over a tar.
 *
 * <p>The headers are parsed here because commons-compress loses the bytes of pax names that are not
 * UTF-8, ends silently on a cut archive, and reads a header of any size into memory.
 */
final class TarReader {
  /**
   * The types of the headers that describe the next entry: long names, pax records, and Solaris's
   * access lists.
   */
  private static final String EXTENSIONS = "LKxXgA";

  /** The types of regular files. */
  private static final String FILES = "\0" + "07S";

  /**
   * The types of symbolic links, devices, folders and FIFOs, which have no data whatever size their
   * header states.
   */
  private static final String WITHOUT_DATA = "23456";

  private final Layers layers;
  private final TarInput tar;
  private final Archive.Entries entries;
  private final boolean wrapped;
  private final TarExtensions extensions = new TarExtensions();

  /**
   * Prepares to read a tar.
   *
   * @param wrapped whether the tar comes out of another archive, whose checksum covers it
   */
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
          Topic.ARCHIVES_WITHOUT_AN_END,
          "the tar has no end marker; its checksum holds, so if any file is missing, it was"
              + " missing when the tar was compressed");
    } else {
      throw Unreadable.noEndMarker();
    }
    layers.checkEnd(entries);
  }

  private void readTail() throws IOException {
    boolean empty = tar.offset() == TarHeader.SIZE;
    TarInput.Tail tail = tar.readTail();
    if (tail == TarInput.Tail.DATA) {
      throw Unreadable.dataAfterEndMarker();
    } else if (empty && tar.offset() > TarHeader.SIZE + TarInput.RECORD) {
      throw new IOException("it holds nothing but zeros");
    } else if (tail == TarInput.Tail.JUNK) {
      entries.leaveOut(Topic.TAR_PADDING, "stray bytes in the padding after the tar's end");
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
          entries.leaveOut(
              Topic.TAR_ENTRIES_THAT_ARE_NO_FILES,
              Text.decode(name) + ", which holds only attributes or names");
      default -> entries.visit(entry(header, name));
    }
    extensions.entryDone();
  }

  private void readExtension(TarHeader header) throws IOException {
    long size = header.size();
    tar.startData(size);
    if (size > Limits.HEADER_SIZE) {
      throw Unreadable.largeHeader(size);
    } else if (header.type() != 'A') {
      extensions.add(header.type(), Fields.readExactly(tar, (int) size));
      if (header.type() == 'g') {
        entries.takeComment(requireNonNullElse(extensions.get("comment"), ""));
      }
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
    entries.checkMode(path, header.permissions());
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
      default -> slash ? folderWithSlash(name) : fileOrHardLink(header, name);
    };
  }

  private Entry.Kind folderWithSlash(byte[] name) throws IOException {
    if (keepDataIfPresent()) {
      entries.leaveOutFolderData(name);
    }
    return Entry.Kind.FOLDER;
  }

  private Entry.Kind fileOrHardLink(TarHeader header, byte[] name) throws IOException {
    char type = header.type();
    if (type == '1') {
      if (!keepDataIfPresent()) {
        return Entry.Kind.HARD_LINK;
      }
    } else if (FILES.indexOf(type) < 0) {
      String flag = Text.decode(new byte[] {(byte) type});
      entries.warn(
          Topic.UNKNOWN_TAR_TYPES,
          "took " + Text.decode(name) + " for a file, as its type '" + flag + "' is unknown");
    }
    return Entry.Kind.ofMode(header.permissions());
  }

  /**
   * Returns whether a hard link or a folder has data, and sets the input up for that. Some writers
   * state a size and store that much, while others state one and store nothing, so only what comes
   * next tells.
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
      // A header normally means that there is no data. But pax provides for such data, and it
      // may itself be a tar.
      return extensions.isPax() && size % TarHeader.SIZE == 0 && endsAfter(size);
    }
    return !TarHeader.isZero(next) || endsAfter(size);
  }

  /** Returns whether that many bytes follow, and after them a header or the end marker. */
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
