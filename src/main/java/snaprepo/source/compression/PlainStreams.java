package snaprepo.source.compression;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.BlockStream;

/**
 * The content of consecutive streams of one compression, read by its plain decoder. The checksum of
 * each stream is verified at that stream's end.
 */
final class PlainStreams extends BlockStream {
  /** This much of what follows the last stream is enough to tell what it is. */
  private static final int SAMPLE = 512;

  private final Compression compression;
  private final Lookahead in;

  /** The decoder of the current stream; null between streams. */
  private @Nullable InputStream decoder;

  private boolean afterFirstStream;
  private boolean ended;
  private boolean hasChecksum = true;
  private byte[] strayBytes = {};

  PlainStreams(Compression compression, Lookahead in) {
    this.compression = compression;
    this.in = in;
  }

  /** Passes over the first streams, which end at this offset and were verified elsewhere. */
  void skipVerifiedStreams(long end) throws IOException {
    in.skipNBytes(end);
    afterFirstStream = true;
  }

  /** Returns whether every stream so far has a checksum. */
  boolean hasChecksum() {
    return hasChecksum;
  }

  /** Returns the first bytes after the last stream that are not padding, if there are any. */
  byte[] strayBytes() {
    return strayBytes;
  }

  /** Returns how many compressed bytes have been read. */
  long position() {
    return in.position();
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    while (!ended) {
      int count = decoder == null ? -1 : decoder.read(into, offset, length);
      if (count > 0) {
        return count;
      } else if (count < 0) {
        startNextStream();
      }
    }
    return -1;
  }

  private void startNextStream() throws IOException {
    close();
    if (afterFirstStream && !in.skipPadding()) {
      ended = true;
      return;
    }
    byte[] head = in.peek(SAMPLE);
    long skippable = Compression.skippableFrameLength(head);
    if (skippable > 0) {
      in.skipNBytes(skippable);
    } else if (afterFirstStream && Compression.of(head) != compression) {
      strayBytes = head;
      // Reading to the end verifies any compression around this one.
      in.transferTo(OutputStream.nullOutputStream());
      ended = true;
    } else {
      hasChecksum &= compression.hasChecksum(head);
      decoder = compression.decoder(in);
    }
    afterFirstStream = true;
  }

  /** Frees the current decoder. The input stays open. */
  @Override
  public void close() throws IOException {
    InputStream open = decoder;
    decoder = null;
    if (open != null) {
      open.close();
    }
  }
}
