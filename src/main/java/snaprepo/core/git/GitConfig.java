package snaprepo.core.git;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.util.StringUtils;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.os.Tools;
import snaprepo.core.text.ShellWords;

/**
 * Git's configuration as git itself would see it, without running git.
 *
 * <p>JGit ignores {@code includeIf}, {@code $HOME} and the {@code GIT_CONFIG_*} variables. Keys are
 * asked for with section and key in lower case.
 */
public final class GitConfig {
  private static final int MAX_INCLUDE_DEPTH = 10;
  private static final String OPTIONAL = ":(optional)";

  private final Environment env;
  private final Scope scope;
  private final Map<String, List<String>> values = new LinkedHashMap<>();

  /** The URLs that {@code hasconfig:} tests; null until a first reading has found the remotes. */
  private final @Nullable List<String> remoteUrls;

  private boolean wantsRemoteUrls;

  /**
   * The repository that the configuration is for.
   *
   * @param gitDirs the spellings of its git folder; none outside a repository
   * @param branch the short name of its current branch, or empty
   * @param files its own config files
   * @param top the folder in which git would run; null for the working folder
   */
  public record Scope(List<Path> gitDirs, String branch, List<Path> files, @Nullable Path top) {
    public static final Scope NONE = new Scope(List.of(), "", List.of());

    public Scope(List<Path> gitDirs, String branch, List<Path> files) {
      this(gitDirs, branch, files, null);
    }
  }

  private GitConfig(Environment env, Scope scope, @Nullable List<String> remoteUrls) {
    this.env = env;
    this.scope = scope;
    this.remoteUrls = remoteUrls;
  }

  /** Reads the system's, the user's and the repository's files, then the environment. */
  public static GitConfig load(Environment env, Scope scope) {
    GitConfig config = new GitConfig(env, scope, null).readAll();
    if (!config.wantsRemoteUrls) {
      return config;
    }
    List<String> urls = new ArrayList<>();
    config
        .subsections("remote", "url")
        .forEach(remote -> urls.addAll(config.all("remote." + remote + ".url")));
    return new GitConfig(env, scope, urls).readAll();
  }

  /** Reads only these files and what they include. */
  public static GitConfig of(Environment env, List<Path> files) {
    GitConfig config = new GitConfig(env, Scope.NONE, null);
    files.forEach(file -> config.read(file, 0));
    return config;
  }

  /** Returns an environment in which git has this setting too, as if by {@code git -c}. */
  public static Environment overriding(Environment env, String key, String value) {
    String earlier = env.get("GIT_CONFIG_PARAMETERS");
    String word = ShellWords.quoted(key + "=" + value);
    return env.with("GIT_CONFIG_PARAMETERS", earlier == null ? word : earlier + " " + word);
  }

  /** Returns the setting's last value, or null if there is none or it is empty. */
  public @Nullable String get(String key) {
    List<String> all = all(key);
    return all.isEmpty() || all.get(all.size() - 1).isEmpty() ? null : all.get(all.size() - 1);
  }

  public String get(String key, String fallback) {
    return requireNonNullElse(get(key), fallback);
  }

  public List<String> all(String key) {
    return values.getOrDefault(key, List.of());
  }

  public boolean isTrue(String key) {
    return isTrueValue(get(key));
  }

  /** Returns whether the setting is present and false. An unset one is neither true nor false. */
  public boolean isFalse(String key) {
    return get(key) != null && !isTrue(key);
  }

  /** Returns whether links are checked out as links. On Windows that must be asked for. */
  public boolean makesLinks() {
    return Os.WINDOWS ? isTrue("core.symlinks") : !isFalse("core.symlinks");
  }

  /**
   * Reads an integer that may end in k, m or g. Returns the fallback if it is unset or malformed.
   */
  public long number(String key, long fallback) {
    try {
      return StringUtils.parseLongWithSuffix(get(key, ""), false);
    } catch (NumberFormatException | StringIndexOutOfBoundsException e) {
      return fallback;
    }
  }

