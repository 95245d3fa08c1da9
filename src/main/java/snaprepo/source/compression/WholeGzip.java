package snaprepo.source.compression;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Libdeflate;
import snaprepo.core.Limits;

/**
 * A gzip stream unpacked in one go by libdeflate, which cannot stream but is much faster than zlib.
 *
 * <p>The buffers lie outside the heap and are reused, within a fixed total. There are never more of
 * them than files that were open at once.
 */
final class WholeGzip extends Shortcut {
  /** Below this, loading the library takes longer than it saves. */
  private static final int SMALLEST = 128 << 10;

  private static final int LARGEST = 96 << 20;
  private static final List<NativeBuffer> IDLE = new ArrayList<>();
  private static long budget = Math.min(160 << 20, Limits.HEAP / 2);

  private final long consumed;
  private ByteBuffer content;
  private @Nullable NativeBuffer borrowed;

  private WholeGzip(NativeBuffer borrowed, ByteBuffer content, long consumed) {
    this.borrowed = borrowed;
    this.content = content;
    this.consumed = consumed;
  }

  /** The file's first stream, with its checksum verified; null if it must be streamed. */
  static @Nullable WholeGzip open(FileChannel file) throws IOException {
    long packed = file.size();
    if (packed < SMALLEST) {
      return null;
    }
    ByteBuffer trailer = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
    file.read(trailer, packed - 4);
    long size = Integer.toUnsignedLong(trailer.getInt(0));
    NativeBuffer buffer =
        packed + size <= LARGEST && Libdeflate.isAvailable() ? borrow((int) (packed + size)) : null;
    if (buffer == null) {
      return null;
    }
    ByteBuffer in = buffer.bytes.slice(0, (int) packed);
    ByteBuffer out = buffer.bytes.slice((int) packed, (int) size);
    WholeGzip whole = null;
    try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
      if (file.read(in, 0) == packed) {
        int consumed = decompressor.gzipDecompressEx(in.flip(), out).inputBytesConsumed();
        whole = new WholeGzip(buffer, out.flip(), consumed);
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

  @Override
  long resumeAt() {
    return consumed;
  }

  @Override
  long surplus() {
    return 0;
  }

  @Override
  double position() {
    return (double) content.position() / Math.max(1, content.limit());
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
      content = ByteBuffer.allocate(0);
      giveBack(borrowed);
      borrowed = null;
    }
  }

  private static @Nullable NativeBuffer borrow(int size) {
    // Some room to spare, because the next release is seldom the same size.
    int capacity = size + size / 16;
    synchronized (IDLE) {
      for (int i = 0; i < IDLE.size(); i++) {
        if (IDLE.get(i).bytes.capacity() >= size) {
          return IDLE.remove(i);
        }
      }
      for (NativeBuffer tooSmall : IDLE) {
        budget += tooSmall.bytes.capacity();
        tooSmall.free();
      }
      IDLE.clear();
      if (capacity > budget) {
        return null;
      }
      budget -= capacity;
    }
    try {
      return NativeBuffer.allocate(capacity);
    } catch (ReflectiveOperationException notInThisJava) {
      return null;
    }
  }

  private static void giveBack(NativeBuffer buffer) {
    synchronized (IDLE) {
      IDLE.add(buffer);
    }
  }
}
