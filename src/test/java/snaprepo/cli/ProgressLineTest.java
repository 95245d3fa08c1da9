package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressLineTest {
  @Test
  void theProgressLineShowsRateAndTimeLeftWithinTheWidth() {
    assertThat(ProgressLine.format("Reading", 0.25, 50 << 20, 25, 80))
        .isEqualTo("Reading [#####---------------] 25%  2 MiB/s  1 min 15 s left");
    assertThat(ProgressLine.format("Reading", 0.25, 50 << 20, 25, 40))
        .isEqualTo("Reading 25%  2 MiB/s  1 min 15 s left");
  }
}
