package snaprepo.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Objects;
import org.apache.commons.io.output.ProxyOutputStream;

/**
 * Whoever reads our output has stopped, as {@code head} does. That is their choice, not a fault.
 */
public final class ClosedPipe extends IOException {
  private static final long serialVersionUID = 1L;

  private ClosedPipe(IOException cause) {
    super(cause);
  }

  /** The same stream, which throws this class where a write fails for that reason. */
  public static OutputStream watch(OutputStream out) {
    return new ProxyOutputStream(out) {
      @Override
      protected void handleIOException(IOException problem) throws IOException {
        throw isBrokenPipe(problem) ? new ClosedPipe(problem) : problem;
      }
    };
  }

  /** Java hides the error's number and translates its text, so provoke one to compare with. */
  private static boolean isBrokenPipe(IOException problem) {
    try {
      Pipe pipe = Pipe.open();
      pipe.source().close();
      try (Pipe.SinkChannel sink = pipe.sink()) {
        sink.write(ByteBuffer.allocate(1));
      } catch (IOException closed) {
        return Objects.equals(closed.getMessage(), problem.getMessage());
      }
    } catch (IOException e) {
      problem.addSuppressed(e);
    }
    return false;
  }
}
