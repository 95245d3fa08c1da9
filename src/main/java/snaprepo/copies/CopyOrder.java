package snaprepo.copies;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import snaprepo.naming.VersionNames;

/**
 * Puts states in one row, by their dates where those can be believed.
 *
 * <p>The states with such dates are the anchors. Each other state goes where it differs least from
 * its neighbours.
 *
 * @param unsure the states without such a date that would fit elsewhere nearly as well
 */
record CopyOrder(List<State> row, Set<State> anchors, List<State> unsure) {
  /**
   * Orders the states. Their ranks decide where all else is equal.
   *
   * @param onBranch those that the branch has already, the oldest first
   */
  static CopyOrder of(List<State> states, Evidence evidence, List<State> onBranch) {
    ShortestPath path = new ShortestPath(states, anchors(states, evidence), evidence);
    path.releaseLateDates();
    path.releaseMisfits();
    List<State> row = new ArrayList<>(path.complete());
    CopyOrder order = new CopyOrder(row, new HashSet<>(path.anchors), path.unsure());
    boolean isBackwards =
        onBranch.size() > 1
            ? row.indexOf(onBranch.get(0)) > row.indexOf(onBranch.get(onBranch.size() - 1))
            : runsBackwards(row);
    if (order.isGuess() && isBackwards) {
      Collections.reverse(row);
    } else if (!order.isGuess() && startsAtFork(order, evidence.lines)) {
      Collections.swap(row, 0, 1);
    }
    return order;
  }

  /** Returns whether too few dates are believable to tell which end is the newer. */
  boolean isGuess() {
    return row.size() > 1 && anchors.size() < 2;
  }

  /**
   * Returns whether the second state has no date, and is the first one without its work. It is then
   * the common start of two lines, which the shortest path has put between them.
   */
  private static boolean startsAtFork(CopyOrder order, Lines lines) {
    if (order.row.size() < 3 || order.anchors.contains(order.row.get(1))) {
      return false;
    }
    int lost = lines.beyond(order.row.get(0), order.row.get(1));
    return lost >= Evidence.FEW_LINES
        && lost > 3 * lines.beyond(order.row.get(1), order.row.get(0));
  }

  /**
   * Returns the states whose times show no sign of having been reset, in the order of those times.
   */
  private static List<State> anchors(List<State> states, Evidence evidence) {
    boolean othersKeptTimes = states.stream().anyMatch(State::hasOwnTimes);
    List<State> anchors = new ArrayList<>();
    for (State state : states) {
      boolean isReset =
          state.isUniform()
              && ((othersKeptTimes && state.restampedFiles() > 0)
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
      state.isTouched =
          anchors.subList(Math.max(0, i - 2), i).stream().anyMatch(state::isTouchedAfter);
      // A state with lines of its own may be true work on an old copy, which Descent can tell.
      if (state.isTouched && evidence.lines.own(state) < 3) {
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
   * the content; otherwise the newer end is that towards which the bytes grow, as projects do.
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
    // The cube root keeps one large deletion from outweighing many steps of growth.
    return IntStream.range(1, order.size())
            .mapToDouble(
                i -> Math.cbrt((double) (order.get(i).files.bytes - order.get(i - 1).files.bytes)))
            .sum()
        < 0;
  }
}
