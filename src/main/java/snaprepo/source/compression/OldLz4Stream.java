package snaprepo.source.compression;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import snaprepo.core.io.BlockStream;

/**
 * Decodes the legacy format of lz4, in which each block follows its length. The stream ends where
 * no credible length follows.
 */
final class OldLz4Stream extends BlockStream {
  static final String SIGNATURE = "02214c18";

  /** The longest packed block. A block holds 8 MiB, which packing may have made a little longer. */
  private static final int LONGEST = 9 << 20;

  private final Lookahead in;
  private InputStream block = nullInputStream();

  OldLz4Stream(Lookahead in) throws IOException {
    this.in = in;
    in.skipNBytes(4);
  }

  static boolean matches(byte[] head) {
    return HexFormat.of().formatHex(head).startsWith(SIGNATURE);
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    int count;
    while ((count = block.read(into, offset, length)) < 0) {
      ByteBuffer next = ByteBuffer.wrap(in.peek(4)).order(ByteOrder.LITTLE_ENDIAN);
      int size = next.limit() < 4 ? 0 : next.getInt();
      if (size <= 0 || size > LONGEST) {
        return -1;
      }
      in.skipNBytes(4);
      byte[] packed = in.readNBytes(size);
      if (packed.length < size) {
        throw new EOFException();
      }
      block = new BlockLZ4CompressorInputStream(new ByteArrayInputStream(packed));
    }
    return count;
  }
}
