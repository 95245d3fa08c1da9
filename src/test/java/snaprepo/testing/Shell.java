package snaprepo.testing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import snaprepo.core.text.Text;

/** Runs bash scripts, and stops any that does not end in time. */
public final class Shell {
  /**
   * The time limit for a script. It is below that for a whole test, so that a failure names the
   * script that hung.
   */
  private static final Duration LIMIT = Duration.ofMinutes(5);

  private static final ExecutorService READERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "script output");
            thread.setDaemon(true);
            return thread;
          });

  private Shell() {}

  /** Runs a script in a folder, with exactly these variables and no input. */
  public static Run run(String script, Path folder, Map<String, String> env) throws IOException {
    return run(script, folder, env, LIMIT);
  }

  static Run run(String script, Path folder, Map<String, String> env, Duration limit)
      throws IOException {
    ProcessBuilder builder = new ProcessBuilder("bash", "-ec", script).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(env);
    Path errors = Files.createTempFile("errors", null);
    try {
      Process process = builder.redirectError(errors.toFile()).start();
      process.getOutputStream().close();
      String out = awaitOutput(process, limit);
      return new Run(process.exitValue(), out, Text.decode(Files.readAllBytes(errors)));
    } catch (TimeoutException e) {
      throw new AssertionError(
          "the script did not end in time: "
              + script
              + "\n"
              + Text.decode(Files.readAllBytes(errors)),
          e);
    } finally {
      Files.delete(errors);
    }
  }

  /** Reads the output in another thread, because a read from a pipe cannot be interrupted. */
  private static String awaitOutput(Process process, Duration limit)
      throws IOException, TimeoutException {
    Future<byte[]> output =
        READERS.submit(
            () -> {
              byte[] bytes = process.getInputStream().readAllBytes();
              process.waitFor();
              return bytes;
            });
    try {
      return Text.decode(output.get(limit.toMillis(), MILLISECONDS));
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the test was stopped while it waited for a script");
    } finally {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.toHandle().destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }
}
