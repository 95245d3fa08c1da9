package snaprepo.core.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ShutdownTest {
  @Test
  void theLastStepOfOneRunDoesNotHoldUpThatOfAnother() throws IOException {
    Shutdown.whole(
        () ->
            assertThat(Workers.start(() -> Shutdown.whole(() -> "done")))
                .succeedsWithin(Duration.ofMinutes(1))
                .isEqualTo("done"));
  }
}
