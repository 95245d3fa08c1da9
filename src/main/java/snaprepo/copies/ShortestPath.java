package snaprepo.copies;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for an order of the states in which neighbours differ little, and in which the anchors stay
 * as they are. It inserts each other state where that costs least, and then improves the result
 * step by step, which in general does not find the very best order.
 */
final class ShortestPath {
  /**
   * The share of an anchor's present cost that another place must beat for the anchor to be given
   * up.
   */
  private static final double CLEARLY_BETTER = 0.75;

  /**
   * A place in the path, as the index before which a state goes, and the differences that it adds
   * there.
   */
  private record Place(int index, int cost) {}

  /** The states whose times are believed, in their order. */
  final List<State> anchors;

  private final List<State> states;
  private final Evidence evidence;

  /** For each state whose date is too late, the time of its newest text. */
  private final Map<State, Long> late = new HashMap<>();

  private final List<State> path = new ArrayList<>();

  /** Whether the path is being made with fewer than two anchors. */
  private boolean isAdrift;

  ShortestPath(List<State> states, List<State> anchors, Evidence evidence) {
    this.states = states;
    this.anchors = anchors;
    this.evidence = evidence;
  }

  /** Returns the distance of the states at two indexes of a list, which may lie beyond its ends. */
  private int gap(List<State> list, int from, int to) {
    return gap(from < 0 ? null : list.get(from), to >= list.size() ? null : list.get(to));
  }

  /**
   * Returns the distance of two states, where null stands for an end of the path.
   *
   * <p>Where no dates hold the path, an end costs most of its lines, as if the project began and
   * ended with nothing. The length then counts how often each line is written. Otherwise a version
   * that was much rewritten would be put beside the smallest one, from which it differs least.
   */
  private int gap(@Nullable State one, @Nullable State other) {
    if (one != null && other != null) {
      return evidence.distance(one, other);
    }
    State end = one == null ? other : one;
    return end == null || !isAdrift ? 0 : (int) (0.9 * evidence.lines.of(end));
  }

  private int cost(List<State> list, State state, int index) {
    State before = index == 0 ? null : list.get(index - 1);
    State after = index == list.size() ? null : list.get(index);
    return gap(before, state) + gap(state, after) - gap(before, after);
  }

  /**
   * Returns the cheapest place for a state, up to the index {@code last}. Among equal places it
   * takes the last that follows a lower name, or else the first.
   */
  private Place cheapest(List<State> list, State state, int last) {
    Place best = new Place(0, cost(list, state, 0));
    for (int index = 1; index <= last; index++) {
      int cost = cost(list, state, index);
      if (cost < best.cost() || (cost == best.cost() && list.get(index - 1).rank < state.rank)) {
        best = new Place(index, cost);
      }
    }
    return best;
  }

  /**
   * Stops believing each date that comes from a name or from build output, if the state's texts are
   * older than those of the anchor before it, and its content fits better at their time.
   */
  void releaseLateDates() {
    for (int i = 1; i < anchors.size(); i++) {
      State state = anchors.remove(i);
      long worked = evidence.workTime(state);
      int index = i;
      while (index > 0
          && worked > 0
          && worked + State.HOUR
              < Math.min(anchors.get(index - 1).time, evidence.workTime(anchors.get(index - 1)))) {
        index--;
      }
      if (state.isFirm
          || worked + State.HOUR > state.time
          || cost(anchors, state, index) >= cost(anchors, state, i)) {
        anchors.add(i, state);
      } else {
        late.put(state, worked);
        i--;
      }
    }
  }

  /**
   * Stops believing each time that rests on one file or on uniform times, if the state's content
   * clearly belongs at an earlier place. This goes by whole files, and is for states that differ in
   * too few lines for {@link Descent} to judge them.
   */
  void releaseMisfits() {
    for (int i = anchors.size() - 1; i > 0; i--) {
      State state = anchors.remove(i);
      State last = anchors.get(i - 1);
      boolean isDoubtful =
          !state.isWritten
              && (state.isUniform() || state.filesAfter(last.time) < 2)
              && evidence.differingLines(last, state) < 2 * Evidence.FEW_LINES
              && evidence.lines.beyond(state, last) <= evidence.lines.beyond(last, state);
      int own = cost(anchors, state, i);
      if (!isDoubtful
          || own == 0
          || cheapest(anchors, state, i - 1).cost() > CLEARLY_BETTER * own) {
        anchors.add(i, state);
      }
    }
  }

