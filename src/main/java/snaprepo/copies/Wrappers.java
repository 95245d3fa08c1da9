package snaprepo.copies;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Chooses for each copy the number of leading folders without which its paths match the others'
 * best.
 */
public final class Wrappers {
  /**
   * A copy whose wrapper folders are to be chosen.
   *
   * @param fixed the number of folders that the user gave for it, if any
   */
  public record Candidate(Fingerprint files, boolean isArchive, OptionalInt fixed) {
    IntStream choices() {
      return fixed.isPresent() ? fixed.stream() : IntStream.rangeClosed(0, files.mostLevels());
    }
  }

  private Wrappers() {}

  /** Returns the number of wrapper folders for each copy, in the same order. */
  public static List<Integer> choose(List<Candidate> copies) {
    Map<Long, Integer> votes = new HashMap<>();
    for (Candidate copy : copies) {
      copy.choices()
          .forEach(
              levels ->
                  LongStream.of(copy.files().pathsWithout(levels))
                      .forEach(path -> votes.merge(path, 1, Integer::sum)));
    }
    List<List<Integer>> best = copies.stream().map(copy -> bestChoices(copy, votes)).toList();
    // Where all copies share a folder, matching cannot tell whether it belongs to the project. It
    // stays, unless it is what wraps the archives, as in an import without --copies.
    boolean losesSharedFolder =
        IntStream.range(0, copies.size())
                .allMatch(
                    i ->
                        best.get(i).isEmpty()
                            || (best.get(i).size() > 1
                                && (copies.get(i).isArchive() || best.get(i).get(0) > 0)))
            && IntStream.range(0, copies.size()).anyMatch(i -> best.get(i).contains(0));
    List<Integer> chosen = new ArrayList<>();
    for (int i = 0; i < copies.size(); i++) {
      Candidate copy = copies.get(i);
      if (best.get(i).isEmpty()) {
        chosen.add(
            copy.fixed().orElse(copy.isArchive() ? Math.min(1, copy.files().mostLevels()) : 0));
      } else {
        chosen.add(best.get(i).get(losesSharedFolder ? 1 : 0));
      }
    }
    return chosen;
  }

  /**
   * Returns the number of wrapper folders without which a copy is nearest to a stripped one, such
   * as its own commit. It is 0 if no number brings it any nearer.
   */
  public static int matching(Fingerprint copy, Fingerprint stripped) {
    return IntStream.rangeClosed(0, copy.mostLevels())
        .boxed()
        .min(Comparator.comparingInt(levels -> copy.stripped(levels).distance(stripped)))
        .orElseThrow();
  }

  /**
   * Returns the numbers of wrapper folders that get most of the other copies' votes, in rising
   * order. The list is empty if no path matches at all.
   */
  private static List<Integer> bestChoices(Candidate copy, Map<Long, Integer> votes) {
    TreeMap<Long, List<Integer>> byScore = new TreeMap<>();
    copy.choices()
        .forEach(
            levels -> {
              long score =
                  LongStream.of(copy.files().pathsWithout(levels))
                      .map(path -> votes.getOrDefault(path, 1) - 1)
                      .sum();
              byScore.computeIfAbsent(score, same -> new ArrayList<>()).add(levels);
            });
    return byScore.lastKey() == 0 ? List.of() : byScore.lastEntry().getValue();
  }
}
