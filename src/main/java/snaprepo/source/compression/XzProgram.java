package snaprepo.source.compression;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.NativeCode;

/**
 * An xz file unpacked by the user's own {@code xz}, which is faster than the library and works
 * beside the reader. It verifies the same checksums.
 */
final class XzProgram extends Shortcut {
  /** Below this, starting a program takes longer than it saves. */
  private static final int SMALLEST = 2 << 20;

  private static final int PIPE = 64 << 10;

  /** About as long as xz takes to fill half of the pipe. */
  private static final long NAP_NANOS = 300_000;

  private final ByteBuffer chunk = ByteBuffer.allocate(PIPE).limit(0);
  private final Process process;
  private final SharedThreads threads;
  private final long packedSize;
  private final long size;
  private long delivered;
  private boolean verified;

  private XzProgram(Process process, SharedThreads threads, long packedSize, long size) {
    this.threads = threads;
    this.process = process;
    this.packedSize = packedSize;
    this.size = size;
  }

  /** For a file whose index states that size; null if there is no xz, or nothing to gain. */
  static @Nullable XzProgram start(Path file, long packedSize, long size, int threads) {
    if (size < SMALLEST || !NativeCode.isAllowed()) {
      return null;
    }
    SharedThreads shared = new SharedThreads(threads);
    ProcessBuilder builder =
        new ProcessBuilder(
            "xz", "-dc", "-T" + shared.share(), "-M" + Compression.MEMORY_LIMIT_KIB + "KiB");
    // These could turn its checks off.
    builder.environment().keySet().removeAll(List.of("XZ_OPT", "XZ_DEFAULTS"));
    try {
      builder.redirectInput(DiskPaths.file(file)).redirectError(ProcessBuilder.Redirect.DISCARD);
      return new XzProgram(builder.start(), shared, packedSize, size);
    } catch (IOException notInstalled) {
      shared.release();
      return null;
    }
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (chunk.hasRemaining() || refill()) {
      int count = Math.min(length, chunk.remaining());
      chunk.get(into, offset, count);
      delivered += count;
      return count;
    }
    try {
      verified = process.waitFor() == 0 && delivered == size;
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
    return -1;
  }

  /** xz writes 8 KiB at a time, and to wake up for each is costly. */
  private boolean refill() throws IOException {
    if (chunk.limit() < PIPE / 2) {
      LockSupport.parkNanos(NAP_NANOS);
    }
    int count = process.getInputStream().read(chunk.array());
    chunk.position(0).limit(Math.max(0, count));
    return count >= 0;
  }

  @Override
  long resumeAt() {
    return verified ? packedSize : 0;
  }

  @Override
  long surplus() {
    return verified ? 0 : delivered;
  }

  @Override
  double position() {
    return (double) delivered / size;
  }

  @Override
  public void close() {
    process.destroy();
    threads.release();
  }
}
