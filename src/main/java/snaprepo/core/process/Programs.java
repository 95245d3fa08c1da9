package snaprepo.core.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.ProxyOutputStream;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Tools;
import snaprepo.core.text.Text;

/** Runs the user's own programs: git, signing tools and filter drivers. */
public final class Programs {
  private Programs() {}

  /** How a program ended, and what it printed. */
  public record Result(int code, String out, String err) {
    public boolean ok() {
      return code == 0;
    }
  }

  /** Prepares a process with this run's variables. No shell sees the command. */
  public static ProcessBuilder prepare(Environment env, Path folder, List<String> command)
      throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(Tools.command(env, command)).directory(DiskPaths.file(folder));
    Map<String, String> variables = builder.environment();
    variables.keySet().retainAll(env.variables().keySet());
    // A value that is not UTF-8 is inherited as it is; setting it again would mangle it.
    env.variables()
        .forEach(
            (name, value) -> {
              if (!Text.hasRawBytes(value)) {
                variables.put(name, value);
              }
            });
    Tools.widerPath(env).ifPresent(path -> variables.put("PATH", path));
    return builder;
  }

  /** Starts a program, or fails with the advice to install it. */
  public static Process start(ProcessBuilder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      throw new Failure("cannot run " + Tools.nameOf(builder), Tools.remedyFor(builder), e);
    }
  }

  /** Runs a program to its end, with this on its standard input. */
  public static Result run(ProcessBuilder builder, byte[] input) throws IOException {
    Process process = start(builder);
    Future<byte[]> errors = Workers.start(() -> IOUtils.toByteArray(process.getErrorStream()));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    int code = pipe(process, out -> out.write(input), output);
    return new Result(code, output.toString(UTF_8), new String(Workers.await(errors), UTF_8));
  }

  /** Feeds a process while copying its output, and returns its exit code. */
  public static int pipe(Process process, Content.Writer input, OutputStream output)
      throws IOException {
    Future<Boolean> feeding =
        Workers.start(
            () -> {
              try (OutputStream in = inputOf(process)) {
                input.writeTo(in);
              }
              return true;
            });
    try (InputStream from = process.getInputStream()) {
      from.transferTo(output);
      Workers.await(feeding);
      return process.waitFor();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    } finally {
      // Only a process that still runs is destroyed. Destroying closes its streams, and another
      // thread may still be reading its errors.
      if (process.isAlive()) {
        process.destroy();
      }
    }
  }

  /**
   * Returns a program's input, which ignores a broken pipe. As under git, a program may stop
   * reading early, and its exit code tells whether it failed.
   */
  public static OutputStream inputOf(Process process) {
    return new ProxyOutputStream(process.getOutputStream()) {
      @Override
      protected void handleIOException(IOException brokenPipe) {}
    };
  }
}
