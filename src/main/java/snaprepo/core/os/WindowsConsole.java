package snaprepo.core.os;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.process.Programs;
import snaprepo.core.process.Shutdown;

/** The console of Windows, which has a code page of its own. */
public final class WindowsConsole {
  private static final String UTF_8_PAGE = "65001";

  private WindowsConsole() {}

  /**
   * Returns the code page of a standard stream, such as "437", or nothing if it is no console. Java
   * names an encoding for a console alone, in a property that differs between its versions.
   *
   * @param stream "stdout" or "stderr"
   */
  public static Optional<String> pageOf(String stream) {
    String usual = System.getProperty("native.encoding");
    return Optional.ofNullable(System.getProperty("sun." + stream + ".encoding"))
        .or(
            () ->
                Optional.ofNullable(System.getProperty(stream + ".encoding"))
                    .filter(name -> !name.equals(usual)))
        .map(name -> name.equals("UTF-8") ? UTF_8_PAGE : name.replaceAll("\\D", ""));
  }

  /** Makes the console of standard error show UTF-8, until the process ends. */
  public static void useUtf8(Environment env) {
    Optional<String> page = pageOf("stderr").filter(own -> !own.equals(UTF_8_PAGE));
    if (page.isPresent()) {
      Shutdown.remember(() -> setPage(env, page.get()));
      setPage(env, UTF_8_PAGE);
    }
  }

  private static void setPage(Environment env, String page) {
    try {
      // A child shares the console only if it inherits a stream that leads there.
      Programs.run(
          Programs.prepare(
                  env,
                  env.folder(),
                  List.of(Tools.ofWindows(env).resolve("chcp.com").toString(), page))
              .redirectError(ProcessBuilder.Redirect.INHERIT),
          new byte[0]);
    } catch (IOException | Failure e) {
      // Only the look of accents depends on it.
    }
  }
}