  /** Returns all states in their order. */
  List<State> complete() {
    isAdrift = anchors.size() < 2;
    path.addAll(anchors);
    List<State> loose = new ArrayList<>(states);
    loose.removeAll(Set.copyOf(anchors));
    // The state that is nearest to one in the path goes in next, so that it finds its neighbour
    // there.
    Map<State, Integer> nearest = new HashMap<>();
    Consumer<State> placed =
        state ->
            loose.forEach(
                other -> nearest.merge(other, evidence.distance(state, other), Math::min));
    anchors.forEach(placed);
    for (List<State> waiting = new ArrayList<>(loose); !waiting.isEmpty(); ) {
      State next =
          Collections.min(
              waiting, Comparator.comparingInt(state -> nearest.getOrDefault(state, 0)));
      waiting.remove(next);
      path.add(bestPlace(next).index(), next);
      placed.accept(next);
    }
    boolean hasImproved = true;
    while (hasImproved) {
      hasImproved = moveEach(loose);
      hasImproved |= reverseRuns(Set.copyOf(loose));
    }
    return path;
  }

  /** Lists the states of the complete path that only their content has placed, and not clearly. */
  List<State> unsure() {
    List<State> unsure = new ArrayList<>();
    for (int index = 0; index < path.size(); index++) {
      State state = path.remove(index);
      int own = index;
      int cost = cost(path, state, own);
      // Lines that no other state has cost the same at every place between two others.
      int shared = own == 0 || own == path.size() ? 0 : 2 * evidence.lines.own(state);
      boolean isBetweenItsDates =
          own < path.size()
              && own == lastPlace(state)
              && (own == 0 || path.get(own - 1).time < state.time);
      if (!anchors.contains(state)
          && !isBetweenItsDates
          && IntStream.rangeClosed(0, lastPlace(state))
              .anyMatch(
                  other ->
                      other != own
                          && cost - shared
                              >= CLEARLY_BETTER * (cost(path, state, other) - shared))) {
        unsure.add(state);
      }
      path.add(index, state);
    }
    return unsure;
  }

  /** Returns the place before the first anchor that is newer than all the state's files. */
  private int lastPlace(State state) {
    return anchors.stream()
        .filter(
            anchor ->
                anchors.size() > 1
                    && !anchor.isWritten
                    && anchor.time > late.getOrDefault(state, state.latest()))
        .findFirst()
        .map(path::indexOf)
        .orElse(path.size());
  }

  private Place bestPlace(State state) {
    return cheapest(path, state, lastPlace(state));
  }

  private boolean moveEach(List<State> loose) {
    boolean hasMoved = false;
    for (State state : loose) {
      int index = path.indexOf(state);
      path.remove(index);
      Place best = bestPlace(state);
      boolean isBetter = best.cost() < cost(path, state, index);
      path.add(isBetter ? best.index() : index, state);
      hasMoved |= isBetter;
    }
    return hasMoved;
  }

  /**
   * Turns round each run of states where that shortens the path. A run may hold an anchor only if
   * there is no other.
   */
  private boolean reverseRuns(Set<State> loose) {
    boolean hasTurned = false;
    for (int from = 0; from < path.size(); from++) {
      for (int to = from; to < path.size() && (isAdrift || loose.contains(path.get(to))); to++) {
        if (gap(path, from - 1, to) + gap(path, from, to + 1)
            < gap(path, from - 1, from) + gap(path, to, to + 1)) {
          Collections.reverse(path.subList(from, to + 1));
          hasTurned = true;
        }
      }
    }
    return hasTurned;
  }
}
