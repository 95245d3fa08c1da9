package snaprepo.store;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.Deflater;
import snaprepo.core.process.Libdeflate;

/** Deflates objects for a pack, on any number of threads. */
final class Zlib implements AutoCloseable {
  /** How many bytes the JDK deflates first. For less, loading the native library would not pay. */
  private static final int NATIVE_AFTER = 1 << 18;

  private static final int KEPT_BUFFER = 2 << 20;

  /** Receives the deflated bytes, which are only valid during the call. */
  @FunctionalInterface
  interface Receiver {
    void receive(InputStream deflated) throws IOException;
  }

  /** A compressor, and the buffer that it writes all but large objects to. */
  private static final class Native {
    final LibdeflateCompressor compressor;
    final byte[] buffer = new byte[KEPT_BUFFER];

    Native(int level) {
      compressor = new LibdeflateCompressor(level);
    }
  }

  private final int level;
  private final AtomicLong total = new AtomicLong();
  private final Deque<Native> idle = new ConcurrentLinkedDeque<>();

  Zlib(int level) {
    this.level = level;
  }

  void deflate(byte[] data, Receiver receiver) throws IOException {
    if (total.addAndGet(data.length) < NATIVE_AFTER || !Libdeflate.isAvailable()) {
      receiver.receive(new ByteArrayInputStream(withJdk(new Deflater(level), data, true)));
      return;
    }
    Native free = idle.pollFirst();
    Native used = free != null ? free : new Native(level);
    try {
      int bound = used.compressor.zlibCompressBound(data.length);
      byte[] out = bound <= KEPT_BUFFER ? used.buffer : new byte[bound];
      receiver.receive(
          new ByteArrayInputStream(
              out, 0, used.compressor.zlibCompress(data, 0, data.length, out, 0, out.length)));
    } finally {
      idle.addFirst(used);
    }
  }

  /**
   * Deflates one piece of a large object. The result ends on a whole byte and has no zlib header,
   * so that pieces can be deflated apart and then joined.
   */
  byte[] deflatePiece(byte[] data, boolean last) {
    return withJdk(new Deflater(level, true), data, last);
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
    idle.forEach(unused -> unused.compressor.close());
  }
}
