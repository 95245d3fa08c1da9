package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import snaprepo.core.Environment;

/** Whether results are read by a person or by a program. */
final class Terminal {
  private Terminal() {}

  /** The width of standard output; 0 if that goes to a file or pipe, even from a terminal. */
  static int outputColumns(Environment env) {
    try {
      // Java cannot ask whether a stream is a terminal, so the launcher says, or else Linux does.
      String piped = System.getProperty("snaprepo.piped");
      boolean shown =
          env.columns() > 0
              && (piped != null
                  ? piped.equals("false")
                  : Files.readSymbolicLink(Path.of("/proc/self/fd/1"))
                      .toString()
                      .matches("/dev/(pts/|tty).*"));
      return shown ? env.columns() : 0;
    } catch (IOException notOnLinux) {
      return 0;
    }
  }
}
