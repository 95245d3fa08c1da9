package snaprepo.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.io.output.ProxyOutputStream;
import snaprepo.core.os.Os;

/** Signals that the reader of the output has stopped, as {@code head} does. That is no error. */
public final class ClosedPipe extends IOException {
  private static final long serialVersionUID = 1L;

  private ClosedPipe(IOException cause) {
    super(cause);
  }

  /** Wraps a stream, so that a write to a closed pipe throws this exception. */
  public static OutputStream watch(OutputStream out) {
    return new ProxyOutputStream(out) {
      @Override
      protected void handleIOException(IOException problem) throws IOException {
        throw isBrokenPipe(problem) ? new ClosedPipe(problem) : problem;
      }
    };
  }

  /**
   * Returns whether the problem is a broken pipe. Java hides the error's number and translates its
   * text, so this provokes a broken pipe and compares the two messages.
   */
  private static boolean isBrokenPipe(IOException problem) {
    if (Os.WINDOWS) {
      // Java's own pipes are sockets there, which fail in other words.
      return String.valueOf(problem.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
    }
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
