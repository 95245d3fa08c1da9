package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import snaprepo.testing.Workspace;

/** Tests of the packaged program, unpacked from its tarball into a path with spaces. */
abstract class Installed extends Workspace {
  static final String NAME = "snaprepo-" + System.getProperty("snaprepo.version");
  static final Path TARGET = Path.of("target").toAbsolutePath();

  Path installation;

  @BeforeEach
  final void install() throws IOException {
    installation = home.resolve("my tools").resolve(NAME);
    sh(
        "mkdir ~/'my tools' ~/tmp; tar -C ~/'my tools' -xzf '"
            + TARGET.resolve(NAME + ".tar.gz")
            + "'");
    // A cache that cannot be made: no test then leaves a process behind that makes the archive.
    env.putAll(
        Map.of(
            "PATH",
            installation.resolve("bin") + ":" + env.get("PATH"),
            "JAVA_HOME",
            System.getProperty("java.home"),
            "XDG_CACHE_HOME",
            "/dev/null/cache",
            "TMPDIR",
            home + "/tmp"));
    write("in/1/f", "one");
  }
}
