package snaprepo.repo;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import snaprepo.core.Environment;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;
import snaprepo.core.text.Text;

/** Runs the user's own git in a repository, so that their credentials and hooks apply. */
public final class UserGit {
  /**
   * The variables that locate a repository. They are removed, because inside a hook they are set,
   * and may name another repository than the one meant.
   */
  private static final List<String> LOCATING =
      List.of(
          "GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY");

  private final Environment env;
  private final GitDir dir;

  UserGit(Environment env, GitDir dir) {
    this.env = env;
    this.dir = dir;
  }

  /** Returns a git that runs with one more environment variable. */
  public UserGit with(String variable, String value) {
    return new UserGit(env.with(variable, value), dir);
  }

  /** Returns a git that can also read the objects in those folders. */
  public UserGit withObjects(List<Path> folders) throws IOException {
    List<String> quoted = new ArrayList<>();
    for (Path folder : folders) {
      String path = DiskPaths.file(folder).getPath();
      quoted.add("\"" + path.replace("\\", "\\\\").replace("\"", "\\\"") + "\"");
    }
    return with("GIT_ALTERNATE_OBJECT_DIRECTORIES", String.join(File.pathSeparator, quoted));
  }

  public Programs.Result run(String... arguments) throws IOException {
    return run(List.of(arguments), "");
  }

  /** Runs git to its end, with this {@link Text} on its standard input. */
  public Programs.Result run(List<String> arguments, String input) throws IOException {
    ProcessBuilder builder = prepare(env, dir.top(), arguments);
    if (!dir.isLinkedFrom(dir.top())) {
      // Git skips its ownership checks when GIT_DIR is set, but Trust has made them already.
      builder.environment().put("GIT_DIR", DiskPaths.file(dir.path()).getPath());
    }
    return Programs.run(builder, Text.encode(input));
  }

  /** Prepares a git that looks for its repository from that folder. */
  static ProcessBuilder prepare(Environment env, Path folder, List<String> arguments)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("git"));
    command.addAll(arguments);
    ProcessBuilder builder = Programs.prepare(env, folder, command);
    builder.environment().keySet().removeAll(LOCATING);
    return builder;
  }

  /** Fetches objects and nothing else: no ref moves, and no housekeeping starts. */
  public Programs.Result fetch(List<String> options, String remote, Collection<String> wanted)
      throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-c", "gc.auto=0", "-c", "maintenance.auto=false", "fetch"));
    arguments.addAll(
        List.of("--quiet", "--no-tags", "--no-prune", "--refmap=", "--no-write-fetch-head"));
    arguments.addAll(options);
    arguments.addAll(List.of("--no-recurse-submodules", "--stdin", "--", remote));
    return run(arguments, String.join("\n", wanted) + "\n");
  }

  /** Returns a git that runs with one more setting, as if by {@code git -c}. */
  public UserGit withSetting(String key, String value) {
    return new UserGit(GitConfig.overriding(env, key, value), dir);
  }
}
