package snaprepo.compare;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.RawText;
import org.junit.jupiter.api.Test;

class LineDiffTest {
  private static RawText text(List<String> lines) {
    return new RawText((String.join("\n", lines) + "\n").getBytes(UTF_8));
  }

  @Test
  void theEditsLeadFromTheOldTextToTheNew() {
    Random random = new Random(5);
    for (int round = 0; round < 24; round++) {
      int words = List.of(3, 300, 1_000_000).get(round % 3);
      List<String> old =
          random.ints(1 + random.nextInt(6000), 0, words).mapToObj(String::valueOf).toList();
      List<String> now = new ArrayList<>(old);
      for (int i = random.nextInt(400); i >= 0; i--) {
        now.add(random.nextInt(now.size()), String.valueOf(random.nextInt(words)));
        now.remove(random.nextInt(now.size()));
      }
      Collections.rotate(now, round % 4 == 0 ? random.nextInt(now.size()) : 0);

      List<String> patched = new ArrayList<>();
      int at = 0;
      for (Edit edit : LineDiff.between(text(old), text(now))) {
        patched.addAll(old.subList(at, edit.getBeginA()));
        patched.addAll(now.subList(edit.getBeginB(), edit.getEndB()));
        at = edit.getEndA();
      }
      patched.addAll(old.subList(at, old.size()));

      assertThat(patched).as("round " + round).isEqualTo(now);
    }
  }

  @Test
  void cuttingALongTextAddsNoEdit() {
    List<String> old = IntStream.range(0, 10_000).mapToObj(String::valueOf).toList();
    List<String> now =
        IntStream.range(0, 10_000).mapToObj(n -> n % 2 == 0 ? "" + n : "x" + n).toList();

    assertThat(LineDiff.between(text(old), text(now)))
        .hasSize(5000)
        .allMatch(edit -> edit.getLengthA() == 1 && edit.getLengthB() == 1);
  }
}
