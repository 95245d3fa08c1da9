package snaprepo.rules;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Programs;

/**
 * Runs the filter drivers that the user's git config defines. It is thread-safe, and filters one
 * file at a time.
 */
public final class FilterDrivers implements Closeable {
  private final GitConfig config;
  private final Environment env;
  private final Place place;
  private final boolean readOnly;
  private final Listener listener;
  private final Map<String, FilterProcess> processes = new HashMap<>();
  private final Set<String> missing = new HashSet<>();
  private @Nullable Scratch scratch;

  /**
   * The repository that the drivers work for.
   *
   * @param top the folder in which they run
   * @param trusted whether a git that a driver starts may heed the repository's config and hooks
   */
  public record Place(Path gitDir, Path top, boolean trusted) {}

  /**
   * Prepares the drivers. Each is started only when a file needs it.
   *
   * @param readOnly whether Git LFS must keep its objects out of the repository
   */
  public FilterDrivers(
      GitConfig config, Environment env, Place place, boolean readOnly, Listener listener) {
    this.config = config;
    this.env = env;
    this.place = place;
    this.readOnly = readOnly;
    this.listener = listener;
  }

  /**
   * Filters a file with a driver's "clean" or "smudge" command. As in git, a failure is an error
   * only if the driver is required; otherwise the file stays as it is, with a warning.
   */
  synchronized Content apply(String driver, String command, TreePath path, Content content)
      throws IOException {
    String process = config.get("filter." + driver + ".process");
    String single = config.get("filter." + driver + "." + command);
    boolean required = config.isTrue("filter." + driver + ".required");
    try {
      if (process != null) {
        Optional<Content> filtered = process(driver, process).apply(command, path, content);
        if (filtered.isPresent()) {
          return filtered.get();
        }
      } else if (single != null) {
        return runOnce(driver, single, path, content);
      }
      if (required) {
        throw new FilterProcess.Failed("it has no " + command + " command");
      }
      if (process == null && command.equals("clean") && missing.add(driver)) {
        listener.warn(Topic.FILTERS, missingDriver(driver, path));
      }
      return content;
    } catch (FilterProcess.Failed e) {
      String message =
          "the filter '" + driver + "' failed to " + command + " " + path + ": " + e.getMessage();
      if (required) {
        throw new Failure(
            message, "it is required, so check filter." + driver + " in your git config", e);
      }
      listener.warn(Topic.FILTERS, message + "; the file is taken as it is");
      return content;
    }
  }

  private static String missingDriver(String driver, TreePath path) {
    return String.format(
        "your git config has no filter '%s', so %s and its like are stored as they are",
        driver, path);
  }

  private FilterProcess process(String driver, String script) throws IOException {
    FilterProcess process = processes.get(driver);
    if (process == null || process.hasDied()) {
      process = new FilterProcess(start(driver, List.of("sh", "-c", script)));
      processes.put(driver, process);
    }
    return process;
  }

  private Content runOnce(String driver, String template, TreePath path, Content content)
      throws IOException {
    Process process = start(driver, FilterCommand.of(template, path));
    return Content.spool(
        out -> {
          int code = Programs.pipe(process, content::writeTo, out);
          if (code != 0) {
            throw new FilterProcess.Failed("it ended with exit code " + code);
          }
        });
  }

  private Process start(String driver, List<String> command) throws IOException {
    Path folder = place.top();
    Environment driverEnv = env;
    // GIT_DIR is set only for a trusted repository, because it turns off git's check of the owner.
    if (place.trusted()) {
      driverEnv = env.with("GIT_DIR", DiskPaths.file(place.gitDir()).getPath());
    }
    if (driver.equals("lfs")) {
      // Git LFS runs in an empty folder, because it cuts its input short if its working folder
      // holds a small file at the path that is being filtered.
      if (scratch == null) {
        scratch = Scratch.temporary();
      }
      folder = Files.createDirectories(scratch.resolve("empty"));
      if (readOnly) {
        for (String key : List.of("lfs.storage", "core.hooksPath")) {
          driverEnv = GitConfig.overriding(driverEnv, key, DiskPaths.text(scratch.resolve("lfs")));
        }
      }
    }
    return Programs.start(
        Programs.prepare(driverEnv, folder, command)
            .redirectError(ProcessBuilder.Redirect.INHERIT));
  }

  @Override
  public synchronized void close() {
    processes.values().forEach(FilterProcess::close);
    processes.clear();
    if (scratch != null) {
      scratch.close();
      scratch = null;
    }
  }
}
