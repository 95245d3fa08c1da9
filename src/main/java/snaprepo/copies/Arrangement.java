package snaprepo.copies;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where each copy of a pile belongs, and what is in doubt about that.
 *
 * @param places a place for each copy, after that of its parent: the main line, and then the rest
 * @param believed the names of the copies whose dates have placed them
 * @param isGuess whether too few dates can be believed to tell the order
 */
public record Arrangement(
    List<Place> places, Set<String> believed, boolean isGuess, List<Doubt> doubts) {
  /**
   * The most copies that are taken. Every copy is compared with every other, so the work grows with
   * the square of their number.
   */
  public static final int MOST_COPIES = 1000;

  /** What a copy is to the project. */
  public enum Kind {
    MAIN,
    /** A whole copy on a line of work that the main line does not take up. */
    DIVERGED,
    PART,
    /** A copy of something else. */
    STRANGER
  }

  /**
   * The place of one copy.
   *
   * @param parent null for a root
   * @param line the first copy of its line, which is the same for all on one branch
   * @param isDuplicate whether it has its parent's very files
   */
  public record Place(
      Copy copy, Kind kind, @Nullable Copy parent, Copy line, boolean isDuplicate) {}

  /** A copy on the main line that may not belong where it stands. */
  public record Doubt(Copy copy, Reason reason) {}

  /** Why a copy is in doubt. */
  public enum Reason {
    /** Its date cannot be believed, and its content would fit elsewhere too. */
    UNPLACED,
    /** Its date is believed, but it lacks work of the copy before it. */
    LACKS_WORK
  }

  /**
   * Arranges the copies.
   *
   * @param byVersion the copies in the order of the versions in their names, which breaks ties
   * @param onBranch those of them that the branch has already, the oldest first
   */
  public static Arrangement of(List<Copy> byVersion, Contents contents, List<Copy> onBranch) {
    List<State> states = State.of(byVersion);
    Map<Copy, State> stateOf = new HashMap<>();
    states.forEach(state -> state.copies.forEach(copy -> stateOf.put(copy, state)));
    List<State> landed =
        new ArrayList<>(
            onBranch.stream().map(copy -> requireNonNull(stateOf.get(copy))).distinct().toList());
    Evidence evidence = new Evidence(states, contents);
    Outsiders outsiders = new Outsiders(states, evidence, landed);
    landed.retainAll(outsiders.wholes);
    CopyOrder order = CopyOrder.of(outsiders.wholes, evidence, landed);
    Descent descent = new Descent(order, evidence);
    List<State> main = descent.lineTo(mainTip(descent, order, landed));
    if (!order.isGuess()) {
      main = descent.mend(main);
    }

    Map<State, List<Place>> places = new LinkedHashMap<>();
    addLine(main, Kind.MAIN, null, places);
    for (State tip : descent.tips()) {
      List<State> line =
          descent.lineTo(tip).stream().filter(state -> !places.containsKey(state)).toList();
      addLine(line, Kind.DIVERGED, line.isEmpty() ? null : descent.parent(line.get(0)), places);
    }
    outsiders.parts.forEach((part, whole) -> addLine(List.of(part), Kind.PART, whole, places));
    outsiders.strangers.forEach(
        stranger -> addLine(List.of(stranger), Kind.STRANGER, null, places));
    return new Arrangement(
        places.values().stream().flatMap(List::stream).toList(),
        order.anchors().stream()
            .filter(state -> !descent.moved.contains(state))
            .map(state -> state.first().name())
            .collect(Collectors.toSet()),
        order.isGuess(),
        order.isGuess() ? List.of() : doubts(main, order, descent, evidence));
  }

  /**
   * Chooses the line that ends in the newest state, among those that continue the branch. A date
   * that cannot be believed, or rests on one file, wins only for a line that is not the shorter
   * one.
   */
  private static State mainTip(Descent descent, CopyOrder order, List<State> landed) {
    List<State> tips = descent.tips();
    tips.removeIf(
        tip -> !landed.isEmpty() && !descent.lineTo(tip).contains(landed.get(landed.size() - 1)));
    int longest = tips.stream().mapToInt(tip -> descent.lineTo(tip).size()).max().orElseThrow();
    tips.removeIf(
        tip ->
            (tip.isTouched || !order.anchors().contains(tip))
                && descent.lineTo(tip).size() < longest);
    return tips.get(tips.size() - 1);
  }

  private static void addLine(
      List<State> line, Kind kind, @Nullable State base, Map<State, List<Place>> places) {
    Copy parent = base == null ? null : base.first();
    for (State state : line) {
      List<Place> own = new ArrayList<>();
      for (Copy copy : state.copies) {
        own.add(
            new Place(
                copy,
                kind,
                parent,
                line.get(0).first(),
                parent != null && parent.files().hasSameFiles(copy.files())));
        parent = copy;
      }
      places.put(state, own);
    }
  }

  /** Checks the finished main line once more, step by step. */
  private static List<Doubt> doubts(
      List<State> main, CopyOrder order, Descent descent, Evidence evidence) {
    List<Doubt> doubts = new ArrayList<>();
    for (int i = 0; i < main.size(); i++) {
      State state = main.get(i);
      // The second state has no earlier step that it could be seen to skip.
      boolean lacksWork =
          i > 0
              && (evidence.hasShrunk(main.get(i - 1), state)
                  || (i == 1 && evidence.hasOlderFiles(main.get(0), state)));
      if (lacksWork || descent.contradicted.contains(state)) {
        doubts.add(new Doubt(state.first(), Reason.LACKS_WORK));
      } else if (order.unsure().contains(state) && !descent.moved.contains(state)) {
        doubts.add(new Doubt(state.first(), Reason.UNPLACED));
      }
    }
    return doubts;
  }
}
