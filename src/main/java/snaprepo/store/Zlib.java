package snaprepo.store;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.Deflater;
import snaprepo.core.Libdeflate;

/** Deflates objects for a pack, on any number of threads. */
final class Zlib implements AutoCloseable {
  private static final int LEVEL = 6;

  /** A small commit is over before the native library would have paid for its loading. */
  private static final int NATIVE_AFTER = 1 << 19;

  private final AtomicLong total = new AtomicLong();
  private final Deque<LibdeflateCompressor> idle = new ConcurrentLinkedDeque<>();

  InputStream deflate(byte[] data) {
    if (total.addAndGet(data.length) < NATIVE_AFTER || !Libdeflate.isAvailable()) {
      return new ByteArrayInputStream(withJdk(new Deflater(LEVEL), data, true));
    }
    LibdeflateCompressor compressor = idle.pollFirst();
    if (compressor == null) {
      compressor = new LibdeflateCompressor(LEVEL);
    }
    try {
      byte[] out = new byte[compressor.zlibCompressBound(data.length)];
      return new ByteArrayInputStream(
          out, 0, compressor.zlibCompress(data, 0, data.length, out, 0, out.length));
    } finally {
      idle.addFirst(compressor);
    }
  }

  /** Raw deflate data that ends on a whole byte, so that pieces can be made apart and joined. */
  static byte[] deflatePiece(byte[] data, boolean last) {
    return withJdk(new Deflater(LEVEL, true), data, last);
  }

  private static byte[] withJdk(Deflater deflater, byte[] data, boolean last) {
    try {
      deflater.setInput(data);
      if (last) {
        deflater.finish();
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      byte[] buffer = new byte[Math.min(data.length + 64, 1 << 16)];
      int count;
      do {
        count =
            deflater.deflate(
                buffer, 0, buffer.length, last ? Deflater.NO_FLUSH : Deflater.SYNC_FLUSH);
        out.write(buffer, 0, count);
      } while (last ? !deflater.finished() : count == buffer.length);
      return out.toByteArray();
    } finally {
      deflater.end();
    }
  }

  @Override
  public void close() {
    idle.forEach(LibdeflateCompressor::close);
  }
}
