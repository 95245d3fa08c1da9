package snaprepo.source.compression;

import java.io.IOException;
import org.apache.commons.compress.compressors.z.ZCompressorInputStream;
import snaprepo.core.BlockStream;

/**
 * The format of {@code compress}, which has no end: padding decodes as more content, or fails to. A
 * tar ends in zeros, so once only padding is left, the first thing that is not zero is the end.
 */
final class CompressStream extends BlockStream {
  /** Longer padding is taken for content. */
  private static final int WINDOW = 16 << 10;

  private final Lookahead in;
  private final ZCompressorInputStream codes;

  /** Where padding starts in the packed bytes, once their end is in sight. */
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
        // No byte takes more than two, so this stays clear of the padding.
        return codes.read(into, offset, Math.min(length, WINDOW / 4));
      }
      padding = codes.getCompressedCount() + Padding.start(ahead);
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
