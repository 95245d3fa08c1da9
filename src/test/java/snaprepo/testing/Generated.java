package snaprepo.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import snaprepo.core.Failure;

/** Feeds a parser seeded random text. */
public final class Generated {

  private Generated() {}

  public static String text(Random random, List<String> pieces, int most) {
    return random
        .ints(random.nextInt(most + 1), 0, pieces.size())
        .mapToObj(pieces::get)
        .collect(Collectors.joining());
  }

  /**
   * Requires that each text gives a value that passes the check, or else a user's error, and that
   * both occur.
   */
  public static <T> void check(
      List<String> pieces, Function<String, T> parser, BiConsumer<String, T> check) {
    Random random = new Random(42);
    Set<Boolean> accepted = new HashSet<>();
    for (int i = 0; i < 20_000; i++) {
      String text = text(random, pieces, 7);
      T value;
      try {
        value = parser.apply(text);
      } catch (Failure e) {
        accepted.add(false);
        continue;
      } catch (RuntimeException e) {
        throw new AssertionError("crashed on '" + text + "'", e);
      }
      accepted.add(true);
      assertThatCode(() -> check.accept(text, value)).as("'%s'", text).doesNotThrowAnyException();
    }
    assertThat(accepted).containsExactlyInAnyOrder(true, false);
  }
}
