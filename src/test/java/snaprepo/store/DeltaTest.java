package snaprepo.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import org.eclipse.jgit.internal.storage.pack.BinaryDelta;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Fixtures;

class DeltaTest {
  @Test
  void deltasOfRandomEditsRebuildTheTarget() throws IOException {
    Random random = new Random(9);
    for (int i = 0; i < 500; i++) {
      byte[] base =
          i % 5 == 0
              ? new byte[16 + random.nextInt(200_000)]
              : Fixtures.noise(random, 16 + random.nextInt(5000));
      ByteArrayOutputStream target = new ByteArrayOutputStream();
      for (int piece = random.nextInt(8); piece > 0; piece--) {
        int from = random.nextInt(base.length);
        target.write(base, from, random.nextInt(base.length - from + 1));
        target.writeBytes(Fixtures.noise(random, random.nextInt(300)));
      }
      byte[] delta = Delta.between(base, target.toByteArray(), 5000);
      assertThat(BinaryDelta.apply(base, delta)).isEqualTo(target.toByteArray());
    }
    assertThat(Delta.between(Fixtures.noise(random, 999), Fixtures.noise(random, 999), 500))
        .isNull();
  }
}
