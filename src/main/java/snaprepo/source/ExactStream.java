package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Function;
import snaprepo.core.Failure;
import snaprepo.core.io.BlockStream;

/**
 * An entry's content: exactly its declared size, and verified before the last byte is handed over.
 *
 * <p>It turns every fault into a {@link Failure} that names the entry, so that a caller can take
 * any {@code IOException} for one of its own output.
 */
final class ExactStream extends BlockStream {
  /** Verifies the content once all bytes are read. It must throw if the input has more. */
  @FunctionalInterface
  interface Check {
    void run() throws IOException;
  }

  private final InputStream in;
  private final Check check;
  private final Function<Exception, Failure> blame;
  private long left;

  ExactStream(InputStream in, long size, Check check, Function<Exception, Failure> blame) {
    this.in = in;
    this.left = size;
    this.check = check;
    this.blame = blame;
    if (size == 0) {
      try {
        check.run();
      } catch (IOException | RuntimeException e) {
        throw blame.apply(e);
      }
    }
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) {
    if (left == 0) {
      return -1;
    }
    try {
      int count = in.read(into, offset, (int) Math.min(length, left));
      if (count < 0) {
        throw new EOFException();
      }
      left -= count;
      if (left == 0) {
        check.run();
      }
      return count;
    } catch (IOException | RuntimeException e) {
      throw blame.apply(e);
    }
  }

  /**
   * Throws if the input has more bytes. Reading its end also makes a decoder verify its checksum.
   */
  static void requireEnd(InputStream in) throws IOException {
    if (in.read() >= 0) {
      throw new IOException("it is longer than its stated size");
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
