package snaprepo.copies;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.Test;
import snaprepo.core.git.TreePath;
import snaprepo.tree.Trees;

/** Orders the copies of seeded projects whose true history is known. */
class CopyOrderTest {
  private static final long DAY = 24 * 3600;
  private static final long START = 1_500_000_000;
  private static final long RESET = START + 3000 * DAY;

  private record File(int content, long time) {}

  /** Returns the states of a project in which each step changes a few files and adds one. */
  private static List<Map<String, File>> history(Random random, int steps) {
    Map<String, File> files = new TreeMap<>();
    IntStream.range(0, 12)
        .forEach(i -> files.put("f" + i, new File(random.nextInt(), START - i * DAY)));
    List<Map<String, File>> states = new ArrayList<>();
    for (int step = 1; step <= steps; step++) {
      long now = START + step * 30 * DAY;
      for (int i = random.nextInt(3); i >= 0; i--) {
        files.put("f" + random.nextInt(12), new File(random.nextInt(), now - i * DAY));
      }
      files.put("new" + step, new File(random.nextInt(), now));
      states.add(new TreeMap<>(files));
    }
    return states;
  }

  private static Copy copy(int number, Map<String, File> files) {
    List<Trees.File> listed = new ArrayList<>();
    files.forEach(
        (path, file) ->
            listed.add(
                new Trees.File(
                    TreePath.of(path),
                    FileMode.REGULAR_FILE,
                    ObjectId.fromRaw(new int[] {file.content(), 1, 2, 3, 4}),
                    100,
                    file.time())));
    // The name gives no order.
    return new Copy(
        Character.toString('a' + number),
        Fingerprint.of(listed, new Contents()).stripped(0),
        OptionalLong.empty(),
        false,
        false);
  }

  private static void reset(Map<String, File> files, long time) {
    files.replaceAll((path, file) -> new File(file.content(), time));
  }

  /** Damages each of many histories, and requires the true order and dates that never fall. */
  private static void assertOrderIsFound(
      boolean isGuess, BiConsumer<Random, List<Map<String, File>>> damage) {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      List<Map<String, File>> states = history(random, 4 + random.nextInt(8));
      damage.accept(random, states);
      List<Copy> copies =
          IntStream.range(0, states.size()).mapToObj(i -> copy(i, states.get(i))).toList();
      List<Copy> shuffled = new ArrayList<>(copies);
      Collections.shuffle(shuffled, random);
      Arrangement order = Arrangement.of(shuffled, new Contents(), List.of());
      List<Copy> found = order.places().stream().map(Arrangement.Place::copy).toList();

      assertThat(order.places()).allMatch(place -> place.kind() == Arrangement.Kind.MAIN);
      assertThat(found)
          .map(Copy::name)
          .as("seed %d", seed)
          .isEqualTo(copies.stream().map(Copy::name).toList());
      assertThat(order.isGuess()).as("seed %d", seed).isEqualTo(isGuess);
      assertThat(CopyDates.of(found, order.believed()))
          .map(CopyDates.Dated::time)
          .hasSameSizeAs(copies)
          .isSorted();
    }
  }

  @Test
  void timesThatCanBeBelievedDecide() {
    assertOrderIsFound(false, (random, states) -> {});
  }

  @Test
  void copiesWhoseTimesWereResetGoWhereTheirContentFits() {
    assertOrderIsFound(
        false,
        (random, states) ->
            random
                .ints(states.size() / 2 - 1, 0, states.size())
                .forEach(i -> reset(states.get(i), RESET + i * 7919 % 13 * DAY)));
  }

  @Test
  void oneResetCopyIsFoundAmongArchivesThatEachHaveOneTime() {
    assertOrderIsFound(
        false,
        (random, states) -> {
          IntStream.range(0, states.size())
              .forEach(i -> reset(states.get(i), START + i * 30 * DAY));
          reset(states.get(1 + random.nextInt(states.size() - 3)), RESET);
        });
  }

  @Test
  void oneTouchedFileDoesNotMakeACopyTheNewest() {
    assertOrderIsFound(
        false,
        (random, states) -> {
          Map<String, File> old = states.get(random.nextInt(states.size() - 1));
          String path = List.copyOf(old.keySet()).get(random.nextInt(old.size()));
          old.put(
              path,
              new File(random.nextBoolean() ? old.get(path).content() : random.nextInt(), RESET));
        });
  }

  @Test
  void withNoTimesTheLargerEndIsTakenAsTheNewer() {
    assertOrderIsFound(
        true,
        (random, states) -> states.forEach(files -> reset(files, RESET + random.nextInt(600))));
  }

  @Test
  void aTimeThatDoesNotFitIsReplacedByTheNewestThatDoesOrElseByThePredecessors() {
    List<Copy> order =
        List.of(
            copy(0, Map.of("f", new File(0, START))),
            copy(1, Map.of("f", new File(1, RESET), "g", new File(1, START + DAY))),
            copy(2, Map.of("f", new File(2, RESET))),
            copy(3, Map.of("f", new File(3, START + 9 * DAY))));
    List<CopyDates.Dated> dates = CopyDates.of(order, Set.of("a", "d"));
    assertThat(dates).map(dated -> (dated.time() - START) / DAY).containsExactly(0L, 1L, 1L, 9L);
    assertThat(dates)
        .map(dated -> dated.replaced().isPresent())
        .containsExactly(false, true, true, false);
  }
}
