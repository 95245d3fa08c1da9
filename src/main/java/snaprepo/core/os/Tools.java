package snaprepo.core.os;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;
import snaprepo.core.text.Text;

/** Finds the user's programs, and the system config of their git. */
public final class Tools {
  private static final List<Path> USUAL_CONFIGS =
      Os.WINDOWS ? List.of() : List.of(Path.of("/etc/gitconfig"));

  /** A folder that cannot exist. A missing program is put there, so that it fails at its start. */
  private static final String NOWHERE = "NUL\\";

  /** The config files that each git has named, so that it is asked only once. */
  private static final Map<Path, List<Path>> CONFIGS = new ConcurrentHashMap<>();

  private Tools() {}

  /**
   * Returns a command as the system must be given it. On Windows the program gets its full path,
   * since a file of its name in the current folder would otherwise run in its place.
   */
  public static List<String> command(Environment env, List<String> words) {
    if (!Os.WINDOWS) {
      return words;
    }
    String name = words.get(0);
    List<String> command = new ArrayList<>();
    command.add(
        Os.slashes(name).contains("/")
            ? name
            : onWindows(env, name).map(Path::toString).orElse(NOWHERE + name));
    words.stream()
        .skip(1)
        .forEach(word -> command.add(WindowsWords.forProgram(word, name.equals("sh"))));
    return command;
  }

  /** Returns the name of a prepared program, for a message. */
  public static String nameOf(ProcessBuilder builder) {
    return builder.command().get(0).replace(NOWHERE, "");
  }

  /** Says how to get a prepared program that could not be started. */
  public static String remedyFor(ProcessBuilder builder) {
    return Os.WINDOWS && List.of("git", "sh").contains(nameOf(builder))
        ? "install Git for Windows, and put its git on the PATH"
        : "install it, or put it on the PATH";
  }

  /**
   * Returns the PATH for a child process. On Windows it gains the folders of git's own sh, gpg and
   * so on, as it does under git, since a filter's script calls such programs.
   */
  public static Optional<String> widerPath(Environment env) {
    return Os.WINDOWS
        ? Optional.of(
            String.join(
                File.pathSeparator,
                Stream.concat(besideGit(env), path(env)).map(Path::toString).toList()))
        : Optional.empty();
  }

  private static Optional<Path> onWindows(Environment env, String name) {
    if (name.equals("bsdtar")) {
      // Windows ships bsdtar as tar.exe. The tar on the PATH may be GNU's, from Git for Windows.
      return find(path(env), name).or(() -> find(Stream.of(ofWindows(env)), "tar"));
    }
    return find(name.equals("git") ? path(env) : Stream.concat(besideGit(env), path(env)), name);
  }

  /** Returns the folder of the programs that come with Windows. */
  static Path ofWindows(Environment env) {
    return Path.of(requireNonNullElse(env.get("SYSTEMROOT"), "C:\\Windows"), "System32");
  }

  /** Lists the folders of programs in Git for Windows, whose git.exe is in cmd or mingw64/bin. */
  private static Stream<Path> besideGit(Environment env) {
    return find(path(env), "git").stream()
        .flatMap(git -> Stream.of("..", "../..").map(up -> git.resolveSibling(up).normalize()))
        .filter(top -> Os.isFile(top.resolve("usr/bin/sh.exe")))
        .limit(1)
        .flatMap(top -> Stream.of(top.resolve("mingw64/bin"), top.resolve("usr/bin")));
  }

  private static Stream<Path> path(Environment env) {
    return Text.split(requireNonNullElse(env.get("PATH"), ""), File.pathSeparatorChar).stream()
        .map(folder -> Os.WINDOWS ? folder.replace("\"", "") : folder)
        .flatMap(folder -> DiskPaths.ifLegal(Path.of(""), folder).stream())
        .filter(Path::isAbsolute);
  }

  private static Optional<Path> find(Stream<Path> folders, String name) {
    List<String> endings =
        Os.WINDOWS && !name.contains(".") ? List.of(".exe", ".cmd") : List.of("");
    return folders
        .flatMap(
            folder ->
                endings.stream().flatMap(end -> DiskPaths.ifLegal(folder, name + end).stream()))
        .filter(file -> Os.isFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /**
   * Returns the files that the user's git reads before the global config. Each build of git has its
   * own place for them, and Apple's has two. The usual git of Linux need not be asked.
   */
  public static List<Path> systemConfigs(Environment env) {
    Optional<Path> git = find(path(env), "git");
    boolean isUsual =
        git.filter(it -> it.startsWith("/usr/bin") || it.startsWith("/bin")).isPresent();
    if (git.isEmpty() || (isUsual && !isApples())) {
      return USUAL_CONFIGS;
    }
    return CONFIGS.computeIfAbsent(git.get(), program -> ask(env, program));
  }

  /** Without the developer tools, Apple's /usr/bin/git only opens a window that offers them. */
  private static boolean isApples() {
    return Os.MAC
        && Stream.of("/Library/Developer/CommandLineTools", "/Applications/Xcode.app")
            .anyMatch(folder -> Files.isDirectory(Path.of(folder)));
  }

  private static List<Path> ask(Environment env, Path git) {
    // With no home and no repository, git lists only the system's files.
    String nowhere = git.resolve("none").toString();
    Environment alone = env;
    for (String name : List.of("HOME", "XDG_CONFIG_HOME", "GIT_CONFIG_GLOBAL", "GIT_DIR")) {
      alone = alone.with(name, nowhere);
    }
    List<String> command =
        List.of(git.toString(), "config", "--list", "--show-origin", "--no-includes", "-z");
    try {
      ProcessBuilder builder = Programs.prepare(alone, env.folder(), command);
      builder.environment().remove("GIT_CONFIG");
      Programs.Result listed = Programs.run(builder, new byte[0]);
      if (listed.ok()) {
        return Text.split(listed.out(), '\0').stream()
            .filter(origin -> origin.startsWith("file:"))
            .distinct()
            .map(origin -> env.path(origin.substring("file:".length())))
            .toList();
      }
    } catch (IOException | Failure e) {
      // A git that cannot run is as good as none.
    }
    return USUAL_CONFIGS;
  }
}
