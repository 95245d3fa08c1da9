package snaprepo.copies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Looks for an order of the states in which neighbours differ in few files, and in which the
 * anchors stay as they are. It inserts each other state where that costs least, and then improves
 * the result step by step, which in general does not find the very best order.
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
  private final int[][] distances;
  private final List<State> path;

  ShortestPath(List<State> states, List<State> anchors) {
    this.states = states;
    this.anchors = anchors;
    this.path = new ArrayList<>();
    this.distances = new int[states.size()][states.size()];
    for (State a : states) {
      for (State b : states.subList(0, a.rank)) {
        distances[a.rank][b.rank] = a.files.distance(b.files);
        distances[b.rank][a.rank] = distances[a.rank][b.rank];
      }
    }
  }

  /**
   * Returns how many files differ between the states at two indexes of a list, or 0 if one lies
   * beyond its ends.
   */
  private int gap(List<State> list, int from, int to) {
    return from < 0 || to >= list.size() ? 0 : distances[list.get(from).rank][list.get(to).rank];
  }

  private int cost(List<State> list, State state, int index) {
    int before = index == 0 ? 0 : distances[list.get(index - 1).rank][state.rank];
    int after = index == list.size() ? 0 : distances[state.rank][list.get(index).rank];
    return before + after - gap(list, index - 1, index);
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
   * Stops believing each time that rests on one file or on uniform times, if the state's content
   * clearly belongs at an earlier place.
   */
  void releaseMisfits() {
    for (int i = anchors.size() - 1; i > 0; i--) {
      State state = anchors.remove(i);
      boolean isDoubtful =
          !state.isWritten && (state.isUniform() || state.filesAfter(anchors.get(i - 1).time) < 2);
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
    path.addAll(anchors);
    List<State> loose = new ArrayList<>(states);
    loose.removeAll(Set.copyOf(anchors));
    // The state that is nearest to one in the path goes in next, so that it finds its neighbour
    // there.
    int[] nearest = new int[states.size()];
    Arrays.fill(nearest, Integer.MAX_VALUE);
    Consumer<State> placed =
        state ->
            Arrays.setAll(nearest, other -> Math.min(nearest[other], distances[state.rank][other]));
    anchors.forEach(placed);
    for (List<State> waiting = new ArrayList<>(loose); !waiting.isEmpty(); ) {
      State next = Collections.min(waiting, Comparator.comparingInt(state -> nearest[state.rank]));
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

  /**
   * Returns the cheapest place for a state that lies before every anchor which is newer than all
   * the state's files.
   */
  private Place bestPlace(State state) {
    int last =
        anchors.stream()
            .filter(
                anchor -> anchors.size() > 1 && !anchor.isWritten && anchor.time > state.latest())
            .findFirst()
            .map(path::indexOf)
            .orElse(path.size());
    return cheapest(path, state, last);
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
      for (int to = from;
          to < path.size() && (anchors.size() < 2 || loose.contains(path.get(to)));
          to++) {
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