  /**
   * Returns the values of a setting that git reads as a path, with {@code ~} expanded. A value that
   * starts with {@code :(optional)} loses that prefix, and is left out if nothing exists at its
   * path.
   */
  public List<String> paths(String key) {
    return all(key).stream().map(this::pathOf).flatMap(Optional::stream).toList();
  }

  /**
   * Returns the file that the last value of a path setting names. As in git, an optional file that
   * is missing leaves the setting unset, and does not bring back an earlier value.
   */
  public Optional<Path> file(String key) {
    return all(key).stream()
        .reduce((earlier, later) -> later)
        .flatMap(this::pathOf)
        .map(this::fromTop);
  }

  private Optional<String> pathOf(String value) {
    if (!value.startsWith(OPTIONAL)) {
      return Optional.of(env.expandHome(value));
    }
    String path = env.expandHome(value.substring(OPTIONAL.length()));
    return Optional.of(path).filter(it -> !it.isEmpty() && Files.exists(fromTop(it)));
  }

  private Path fromTop(String path) {
    return requireNonNullElse(scope.top(), env.folder()).resolve(DiskPaths.of(path));
  }

  /**
   * Resolves a value that may name a file, from the top of the repository as git does. If there is
   * no such file, the value is returned with only {@code ~} expanded.
   */
  public String locate(String value) {
    String path = env.expandHome(value);
    Path file = scope.top() == null ? null : fromTop(path);
    return file != null && Os.isFile(file) ? DiskPaths.text(file) : path;
  }

  public Set<String> keys() {
    return values.keySet();
  }

  /** Lists each NAME for which {@code section.NAME.key} is set. */
  public List<String> subsections(String section, String key) {
    List<String> names = new ArrayList<>();
    for (String full : keys()) {
      int end = full.length() - key.length() - 1;
      if (full.startsWith(section + ".") && full.endsWith("." + key) && end > section.length()) {
        names.add(full.substring(section.length() + 1, end));
      }
    }
    return names;
  }

  private static boolean isTrueValue(@Nullable String value) {
    return value != null
        && !List.of("false", "no", "off", "0").contains(value.toLowerCase(Locale.ROOT));
  }

  private GitConfig readAll() {
    if (!isTrueValue(env.get("GIT_CONFIG_NOSYSTEM"))) {
      String named = env.variables().get("GIT_CONFIG_SYSTEM");
      for (Path file : named == null ? Tools.systemConfigs(env) : List.of(env.path(named))) {
        read(file, 0);
      }
    }
    String global = env.variables().get("GIT_CONFIG_GLOBAL");
    if (global != null) {
      read(env.path(global), 0);
    } else {
      read(env.xdgGitFile("config"), 0);
      read(env.path(env.expandHome("~/.gitconfig")), 0);
    }
    scope.files().forEach(file -> read(file, 0));
    String count = requireNonNullElse(env.get("GIT_CONFIG_COUNT"), "0");
    for (int i = 0; count.matches("\\d{1,4}") && i < Integer.parseInt(count); i++) {
      override(
          env.variables().getOrDefault("GIT_CONFIG_KEY_" + i, ""),
          env.variables().getOrDefault("GIT_CONFIG_VALUE_" + i, ""));
    }
    String parameters = env.get("GIT_CONFIG_PARAMETERS");
    if (parameters != null) {
      readParameters(parameters);
    }
    return this;
  }

  /** Reads the settings that {@code git -c key=value snaprepo} passes on as shell-quoted words. */
  private void readParameters(String parameters) {
    Matcher word = Pattern.compile("(?:'[^']*'|\\\\.|=)++").matcher(parameters);
    while (word.find()) {
      String setting = word.group().replaceAll("'([^']*)'|\\\\(.)", "$1$2");
      int equals = setting.indexOf('=');
      if (equals < 0) {
        override(setting, "true");
      } else {
        override(setting.substring(0, equals), setting.substring(equals + 1));
      }
    }
  }

