package snaprepo.copies;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a row of states against their content, and turns it into the tree of who descends from
 * whom.
 *
 * <ol>
 *   <li>Each state in turn continues the nearest line whose last step it builds on. If there is no
 *       such line, it forks from the last state that it does build on.
 *   <li>A line that ends in nothing but an earlier state of another line is no fork. That state has
 *       a wrong date, and moves to its place.
 *   <li>On the main line, a state moves if lines that it lacks come back after it, and would not
 *       elsewhere. That finds a date which is too early.
 * </ol>
 */
final class Descent {
  private static final long MONTH = 30 * 24 * State.HOUR;

  /** A place in the tree: after a parent, or at the root if that is null, and before a child. */
  private record Edge(@Nullable State parent, State child) {}

  /** The states that do not stand where their dates would put them. */
  final Set<State> moved = new HashSet<>();

  /** The states that look like earlier ones, but have a date that the user has stated. */
  final List<State> contradicted = new ArrayList<>();

  private final List<State> row;
  private final Evidence evidence;
  private final Lines lines;
  private final Map<State, @Nullable State> parents = new LinkedHashMap<>();

  /** Makes the tree. A row that is only a guess is left as one line. */
  Descent(CopyOrder order, Evidence evidence) {
    this.row = order.row();
    this.evidence = evidence;
    this.lines = evidence.lines;
    State last = null;
    for (State state : row) {
      parents.put(state, last == null || order.isGuess() ? last : parentFor(state, last));
      last = state;
    }
    boolean hasMoved = true;
    while (hasMoved) {
      hasMoved = moveAnOldState();
    }
  }

  @Nullable State parent(State state) {
    return parents.get(state);
  }

  /** Lists the states from the root to this one. */
  List<State> lineTo(State tip) {
    List<State> line = new ArrayList<>();
    for (State at = tip; at != null; at = parent(at)) {
      line.add(at);
    }
    Collections.reverse(line);
    return line;
  }

  /** Lists the states that no other descends from, in the order of the row. */
  List<State> tips() {
    List<State> tips = new ArrayList<>(parents.keySet());
    tips.removeAll(new HashSet<>(parents.values()));
    return tips;
  }

  private State parentFor(State state, State last) {
    List<State> tips = tips();
    Collections.reverse(tips);
    tips.sort(Comparator.comparingInt(tip -> evidence.distance(tip, state)));
    for (State tip : tips) {
      if (buildsOn(state, tip)) {
        return tip;
      }
    }
    if (state.isFirm && oldPlace(state).isPresent()) {
      contradicted.add(state);
      return last;
    }
    List<State> inner = new ArrayList<>(parents.keySet());
    inner.removeAll(tips);
    State base = nearest(inner, state);
    while (!buildsOn(state, base)) {
      base = requireNonNull(parent(base));
    }
    return base;
  }

  /**
   * Returns whether a state may descend from another. The last step to that other may be too small
   * to tell, so the steps since the nearest ancestor are also tried as one.
   */
  private boolean buildsOn(State state, State other) {
    State parent = parent(other);
    return parent == null
        || Stream.of(parent, nearest(lineTo(parent), state))
            .distinct()
            .noneMatch(before -> evidence.skips(state, before, other));
  }

  /** Returns the one of the states that is nearest to another, and of equals the last. */
  private State nearest(List<State> states, State to) {
    return states.stream()
        .reduce((a, b) -> evidence.distance(b, to) <= evidence.distance(a, to) ? b : a)
        .orElseThrow();
  }

  private boolean moveAnOldState() {
    List<State> tips = tips();
    for (int i = tips.size() - 1; i >= 0 && tips.size() > 1; i--) {
      State tip = tips.get(i);
      Optional<Edge> place = tip.isFirm || moved.contains(tip) ? Optional.empty() : oldPlace(tip);
      if (place.isPresent()) {
        parents.put(tip, place.get().parent());
        parents.put(place.get().child(), tip);
        moved.add(tip);
        return true;
      }
    }
    return false;
  }

  /** Finds the place where a state fits if it is older than it claims, if it fits there well. */
  private Optional<Edge> oldPlace(State state) {
    Set<State> earlier = new HashSet<>(row.subList(0, row.indexOf(state)));
    earlier.addAll(moved);
    if (parents.containsKey(state)) {
      // The state builds on its own line, so of that it can only come before the fork.
      List<State> line = lineTo(state);
      line.stream()
          .filter(at -> Collections.frequency(parents.values(), at) > 1)
          .reduce((a, b) -> b)
          .ifPresent(
              fork ->
                  line.stream()
                      .filter(at -> !at.equals(fork) && !moved.contains(at))
                      .forEach(earlier::remove));
    }
    return parents.keySet().stream()
        .filter(child -> !child.equals(state) && earlier.contains(child))
        .map(child -> new Edge(parent(child), child))
        .min(Comparator.comparingInt(edge -> evidence.detour(edge.parent(), state, edge.child())))
        .filter(edge -> fits(state, edge));
  }

  /** Returns whether the child of an edge builds on a state, which has little work of its own. */
  private boolean fits(State state, Edge edge) {
    State parent = edge.parent();
    State child = edge.child();
    // At the root, the child's growth stands in for the work that it has taken over.
    int kept =
        parent == null ? lines.beyond(child, state) : lines.sharedBeyond(state, child, parent);
    int lost = parent == null ? lines.beyond(state, child) : lines.beyond(state, parent) - kept;
    // A small step soon after the child is true work. A wrong time is mostly far later.
    boolean isLaterWork =
        evidence.hasWorkAfter(state, child.time)
            && (state.time - child.time < MONTH
                || (!state.isTouched && (lost > 2 || 10 * lost > kept)));
    if (isLaterWork || lost > 2 * lines.beyond(child, state) + 2) {
      return false;
    }
    return parent == null
        || (lost <= 2 * kept + 2
            && lines.sharedBeyond(parent, child, state) <= kept + Evidence.FEW_LINES
            && !evidence.skips(child, parent, state));
  }

  /** Carries out the last step on the main line, and returns that line as it then is. */
  List<State> mend(List<State> main) {
    List<State> line = new ArrayList<>(main);
    // One state may have to move before the fault of another shows.
    for (int pass = 0; pass < 2; pass++) {
      main.forEach(state -> mend(line, state));
    }
    for (int i = 0; i < line.size(); i++) {
      parents.put(line.get(i), at(line, i - 1));
    }
    return line;
  }

  private void mend(List<State> line, State state) {
    int own = line.indexOf(state);
    line.remove(own);
    int best =
        Collections.min(
            IntStream.rangeClosed(0, line.size()).boxed().toList(),
            Comparator.<Integer>comparingInt(
                    at ->
                        evidence.detour(at(line, at - 1), state, at(line, at))
                            + 2 * evidence.comebacks(at(line, at - 1), state, at(line, at)))
                .thenComparing(at -> at != own));
    int here = evidence.comebacks(at(line, own - 1), state, at(line, own));
    int there = evidence.comebacks(at(line, best - 1), state, at(line, best));
    boolean isBetter =
        here - there >= Evidence.FEW_LINES
            && 3 * there <= here
            && (best < own
                ? state.isTouched || !evidence.hasWorkAfter(state, line.get(best).time)
                : state.isWritten || !state.hasOwnTimes());
    if (isBetter) {
      (state.isFirm ? contradicted : moved).add(state);
    }
    line.add(isBetter && !state.isFirm ? best : own, state);
  }

  private static @Nullable State at(List<State> line, int index) {
    return index < 0 || index >= line.size() ? null : line.get(index);
  }
}
