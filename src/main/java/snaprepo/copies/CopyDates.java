package snaprepo.copies;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Gives ordered copies dates that never run backwards. */
public final class CopyDates {
  /** The number of dates from file times that one written date outweighs. */
  private static final int WRITTEN_WEIGHT = Arrangement.MOST_COPIES;

  /**
   * The date of one copy, in seconds since 1970.
   *
   * @param replaced the date that the copy claims, if that contradicts the order
   * @param runsBackwards whether the user has stated the date, although it is before the last one
   * @param isDuplicate whether the copy has the files of the one before it, and so makes no commit
   */
  public record Dated(
      Copy copy, long time, OptionalLong replaced, boolean runsBackwards, boolean isDuplicate) {}

  private CopyDates() {}

  /**
   * Keeps every date that the user has stated, and as many believed ones as fit the order. Each
   * other copy gets the newest of its files' times that lies between its neighbours' dates, or else
   * its predecessor's date. A copy that has no time and no dated predecessor is left out of the
   * result.
   */
  public static List<Dated> of(List<Copy> order, Set<String> believed) {
    NavigableMap<Integer, Long> kept = longestRise(order, believed);
    List<Dated> dates = new ArrayList<>();
    long previous = 0;
    for (int i = 0; i < order.size(); i++) {
      Copy copy = order.get(i);
      long lowest = previous;
      long highest = kept.ceilingKey(i) == null ? Long.MAX_VALUE : kept.ceilingEntry(i).getValue();
      OptionalLong claimed = copy.claimed();
      LongPredicate fits = time -> time > 0 && lowest <= time && time <= highest;
      long fallback = previous == 0 && highest < Long.MAX_VALUE ? highest : previous;
      long time =
          claimed.stream()
              .filter(own -> copy.isFirm() || fits.test(own))
              .findFirst()
              .orElse(LongStream.of(copy.files().times).filter(fits).max().orElse(fallback));
      if (time > 0) {
        boolean runsBackwards =
            !dates.isEmpty()
                && time < dates.get(dates.size() - 1).time()
                && !dates.get(dates.size() - 1).isDuplicate();
        dates.add(
            new Dated(
                copy,
                time,
                claimed.stream().filter(own -> own != time).findFirst(),
                runsBackwards,
                isDuplicate(order, i)));
      }
      previous = fits.test(time) ? time : previous;
    }
    return dates;
  }

  /**
   * Chooses as many believed dates as can be kept without running backwards, and returns them by
   * their places.
   */
  private static NavigableMap<Integer, Long> longestRise(List<Copy> order, Set<String> believed) {
    long[] dates =
        IntStream.range(0, order.size())
            .mapToLong(
                i -> {
                  Copy copy = order.get(i);
                  // A duplicate makes no commit, so its date must not push those of others aside.

                  return believed.contains(copy.name()) || (copy.isFirm() && !isDuplicate(order, i))
                      ? copy.claimed().orElse(0)
                      : 0;
                })
            .toArray();
    int[] weights = new int[dates.length];
    int[] previous = new int[dates.length];
    int last = -1;
    for (int i = 0; i < dates.length; i++) {
      if (dates[i] == 0) {
        continue;
      }
      previous[i] = -1;
      for (int j = 0; j < i; j++) {
        // Among equal choices the later copy wins, since a wrong time is too late rather than too
        // early.
        if (dates[j] > 0
            && dates[j] <= dates[i]
            && (previous[i] < 0 || weights[j] >= weights[previous[i]])) {
          previous[i] = j;
        }
      }
      weights[i] = (previous[i] < 0 ? 0 : weights[previous[i]]) + weight(order.get(i));
      if (last < 0 || weights[i] >= weights[last]) {
        last = i;
      }
    }
    NavigableMap<Integer, Long> kept = new TreeMap<>();
    for (int i = last; i >= 0; i = previous[i]) {
      kept.put(i, dates[i]);
    }
    return kept;
  }

  private static int weight(Copy copy) {
    int written = copy.written().isPresent() ? WRITTEN_WEIGHT : 1;
    return copy.isFirm() ? WRITTEN_WEIGHT * written : written;
  }

  private static boolean isDuplicate(List<Copy> order, int index) {
    return index > 0 && order.get(index - 1).files().hasSameFiles(order.get(index).files());
  }
}
