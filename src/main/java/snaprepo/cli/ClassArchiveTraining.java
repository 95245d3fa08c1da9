package snaprepo.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import snaprepo.core.Environment;
import snaprepo.core.process.Shutdown;
import snaprepo.core.text.Text;

/**
 * Runs a tiny import and a few commits, so that the JVM can list the classes worth keeping in a
 * class-data archive. The launcher starts it once.
 */
final class ClassArchiveTraining {
  private ClassArchiveTraining() {}

  /** Runs the commands. The one argument is an empty folder to work in. */
  public static void main(String[] args) throws IOException {
    Main.prepareLibraries(false);
    Shutdown.install();
    Path folder = Path.of(args[0]);
    Path snapshot = Files.createDirectories(folder.resolve("in/v1.0/src"));
    Files.writeString(
        snapshot.resolve("numbers"),
        new Random(0).longs(40_000).mapToObj(Long::toString).collect(Collectors.joining("\n")));
    Files.writeString(snapshot.resolve("small"), "small");
    Files.writeString(folder.resolve("in/v1.0.date"), "2001-02-03");
    Environment env =
        new Environment(ThisProcess.environment().variables(), folder, ZoneId::systemDefault, 0)
            .with("GIT_CONFIG_GLOBAL", "gitconfig")
            .with("GIT_CONFIG_NOSYSTEM", "1")
            .with("GIT_CONFIG_COUNT", "0")
            .with("GIT_CONFIG_PARAMETERS", "");
    Files.writeString(folder.resolve("gitconfig"), "[user]\nname = snaprepo\n");
    for (String line :
        List.of(
            "import in repo",
            "archive -r repo -o in/v1.1.tgz master",
            "archive -r repo -o in/v1.2.zip master",
            "import in bare --bare --json",
            "import in repo --append",
            "commit -r bare -b pages --tag t -m m in/v1.0/src/small",
            "commit -r bare -b pages --into d --json tar:in/v1.1.tgz:exclude=*.o",
            "commit -r repo -b master in/v1.0",
            "verify in repo",
            "export repo out")) {
      Main.run(
          Text.split(line, ' '),
          InputStream.nullInputStream(),
          OutputStream.nullOutputStream(),
          System.err,
          env);
    }
  }
}
