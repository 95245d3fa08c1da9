package snaprepo.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.FileRange;
import snaprepo.source.compression.Compression;
import snaprepo.source.compression.Lookahead;
import snaprepo.source.compression.Shortcuts;
import snaprepo.source.compression.Unpacked;

/** The compressions around some content, from the outside in. There may be none. */
final class Layers implements Closeable {
  /**
   * The most compressions around each other. There must be a limit, because a gzip file can unpack
   * to itself.
   */
  private static final int MOST = 4;

  private final Lookahead raw;
  private final long size;
  private final List<Unpacked> layers = new ArrayList<>();
  private @Nullable FileChannel file;
  private Shortcuts shortcuts = Shortcuts.NONE;
  private Lookahead content;

  Layers(InputStream in, long size) {
    this.raw = new Lookahead(in);
    this.size = size;
    this.content = raw;
  }

  /** Reads a file that is going to be read to its end, which makes a fast decoder worthwhile. */
  Layers(Archive.Origin origin, FileChannel file) throws IOException {
    this(new FileRange(file, 0, file.size()), file.size());
    this.file = file;
    this.shortcuts = origin.shortcuts();
  }

  /** Takes off all compressions, and returns what is inside them. */
  Lookahead content() throws IOException {
    for (Compression next; layers.size() < MOST && (next = compression(content)) != null; ) {
      Unpacked layer =
          file != null && layers.isEmpty()
              ? Unpacked.of(next, file, shortcuts)
              : new Unpacked(next, content);
      layers.add(layer);
      content = new Lookahead(layer);
    }
    return content;
  }

  /**
   * Returns the compression that comes next, or null. Tar and the foreign formats take precedence,
   * because a tar's first name may begin like any signature, and that of lzma is easily met by
   * chance.
   */
  private static @Nullable Compression compression(Lookahead in) throws IOException {
    byte[] head = in.peek(TarHeader.SIZE);
    Compression found = TarHeader.isHeader(head) ? null : Compression.of(head);
    return found == Compression.LZMA && ForeignFormat.of(head) != null ? null : found;
  }

  /** Returns the compressions that have been found so far. */
  List<Compression> compressions() {
    return layers.stream().map(Unpacked::compression).toList();
  }

  /** Returns how much has been read, from 0 to 1. */
  double position() {
    return file == null || layers.isEmpty()
        ? (double) raw.position() / size
        : layers.get(0).position();
  }

  /** Returns, after the end, whether a checksum has covered the content. */
  boolean hasChecksum() {
    return layers.stream().anyMatch(Unpacked::hasChecksum);
  }

  /** Returns, after the end, whether more than padding follows any of the compressions. */
  boolean hasStrayBytes() {
    return layers.stream().anyMatch(layer -> layer.strayBytes().length > 0);
  }

  /** Warns, after the end, of stray bytes, and refuses them if they are an archive. */
  void checkEnd(Archive.Entries entries) throws IOException {
    for (Unpacked layer : layers) {
      entries.checkStrayBytes(layer.strayBytes());
    }
  }

  @Override
  public void close() throws IOException {
    // The outermost layer comes last, because it throws if its shortcut has delivered wrong bytes.
    for (int i = layers.size() - 1; i >= 0; i--) {
      layers.get(i).close();
    }
  }
}
