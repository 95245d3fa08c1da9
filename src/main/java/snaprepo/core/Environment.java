package snaprepo.core;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;

/**
 * What a run takes from the process, passed in so that tests can run in-process.
 *
 * @param variables the environment variables, as {@link Text}
 * @param folder the working folder; the empty path for the process's own
 * @param zone the local time zone, which takes a while to find and is seldom needed
 * @param columns the width of the terminal on standard error, or 0 if that is not a terminal
 */
public record Environment(
    Map<String, String> variables, Path folder, Supplier<ZoneId> zone, int columns) {
  /** Returns the variable's value, or null if it is unset or empty. */
  public @Nullable String get(String name) {
    String value = variables.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  public Environment with(String name, String value) {
    Map<String, String> changed = new HashMap<>(variables);
    changed.put(name, value);
    return new Environment(changed, folder, zone, columns);
  }

  /** Resolves a path that the user gave against the working folder. */
  public Path path(String text) {
    return folder.resolve(DiskPaths.of(text));
  }

  public String expandHome(String text) {
    String home = requireNonNullElse(get("HOME"), System.getProperty("user.home"));
    return text.equals("~") || Os.slashes(text).startsWith("~/") ? home + text.substring(1) : text;
  }

  /**
   * Returns the path of a file in {@code $XDG_CONFIG_HOME/git}, by default {@code ~/.config/git}.
   */
  public Path xdgGitFile(String name) {
    return path(requireNonNullElse(get("XDG_CONFIG_HOME"), expandHome("~/.config")))
        .resolve("git")
        .resolve(name);
  }
}
