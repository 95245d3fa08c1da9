package snaprepo.source;

import java.io.IOException;
import java.nio.channels.FileChannel;

/** A file in a format that only bsdtar reads, if anything does. */
final class ForeignSource extends Archive {
  private final ForeignFormat format;

  ForeignSource(Origin origin, ForeignFormat format) {
    super(origin);
    this.format = format;
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    Bsdtar.of(origin, format).read(entries);
  }
}
