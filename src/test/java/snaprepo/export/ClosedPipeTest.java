package snaprepo.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.cli.Main;
import snaprepo.core.Environment;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/**
 * What becomes of each command when its result cannot be written. The class runs alone, because a
 * process that another test is starting would hold the pipes open for a moment.
 */
@Isolated
class ClosedPipeTest extends Workspace {
  @BeforeEach
  void createRepository() throws IOException {
    write(files().file("in/1/f", "1").file("other/1/f", "2"));
    imported();
    sh("git -C out config tar.mine.command cat");
  }

  private Run into(OutputStream out, String line) throws IOException {
    try (out) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();
      Environment environment = new Environment(env, dir, () -> zone, 0);
      int code =
          Main.run(List.of(line.split(" ")), InputStream.nullInputStream(), out, err, environment);
      return new Run(code, "", err.toString(UTF_8));
    }
  }

  private Run intoClosedPipe(String line) throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    return into(Channels.newOutputStream(pipe.sink()), line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--help",
        "import -q --json in new$",
        "import -q --dry-run in new",
        "commit -q -r out in/1",
        "verify -q --json in out",
        "export -q --json out back$",
        "archive -r out 1",
        "archive -r out --format zip 1",
        "archive -r out --format tar.zst 1",
        "archive -r out --format mine 1"
      })
  void aClosedPipeIsNoErrorButAFullDiskIs(String line) throws IOException {
    assertThat(intoClosedPipe(line.replace("$", "1")).ok().err()).isEmpty();
    into(new FileOutputStream("/dev/full"), line.replace("$", "2"))
        .ends(1, "cannot write", "No space");
  }

  @Test
  void theWorkStandsAndVerifyKeepsItsCode() throws IOException {
    intoClosedPipe("import in new").ok();
    assertThat(refs("new")).isEqualTo(refs("out"));
    assertThat(intoClosedPipe("verify -q other out").ends(3).err()).isEmpty();
  }
}
