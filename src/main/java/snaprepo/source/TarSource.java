package snaprepo.source;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import snaprepo.source.compression.Lookahead;

/**
 * A tar, plain or compressed. If the compression turns out to hold a foreign format, bsdtar reads
 * that.
 */
final class TarSource extends Archive {
  TarSource(Origin origin) {
    super(origin);
  }

  @Override
  void read(FileChannel channel, Entries entries) throws IOException {
    try (Layers layers = new Layers(origin, channel)) {
      Lookahead content = layers.content();
      byte[] first = content.peek(TarHeader.SIZE);
      ForeignFormat foreign =
          TarHeader.isHeader(first) ? null : ForeignFormat.of(content.peek(ForeignFormat.HEAD));
      if (foreign != null) {
        new ForeignSource(origin, foreign, 0).read(channel, true, entries);
      } else if (TarHeader.isHeader(first) || TarHeader.isEndMarker(first)) {
        new TarReader(layers, entries, false).run();
      } else {
        // Only the checksum tells damage from something that never was a tar.
        content.transferTo(OutputStream.nullOutputStream());
        throw Unreadable.notAnArchive(first, name(), layers.hasChecksum());
      }
    }
  }
}
