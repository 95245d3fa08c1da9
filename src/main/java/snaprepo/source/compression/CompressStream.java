package snaprepo.source.compression;

import java.io.IOException;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import snaprepo.core.io.BlockStream;

/**
 * Decodes the format of {@code compress}. That format does not mark its end, so padding after it
 * either decodes as more content or fails to decode. A tar ends in zeros, so once only padding is
 * left, the first byte that is not zero is taken for the end.
 */
final class CompressStream extends BlockStream {
  /** Padding that is longer than this is taken for content. */
  private static final int WINDOW = 16 << 10;

  private final Lookahead in;
  private final ZCompressorInputStream codes;

  /**
   * The offset at which the padding starts in the packed bytes. It is the largest possible one
   * until their end is in sight.
   */
  private long padding = Long.MAX_VALUE;

  CompressStream(Lookahead in) throws IOException {
    this.in = in;
    this.codes = new ZCompressorInputStream(in, Compression.MEMORY_LIMIT_KIB);
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (padding == Long.MAX_VALUE) {
      byte[] ahead = in.peek(2 * WINDOW);
      if (ahead.length == 2 * WINDOW) {
        // No byte of content takes more than two packed bytes, so this read stays clear of the
        // padding.
        return codes.read(into, offset, Math.min(length, WINDOW / 4));
      }
      padding = codes.getCompressedCount() + EndPadding.start(ahead);
    }
    try {
      int next = codes.read();
      into[offset] = (byte) next;
      if (next == 0 || (next > 0 && codes.getCompressedCount() <= padding)) {
        return 1;
      }
    } catch (IOException e) {
      if (codes.getCompressedCount() <= padding) {
        throw e;
      }
    }
    in.skipPadding();
    return -1;
  }
}
