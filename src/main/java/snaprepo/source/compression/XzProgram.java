package snaprepo.source.compression;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32;
import snaprepo.core.Environment;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.NativeCode;
import snaprepo.core.process.Programs;

/**
 * Unpacks an xz file with the user's own {@code xz}, which is faster than the library and runs
 * beside the reader. Its word is not taken for the result: its output must pass the file's
 * checksums here too.
 */
final class XzProgram extends Shortcut {
  /**
   * The least content for which xz is started. For less, starting a program takes longer than it
   * saves.
   */
  private static final int SMALLEST_CONTENT = 2 << 20;

  private static final int PIPE_SIZE = 64 << 10;

  /** In about this time, xz fills half of the pipe. */
  private static final long PAUSE_NANOS = 300_000;

  private final ByteBuffer chunk = ByteBuffer.allocate(PIPE_SIZE).limit(0);
  private final CRC32 outputCrc = new CRC32();
  private final Process process;
  private final SharedThreads threads;
  private final long packedSize;
  private final XzChecks checks;
  private long outputBytes;

  private XzProgram(Process process, SharedThreads threads, long packedSize, XzChecks checks) {
    this.threads = threads;
    this.process = process;
    this.packedSize = packedSize;
    this.checks = checks;
  }

  /**
   * Starts the program, unless there is nothing to gain or the file lacks checksums.
   *
   * @throws IOException if the file's index is unreadable or xz is not installed
   */
  static Optional<Shortcut> start(Path path, FileChannel file, int threads) throws IOException {
    if (!NativeCode.isAllowed()) {
      return Optional.empty();
    }
    XzChecks checks = new XzChecks(file);
    if (checks.size() < SMALLEST_CONTENT || !checks.coverEveryBlock()) {
      return Optional.empty();
    }
    long packedSize = file.size();
    SharedThreads shared = new SharedThreads(threads);
    try {
      Process process = command(path, shared.share()).start();
      return Optional.of(new XzProgram(process, shared, packedSize, checks));
    } catch (IOException | RuntimeException e) {
      shared.release();
      throw e;
    }
  }

  private static ProcessBuilder command(Path path, int threads) throws IOException {
    // Java finds a program on the PATH of its own process, so xz gets that process's variables.
    Environment env = new Environment(System.getenv(), Path.of(""), ZoneId::systemDefault, 0);
    String memory = "-M" + Compression.MEMORY_LIMIT_KIB + "KiB";
    ProcessBuilder builder =
        Programs.prepare(env, env.folder(), List.of("xz", "-dc", "-T" + threads, memory));
    // These variables could turn the program's checks off.
    builder.environment().keySet().removeAll(List.of("XZ_OPT", "XZ_DEFAULTS"));
    return builder
        .redirectInput(DiskPaths.file(path))
        .redirectError(ProcessBuilder.Redirect.DISCARD);
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (!chunk.hasRemaining()) {
      refill();
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(into, offset, count);
    return count == 0 ? -1 : count;
  }

  /** Reads the next chunk of the output, which is empty at the end. */
  private void refill() throws IOException {
    // The program writes 8 KiB at a time, and waking up for each write is costly.
    if (chunk.limit() < PIPE_SIZE / 2) {
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    int count = Math.max(0, process.getInputStream().read(chunk.array()));
    chunk.position(0).limit(count);
    outputCrc.update(chunk.array(), 0, count);
    outputBytes += count;
    checks.update(chunk.array(), count);
  }

  @Override
  Optional<Proof> proof() throws IOException {
    try {
      if (process.waitFor() != 0 || !checks.arePassed()) {
        return Optional.empty();
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
    return Optional.of(new Proof(packedSize, Digest.of(outputCrc, outputBytes)));
  }

  @Override
  double position() {
    return (double) outputBytes / checks.size();
  }

  @Override
  public void close() {
    process.destroy();
    threads.release();
  }
}
