package snaprepo.rules;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Programs;

/**
 * Runs the filter drivers of the user's git config. Thread-safe; one file is filtered at a time.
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
   * Starts nothing yet.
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

  /** Runs "clean" or "smudge". As in git, only a required driver's failure is an error. */
  synchronized Content apply(String driver, String command, TreePath path, Content content)
      throws IOException {
    String process = config.get("filter." + driver + ".process");
    String single = config.get("filter." + driver + "." + command);
    boolean required = config.isTrue("filter." + driver + ".required");
    try {
      Content result =
          process != null
              ? process(driver, process).apply(command, path, content)
              : single != null ? runOnce(driver, single, path, content) : null;
      if (result == null && required) {
        throw new FilterProcess.Failed("it has no " + command + " command");
      } else if (process == null
          && single == null
          && command.equals("clean")
          && missing.add(driver)) {
        listener.warn(
            "filters",
            "your git config has no filter '"
                + driver
                + "', so "
                + path
                + " and its like are stored as they are");
      }
      return requireNonNullElse(result, content);
    } catch (FilterProcess.Failed e) {
      String message =
          "the filter '" + driver + "' failed to " + command + " " + path + ": " + e.getMessage();
      if (required) {
        throw new Failure(
            message, "it is required, so check filter." + driver + " in your git config", e);
      }
      listener.warn("filters", message + "; the file is taken as it is");
      return content;
    }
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
    // Git does not check who owns a repository that GIT_DIR names.
    if (place.trusted()) {
      driverEnv = env.with("GIT_DIR", DiskPaths.file(place.gitDir()).getPath());
    }
    if (driver.equals("lfs")) {
      // Git LFS cuts its input short if a small file of that name lies in its working folder.
      scratch = scratch == null ? Scratch.temporary() : scratch;
      folder = Files.createDirectories(scratch.resolve("empty"));
      if (readOnly) {
        for (String key : List.of("lfs.storage", "core.hooksPath")) {
          driverEnv = GitConfig.overriding(driverEnv, key, DiskPaths.text(scratch.resolve("lfs")));
        }
      }
    }
    return Programs.prepare(driverEnv, folder, command)
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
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
