package snaprepo.testing;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ShellTest {
  @Test
  void aScriptThatNeverEndsFailsAndIsNamed() {
    Map<String, String> env = Map.of("PATH", System.getenv("PATH"));
    assertThatThrownBy(
            () ->
                Shell.run("while true; do sleep 1; done", Path.of("."), env, Duration.ofMillis(50)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("did not end in time: while true");
  }
}