  private void override(String key, String value) {
    int first = key.indexOf('.');
    int last = key.lastIndexOf('.');
    if (first > 0) {
      String section = key.substring(0, first).toLowerCase(Locale.ROOT);
      add(
          section + key.substring(first, last) + key.substring(last).toLowerCase(Locale.ROOT),
          value,
          env.folder(),
          0);
    }
  }

  private void read(Path file, int depth) {
    if (depth > MAX_INCLUDE_DEPTH) {
      throw new Failure(DiskPaths.text(file) + " includes itself", "correct its include lines");
    }
    if (Files.isReadable(file)) {
      OptionalInt badLine =
          ConfigSyntax.parse(
              DiskPaths.readIfExists(file),
              (key, value) -> add(key, value, file.resolveSibling(""), depth));
      if (badLine.isPresent()) {
        throw new Failure(
            DiskPaths.text(file) + ":" + badLine.getAsInt() + ": this is not git config syntax",
            "correct the line");
      }
    }
  }

  private void add(String key, String value, Path folder, int depth) {
    values.computeIfAbsent(key, k -> new ArrayList<>()).add(value);
    boolean conditional =
        key.startsWith("includeif.") && key.endsWith(".path") && !key.equals("includeif.path");
    if (key.equals("include.path")
        || (conditional
            && holds(key.substring("includeif.".length(), key.lastIndexOf('.')), folder))) {
      read(folder.resolve(DiskPaths.of(env.expandHome(value))), depth + 1);
    }
  }

  /** Tests the condition of an {@code includeIf} that stands in a file in that folder. */
  private boolean holds(String condition, Path folder) {
    String pattern = condition.substring(condition.indexOf(':') + 1);
    String below = pattern.endsWith("/") ? pattern + "**" : pattern;
    if (condition.startsWith("gitdir:") || condition.startsWith("gitdir/i:")) {
      UnaryOperator<String> fold =
          condition.startsWith("gitdir:") ? s -> s : s -> s.toLowerCase(Locale.ROOT);
      for (String absolute : absolutePatterns(below, folder)) {
        Glob glob = Glob.byFolder(fold.apply(absolute));
        if (scope.gitDirs().stream()
            .anyMatch(dir -> glob.matches(fold.apply(Os.slashes(DiskPaths.text(dir)))))) {
          return true;
        }
      }
    } else if (condition.startsWith("onbranch:")) {
      return !scope.branch().isEmpty() && Glob.byFolder(below).matches(scope.branch());
    } else if (condition.startsWith("hasconfig:remote.*.url:")) {
      wantsRemoteUrls = true;
      Glob glob = Glob.byFolder(pattern.substring(pattern.indexOf(':') + 1));
      return remoteUrls != null && remoteUrls.stream().anyMatch(glob::matches);
    }
    return false;
  }

  /**
   * Makes a {@code gitdir:} pattern absolute. One that starts at the home folder or at the config
   * file's folder gives two patterns, with and without links resolved.
   */
  private List<String> absolutePatterns(String pattern, Path folder) {
    if (!pattern.startsWith("./") && !pattern.startsWith("~/")) {
      // A path that starts with a drive, such as C:/, matches after "**/" too.
      return List.of(pattern.startsWith("/") ? pattern : "**/" + pattern);
    }
    Path base = (pattern.startsWith("~") ? env.path(env.expandHome("~")) : folder).toAbsolutePath();
    try {
      return List.of(
          Os.slashes(DiskPaths.text(base)) + pattern.substring(1),
          Os.slashes(DiskPaths.text(DiskPaths.real(base))) + pattern.substring(1));
    } catch (IOException e) {
      throw Failure.reading(base, e);
    }
  }
}
