package snaprepo.copies;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import snaprepo.input.VersionNames;

/**
 * Puts loose copies in the order in which they were made.
 *
 * <p>The copies whose dates can be believed are the anchors, and stand in the order of those dates.
 * Each other copy goes where it differs least from its neighbours.
 *
 * @param believed the names of the copies whose dates have placed them
 * @param isDirectionGuessed whether too few dates are believable to tell which end is the newer
 */
public record CopyOrder(List<Copy> copies, Set<String> believed, boolean isDirectionGuessed) {
  /**
   * The most copies that are taken. Every copy is compared with every other, so the work grows with
   * the square of their number.
   */
  public static final int MOST_COPIES = 1000;

  /**
   * Orders the copies. They are given in the order of the versions in their names, which decides
   * where all else is equal.
   */
  public static CopyOrder of(List<Copy> byVersion) {
    List<State> states = states(byVersion);
    ShortestPath path = new ShortestPath(states, anchors(states));
    path.releaseMisfits();
    List<State> order = new ArrayList<>(path.complete());
    boolean isGuessed = order.size() > 1 && path.anchors.size() < 2;
    if (isGuessed && runsBackwards(order)) {
      Collections.reverse(order);
    }
    return new CopyOrder(
        order.stream().flatMap(state -> state.copies.stream()).toList(),
        path.anchors.stream().map(state -> state.copies.get(0).name()).collect(Collectors.toSet()),
        isGuessed);
  }

  private static List<State> states(List<Copy> copies) {
    Map<Long, Long> firstSeen = new HashMap<>();
    List<List<Copy>> groups = new ArrayList<>();
    for (Copy copy : copies) {
      Fingerprint files = copy.files();
      for (int i = 0; i < files.paths.length; i++) {
        if (files.times[i] > 0) {
          firstSeen.merge(State.key(files, i), files.times[i], Math::min);
        }
      }
      Optional<List<Copy>> same =
          groups.stream().filter(group -> areDuplicates(group.get(0), copy)).findFirst();
      if (same.isPresent()) {
        same.get().add(copy);
      } else {
        groups.add(new ArrayList<>(List.of(copy)));
      }
    }
    return IntStream.range(0, groups.size())
        .mapToObj(rank -> new State(rank, groups.get(rank), key -> firstSeen.getOrDefault(key, 0L)))
        .toList();
  }

  /**
   * Returns whether two copies have the same files and count as one state. Two that both have
   * written dates do not, since the project may have returned to an old state.
   */
  private static boolean areDuplicates(Copy a, Copy b) {
    return (a.written().isEmpty() || b.written().isEmpty()) && a.files().hasSameFiles(b.files());
  }

  /**
   * Returns the states whose times show no sign of having been reset, in the order of those times.
   */
  private static List<State> anchors(List<State> states) {
    boolean othersKeptTimes =
        states.stream()
            .anyMatch(
                state ->
                    state.ownTimes.length > 0 && !state.isUniform() && !state.hasRestampedFiles());
    List<State> anchors = new ArrayList<>();
    for (State state : states) {
      boolean isReset =
          state.isUniform()
              && ((othersKeptTimes && state.hasRestampedFiles())
                  || states.stream()
                      .anyMatch(
                          other ->
                              !other.equals(state)
                                  && other.isUniform()
                                  && Math.abs(other.ownTimes[0] - state.ownTimes[0]) < State.HOUR));
      if (state.isWritten || (state.ownTimes.length > 0 && !isReset)) {
        anchors.add(state);
      }
    }
    Comparator<State> byTime = Comparator.comparingLong(state -> state.time);
    anchors.sort(byTime);
    for (int i = 1; i < anchors.size(); i++) {
      State state = anchors.get(i);
      if (anchors.subList(Math.max(0, i - 2), i).stream().anyMatch(state::isTouchedAfter)) {
        state.time = Math.min(state.time, state.ownTimes[state.ownTimes.length - 2]);
        anchors.subList(0, i + 1).sort(byTime);
      }
    }
    // Of several states with the same file time only the first stays an anchor, since only their
    // content can tell the order.
    Set<Long> times = new HashSet<>();
    anchors.removeIf(state -> !times.add(state.time) && !state.isWritten);
    return anchors;
  }

  /**
   * Returns whether the order should be turned round. Numbered names decide that if they agree with
   * the content; otherwise the larger end is the newer, since projects tend to grow.
   */
  private static boolean runsBackwards(List<State> order) {
    boolean areNumbered =
        order.stream().filter(state -> VersionNames.hasNumber(state.copies.get(0).name())).count()
            >= Math.max(2, order.size() - 1);
    long rises =
        IntStream.range(1, order.size())
            .filter(i -> order.get(i).rank > order.get(i - 1).rank)
            .count();
    if (areNumbered && (rises == 0 || rises == order.size() - 1)) {
      return rises == 0;
    }
    Comparator<Fingerprint> bySize =
        Comparator.<Fingerprint>comparingInt(files -> files.paths.length)
            .thenComparingLong(files -> files.bytes);
    return bySize.compare(order.get(0).files, order.get(order.size() - 1).files) > 0;
  }
}
