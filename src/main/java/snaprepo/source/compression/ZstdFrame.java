package snaprepo.source.compression;

import java.io.EOFException;
import java.io.IOException;
import snaprepo.core.io.BlockStream;

/**
 * Passes on the packed bytes of exactly one zstd frame, because the library would read on past its
 * end.
 */
final class ZstdFrame extends BlockStream {
  private static final int ONE_BYTE_REPEATED = 1;

  private final Lookahead in;
  private final int checksumLength;
  private boolean inLastBlock;
  private int left;

  ZstdFrame(Lookahead in) throws IOException {
    this.in = in;
    int flags = peek(5)[4] & 0xff;
    boolean singleSegment = (flags & 0x20) != 0;
    int window = singleSegment ? 0 : 1;
    int dictionary = (1 << (flags & 3)) / 2;
    int contentSize = flags >> 6 == 0 ? 1 - window : 1 << (flags >> 6);
    left = 5 + window + dictionary + contentSize;
    checksumLength = flags & 4;
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (left == 0) {
      if (inLastBlock) {
        return -1;
      }
      byte[] bytes = peek(3);
      int header = (bytes[0] & 0xff) | (bytes[1] & 0xff) << 8 | (bytes[2] & 0xff) << 16;
      inLastBlock = (header & 1) != 0;
      int stored = (header >> 1 & 3) == ONE_BYTE_REPEATED ? 1 : header >> 3;
      left = bytes.length + stored + (inLastBlock ? checksumLength : 0);
    }
    int count = in.read(into, offset, Math.min(length, left));
    if (count < 0) {
      throw new EOFException();
    }
    left -= count;
    return count;
  }

  private byte[] peek(int length) throws IOException {
    byte[] bytes = in.peek(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }
}
