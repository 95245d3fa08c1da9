package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import snaprepo.core.Environment;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.core.os.WindowsConsole;
import snaprepo.core.os.WindowsWords;
import snaprepo.core.text.Text;

/**
 * The arguments and environment of the running process, with their bytes intact.
 *
 * <p>The JVM decodes both by the locale and replaces what does not fit. Linux keeps the originals.
 */
final class ThisProcess {
  private static final Path SELF = Path.of("/proc/self");

  /**
   * The variable that the launcher sets when it has to replace LC_ALL. It holds "=" and the user's
   * value, or "unset".
   */
  private static final String USERS_LOCALE = "SNAPREPO_LC_ALL";

  /**
   * The variable in which the launcher for Windows hands over the command line as it was typed.
   * java.exe would turn letters outside the ANSI code page into "?", and then expand wildcards.
   */
  private static final String COMMAND_LINE = "SNAPREPO_COMMAND_LINE";

  private ThisProcess() {}

  static List<String> arguments(String[] decoded) {
    String line = System.getenv(COMMAND_LINE);
    if (Os.WINDOWS && line != null && decoded.length == 0) {
      List<String> words = WindowsWords.split(line);
      return words.subList(1, words.size());
    }
    List<String> raw =
        Stream.of(decoded).allMatch(ThisProcess::isAscii) ? List.of() : readList("cmdline");
    return raw.size() < decoded.length
        ? List.of(decoded)
        : raw.subList(raw.size() - decoded.length, raw.size());
  }

  static Environment environment() {
    Map<String, String> variables = new HashMap<>(System.getenv());
    if (Os.WINDOWS) {
      adaptToWindows(variables);
    } else if (!variables.values().stream().allMatch(ThisProcess::isAscii)) {
      for (String variable : readList("environ")) {
        int equals = variable.indexOf('=');
        variables.replace(
            variable.substring(0, Math.max(0, equals)), variable.substring(equals + 1));
      }
    }
    // The programs that snaprepo starts get the user's own locale back.
    String locale = variables.remove(USERS_LOCALE);
    if (locale != null) {
      variables.compute(
          "LC_ALL", (name, ours) -> locale.startsWith("=") ? locale.substring(1) : null);
    }
    chooseTemporaryFolder(variables.getOrDefault("TMPDIR", ""));
    Environment env = new Environment(variables, workingFolder(), ZoneId::systemDefault, columns());
    if (Os.WINDOWS) {
      WindowsConsole.useUtf8(env);
    }
    return env;
  }

  private static void adaptToWindows(Map<String, String> variables) {
    variables.clear();
    System.getenv().forEach((name, value) -> variables.put(name.toUpperCase(Locale.ROOT), value));
    variables.remove(COMMAND_LINE);
    // Git for Windows prefers this home, which may be on a server, to the user's profile.
    String home = variables.get("HOMEDRIVE") + variables.get("HOMEPATH");
    if (variables.containsKey("HOMEPATH") && !home.endsWith("\\") && new File(home).isDirectory()) {
      variables.putIfAbsent("HOME", home);
    }
  }

  private static void chooseTemporaryFolder(String named) {
    if (isAscii(named)
        && new File(named).isDirectory()
        && (Os.WINDOWS || System.getProperty("java.io.tmpdir", "").equals("/tmp"))) {
      System.setProperty("java.io.tmpdir", new File(named).getAbsolutePath());
    }
    try {
      if (Os.WINDOWS) {
        // A library that was unpacked and loaded cannot be deleted. In a scratch folder, the next
        // run clears it away.
        System.setProperty("java.io.tmpdir", Scratch.temporary().resolve("").toString());
      }
    } catch (IOException e) {
      // Whatever needs a temporary file will report that.
    }
  }

  /** Returns the width of standard error, or 0 if it is no terminal. */
  private static int columns() {
    return Integer.getInteger("snaprepo.columns", isTerminal(2) ? 80 : 0);
  }

  /**
   * Returns the width of standard output, or 0 if it goes to a file or pipe, even from a terminal.
   */
  static int outputColumns(Environment env) {
    String piped = System.getProperty("snaprepo.piped");
    boolean isShown = piped == null ? isTerminal(1) : piped.equals("false");
    return isShown ? env.columns() : 0;
  }

  /**
   * Asks the system whether a file descriptor is a terminal. On Unix the launcher sets properties
   * for that, and this is for runs without the launcher.
   */
  private static boolean isTerminal(int descriptor) {
    if (Os.WINDOWS) {
      return WindowsConsole.pageOf(descriptor == 1 ? "stdout" : "stderr").isPresent();
    }
    try {
      return Files.readSymbolicLink(SELF.resolve("fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException notOnLinux) {
      return false;
    }
  }

  /**
   * Returns the folder from which relative paths start. If Java could not decode its name, the true
   * one is read from Linux.
   */
  private static Path workingFolder() {
    try {
      boolean misspelt = System.getProperty("user.dir", "").indexOf('\uFFFD') >= 0;
      return misspelt ? Files.readSymbolicLink(SELF.resolve("cwd")) : Path.of("");
    } catch (IOException notOnLinux) {
      return Path.of("");
    }
  }

  private static boolean isAscii(String text) {
    return Text.isAscii(text.getBytes(UTF_8));
  }

  private static List<String> readList(String name) {
    List<String> items = Text.split(Text.decode(DiskPaths.readIfExists(SELF.resolve(name))), '\0');
    return items.subList(0, items.size() - 1);
  }
}
