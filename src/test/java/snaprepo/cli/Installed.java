package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import snaprepo.testing.Shell;
import snaprepo.testing.Workspace;

/**
 * Tests of the packaged program. They share one installation from the tarball, and its class-data
 * archive, which shortens every start of the launcher.
 */
abstract class Installed extends Workspace {
  static final String NAME = "snaprepo-" + System.getProperty("snaprepo.version");
  static final Path TARGET = Path.of("target").toAbsolutePath();

  private static final Path TARBALL = TARGET.resolve(NAME + ".tar.gz");
  private static final Path SHARED = TARGET.resolve("installed");

  /**
   * The Java of the tests, or the small one of a download if {@code -Dsnaprepo.runtime} names it.
   */
  private static final String JAVA_HOME =
      System.getProperty("snaprepo.runtime", System.getProperty("java.home"));

  /**
   * The tests' PATH, without the program. It starts with a {@code nice} that keeps the priority,
   * because the launcher makes its archive at the lowest one, and so might never finish on a loaded
   * machine.
   */
  private static final String PATH = SHARED.resolve("tools") + ":" + System.getenv("PATH");

  private static boolean sharedIsReady;

  Path installation;

  /** Unpacks the tarball, and starts three runs together, which race to make the archive. */
  @BeforeAll
  static synchronized void installShared() throws IOException {
    if (sharedIsReady) {
      return;
    }
    Map<String, String> env =
        Map.of(
            "PATH",
            PATH,
            "JAVA_HOME",
            JAVA_HOME,
            "XDG_CACHE_HOME",
            SHARED + "/cache",
            "TARBALL",
            TARBALL.toString());
    String script =
        """
        rm -rf installed
        mkdir -p installed/tools
        cd installed
        printf '#!/bin/sh\\nshift 2\\nexec "$@"\\n' > tools/nice
        chmod +x tools/nice
        tar -xzf "$TARBALL"
        for run in 1 2 3; do snaprepo-*/bin/snaprepo --version & runs="$runs $!"; done
        for run in $runs; do wait $run; done
        """;
    Shell.run(script, TARGET, env).ok();
    sharedIsReady = true;
  }

  @BeforeEach
  final void useShared() throws IOException {
    env.put("JAVA_HOME", JAVA_HOME);
    env.put("TMPDIR", Files.createDirectory(home.resolve("tmp")).toString());
    use(SHARED.resolve(NAME));
    env.put("XDG_CACHE_HOME", SHARED + "/cache");
    write("in/1/f", "one");
    awaitArchive();
  }

  /** Waits until the shared archive is finished. */
  void awaitArchive() throws IOException {
    sh("while ls -d \"$XDG_CACHE_HOME\"/snaprepo/*.making; do sleep 0.1; done");
  }

  /** Gives this test an installation of its own, in the named folder of its home. */
  void installInto(String folder) throws IOException {
    sh("mkdir ~/'%s'; tar -C ~/'%s' -xzf '%s'".formatted(folder, folder, TARBALL));
    use(home.resolve(folder).resolve(NAME));
    useNoCache();
  }

  /**
   * Names a cache that cannot be made, so that no process that makes an archive outlives the test.
   */
  void useNoCache() {
    env.put("XDG_CACHE_HOME", "/dev/null/cache");
  }

  private void use(Path folder) {
    installation = folder;
    env.put("PATH", folder.resolve("bin") + ":" + PATH);
  }
}
