package snaprepo.likeness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;

class SketchTest {
  private static Sketch.Overlap overlap(String one, String other) {
    return Sketch.of(one.getBytes(ISO_8859_1)).overlap(Sketch.of(other.getBytes(ISO_8859_1)));
  }

  @Test
  void linesCountAsOftenAsBothHaveThem() {
    assertThat(overlap("a\na\nb\nc\n", "c\na\nd\n")).isEqualTo(new Sketch.Overlap(2, 7));
    assertThat(overlap("", "").likeness()).isEqualTo(1);
    assertThat(overlap("", "a").likeness()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\r\n\r\nb\r\n", "a\r\rb\r", "a\n\r\nb"})
  void lineEndsDoNotCount(String text) {
    assertThat(overlap("a\n\nb\n", text)).isEqualTo(new Sketch.Overlap(3, 6));
  }

  @Test
  void anInsertionIntoALongLineOrIntoBinaryDataChangesLittle() {
    Random random = new Random(1);
    for (int round = 0; round < 20; round++) {
      String data = new String(Fixtures.noise(random, 20_000), ISO_8859_1);
      String text = round % 2 == 0 ? data : data.replaceAll("[\r\n]", " ");
      String edited = new StringBuilder(text).insert(random.nextInt(2000), "new").toString();
      String other = new String(Fixtures.noise(random, 20_000), ISO_8859_1);

      assertThat(overlap(text, edited).likeness()).isStrictlyBetween(0.95, 1.0);
      assertThat(overlap(text, other).likeness()).isLessThan(0.05);
    }
  }

  @Test
  void indentationDoesNotCount() {
    assertThat(overlap("a {\n  b c\n", "a{ \n\tb c\n")).isEqualTo(new Sketch.Overlap(2, 4));
  }

  @Test
  void samplesAreAsAlikeAsTheirFiles() {
    IntFunction<Sketch> from =
        first ->
            Sketch.of(
                    IntStream.range(first, first + 40_000)
                        .mapToObj(n -> "line " + n + "\n")
                        .collect(Collectors.joining())
                        .getBytes(ISO_8859_1))
                .sample(4);

    assertThat(from.apply(0).lines()).isBetween(2300, 2700);
    assertThat(from.apply(0).overlap(from.apply(10_000)).likeness()).isBetween(0.72, 0.78);
  }
}
