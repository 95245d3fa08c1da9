package snaprepo.source;

import java.io.IOException;
import java.nio.channels.FileChannel;

/** A file in a format that is read only with {@code --bsdtar}, if at all. */
final class ForeignSource extends Archive {
  private final ForeignFormat format;

  /** The length of a program in front of the archive. */
  private final int start;

  ForeignSource(Origin origin, ForeignFormat format, int start) {
    super(origin);
    this.format = format;
    this.start = start;
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    read(channel, false, entries);
  }

  void read(FileChannel channel, boolean isCompressed, Entries entries) throws IOException {
    Bsdtar bsdtar = Bsdtar.of(origin, format);
    if (format == ForeignFormat.AR) {
      try (Layers layers = new Layers(origin, channel)) {
        ArReader.read(layers.content(), entries);
        layers.checkEnd(entries);
      }
      return;
    }
    bsdtar.read(isCompressed ? channel : null, entries);
    if (start > 0) {
      entries.skipProgram();
    }
    EndCheck.run(origin, format, start, entries);
  }
}
