package snaprepo.source;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.BlockStream;
import snaprepo.core.Libdeflate;
import snaprepo.core.Limits;

/**
 * A gzip file unpacked in one go by libdeflate, which cannot stream but is much faster than zlib.
 *
 * <p>The buffers lie outside the heap and are reused, within a fixed total. Whatever does not fit,
 * or is not one intact stream, is left to zlib, which also words the errors.
 */
final class WholeGzip extends BlockStream {
  /** Below this, loading the library takes longer than it saves. */
  private static final int SMALLEST = 128 << 10;

  private static final int LARGEST = 96 << 20;
  private static final List<ByteBuffer> IDLE = new ArrayList<>();
  private static long budget = Math.min(192 << 20, Limits.HEAP / 2);

  private final ByteBuffer content;
  private @Nullable ByteBuffer borrowed;

  private WholeGzip(ByteBuffer borrowed, ByteBuffer content) {
    this.borrowed = borrowed;
    this.content = content;
  }

  /** The unpacked file, with its checksum verified; null if it must be streamed. */
  static @Nullable WholeGzip open(FileChannel file) throws IOException {
    long packed = file.size();
    if (packed < SMALLEST) {
      return null;
    }
    ByteBuffer trailer = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
    file.read(trailer, packed - 4);
    long size = Integer.toUnsignedLong(trailer.getInt(0));
    ByteBuffer buffer =
        packed + size <= LARGEST && Libdeflate.isAvailable() ? borrow((int) (packed + size)) : null;
    if (buffer == null) {
      return null;
    }
    ByteBuffer in = buffer.slice(0, (int) packed);
    ByteBuffer out = buffer.slice((int) packed, (int) size);
    WholeGzip whole = null;
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      if (file.read(in, 0) == packed
          && decompressor.gzipDecompressEx(in.flip(), out).inputBytesConsumed() == packed) {
        whole = new WholeGzip(buffer, out.flip());
      }
      return whole;
    } catch (LibdeflateException e) {
      return null;
    } finally {
      if (whole == null) {
        giveBack(buffer);
      }
    }
  }

  /** How much has been read, from 0 to 1. */
  double position() {
    return (double) content.position() / content.limit();
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) {
    int count = Math.min(length, content.remaining());
    content.get(into, offset, count);
    return count == 0 ? -1 : count;
  }

  @Override
  public void close() {
    if (borrowed != null) {
      giveBack(borrowed);
      borrowed = null;
    }
  }

  private static synchronized @Nullable ByteBuffer borrow(int size) {
    for (int i = 0; i < IDLE.size(); i++) {
      if (IDLE.get(i).capacity() >= size) {
        return IDLE.remove(i);
      }
    }
    // Some room to spare, because the next release is seldom the same size.
    int capacity = size + size / 4;
    if (capacity > budget) {
      return null;
    }
    budget -= capacity;
    return ByteBuffer.allocateDirect(capacity);
  }

  private static synchronized void giveBack(ByteBuffer buffer) {
    IDLE.add(buffer);
  }
}
