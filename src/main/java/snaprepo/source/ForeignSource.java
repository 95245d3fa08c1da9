package snaprepo.source;

import java.io.IOException;
import java.nio.channels.FileChannel;

/** A file in a format that only bsdtar reads, if anything does. */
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
    Bsdtar.of(origin, format).read(entries);
    if (start > 0) {
      entries.skipProgram();
    }
    EndCheck.run(origin, format, start, entries);
  }
}
