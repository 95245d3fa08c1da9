package snaprepo.copies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import snaprepo.core.git.TreePath;

/** Finds the states that are no whole copies of the project: strangers to it, and parts of it. */
final class Outsiders {
  /** The lines from which on a lack of shared ones counts for more than shared file names. */
  private static final int MANY_LINES = 50;

  final List<State> strangers = new ArrayList<>();

  /** Maps each part to the whole state that it is most like. */
  final Map<State, State> parts = new LinkedHashMap<>();

  /** The other states. */
  final List<State> wholes;

  private final Evidence evidence;
  private final Lines lines;

  /** Sorts the states. The project is what most of {@code onBranch} are, or else most of all. */
  Outsiders(List<State> states, Evidence evidence, List<State> onBranch) {
    this.evidence = evidence;
    this.lines = evidence.lines;
    List<State> project =
        Collections.max(
            families(states),
            Comparator.<List<State>>comparingLong(
                    family -> family.stream().filter(onBranch::contains).count())
                .thenComparingInt(List::size)
                .thenComparingLong(family -> family.get(0).files.bytes));
    // Where no two states are alike and there is hardly any text, nothing shows what belongs.
    boolean isKnown = project.size() > 1 || lines.of(project.get(0)) >= 2 * Evidence.FEW_LINES;
    this.wholes = new ArrayList<>(states);
    if (isKnown) {
      wholes.retainAll(Set.copyOf(project));
      states.stream().filter(state -> !wholes.contains(state)).forEach(strangers::add);
    }
    // The largest go first, so that no part is taken for the whole of a smaller one.
    for (State state :
        wholes.stream().sorted(Comparator.comparingInt(one -> -one.files.size())).toList()) {
      wholeOf(state)
          .or(() -> holderOf(state))
          .ifPresent(
              whole -> {
                parts.put(state, whole);
                wholes.remove(state);
              });
    }
  }

  /** Groups the states so that each is related to another of its group. */
  private List<List<State>> families(List<State> states) {
    boolean holdsTogether =
        states.stream()
            .anyMatch(a -> states.stream().anyMatch(b -> !a.equals(b) && sharesLines(a, b, 2)));
    // Unrelated projects have file names in common too, such as README and main.tex.
    Set<State> isolated = new HashSet<>();
    for (State state : states) {
      if (holdsTogether
          && lines.of(state) >= MANY_LINES
          && states.stream()
              .allMatch(other -> other.equals(state) || !sharesLines(state, other, 20))) {
        isolated.add(state);
      }
    }
    return Groups.of(
        states,
        (a, b) ->
            !isolated.contains(a)
                && !isolated.contains(b)
                && (sharesLines(a, b, 10)
                    || (sharesFiles(a.files, b.files) && !sharesOnlyNames(a, b))
                    || isRewrite(a, b)));
  }

  /**
   * Returns whether two states have much text, but no more in common than a README and the like.
   */
  private boolean sharesOnlyNames(State a, State b) {
    return Math.min(lines.of(a), lines.of(b)) >= MANY_LINES
        && !sharesLines(a, b, 20)
        && 4 * a.files.overlap(b.files).paths() < 3 * Math.min(a.files.size(), b.files.size());
  }

  /**
   * Returns whether two states that have little in common are still one project, as after a
   * rewrite: most names at the top have stayed, and a text such as the changelog has been carried
   * on. A file that is the same in both proves nothing, since it may come from a template.
   */
  private boolean isRewrite(State a, State b) {
    Set<TreePath> kept = top(a.files);
    int fewer = Math.min(kept.size(), top(b.files).size());
    kept.retainAll(top(b.files));
    return 2 * kept.size() > fewer && evidence.sharesEditedText(a, b);
  }

  /**
   * Returns whether the smaller state has at least one line in that many in common with the other.
   */
  private boolean sharesLines(State a, State b, int oneIn) {
    int fewer = Math.min(lines.of(a), lines.of(b));
    int shared = lines.shared(a, b);
    return shared > 0 && shared >= Math.min(fewer, 3) && oneIn * shared >= fewer;
  }

  private static boolean sharesFiles(Fingerprint a, Fingerprint b) {
    int fewer = Math.min(a.size(), b.size());
    if (fewer == 0 || 3 * a.overlap(b).paths() >= fewer) {
      return fewer > 0;
    }
    long[] contents = LongStream.of(b.contents).sorted().toArray();
    return 3
            * LongStream.of(a.contents)
                .filter(own -> Arrays.binarySearch(contents, own) >= 0)
                .count()
        >= fewer;
  }

  /**
   * Returns the state of which this one is a part, if it is. An early state is small too, but has
   * no work that was done after the larger states began.
   */
  private Optional<State> wholeOf(State state) {
    List<State> larger =
        wholes.stream()
            .filter(
                other ->
                    10 * state.files.size() <= 6 * other.files.size()
                        && state.files.bytes < other.files.bytes)
            .toList();
    if (larger.isEmpty() || state.files.size() == 0) {
      return Optional.empty();
    }
    State likest =
        Collections.max(
            larger,
            Comparator.comparingInt((State other) -> lines.shared(state, other))
                .thenComparingInt(other -> state.files.overlap(other.files).equal())
                .thenComparing(other -> other.time <= state.time)
                .thenComparingLong(other -> other.time));
    State first =
        Collections.min(
            larger,
            Comparator.comparingLong((State other) -> other.time / State.HOUR)
                .thenComparingLong(other -> other.files.bytes));
    // A smaller state whose times were reset may be earlier still.
    State earliest =
        larger.stream()
            .filter(other -> other.equals(first) || !other.hasOwnTimes())
            .min(Comparator.comparingLong(other -> other.files.bytes))
            .orElseThrow();
    long end = larger.stream().mapToLong(other -> other.time).max().orElseThrow();
    long successors =
        wholes.stream()
            .filter(
                other ->
                    !larger.contains(other)
                        && other.time > end + State.HOUR
                        && sharesLines(state, other, 2))
            .count();
    if (2 * lines.shared(state, likest) < lines.of(state) || successors > 2) {
      return Optional.empty();
    }
    boolean hasLaterWork =
        lines.sharedBeyond(state, likest, earliest)
                > 2 * lines.sharedBeyond(state, earliest, likest) + 2
            || evidence.hasWorkAfter(state, earliest.time);
    Subfolder folder = Subfolder.holding(state.files, likest.files);
    boolean isPart =
        folder != null
            ? hasLaterWork
                || state.time > first.time + State.HOUR
                || 10 * folder.equal() >= 9 * state.files.size()
            : hasLaterWork
                && lacksMostOfTheTop(state, likest)
                && lacksMostOfTheTop(state, earliest);
    return Optional.of(likest).filter(whole -> isPart);
  }

  /**
   * Returns the state that has this one as a folder, such as {@code tests/}, which may have most of
   * the files. All others must be laid out otherwise, or the project has merely moved its files.
   */
  private Optional<State> holderOf(State state) {
    List<State> others = wholes.stream().filter(other -> !other.equals(state)).toList();
    if (others.size() < 2
        || others.stream()
            .anyMatch(
                other -> 2 * state.files.overlap(other.files).paths() >= state.files.size())) {
      return Optional.empty();
    }
    return others.stream()
        .max(Comparator.comparingInt(other -> lines.shared(state, other)))
        .filter(whole -> 6 * lines.beyond(whole, state) > lines.of(whole))
        .filter(
            whole ->
                others.stream().anyMatch(other -> other.time <= state.latest())
                    || hasOlderWork(whole, state))
        .filter(whole -> Subfolder.holding(state.files, whole.files) != null);
  }

  /**
   * Returns whether a whole state has several files at its top that are older than another state,
   * which lacks them. That other is then no early state, since they existed in its time.
   */
  private static boolean hasOlderWork(State whole, State state) {
    return IntStream.range(0, whole.files.size())
            .filter(
                i ->
                    whole.files.names[i].depth() == 1 && state.files.find(whole.files.names[i]) < 0)
            .filter(i -> whole.firstSeen[i] > 0 && whole.firstSeen[i] + State.HOUR < state.time)
            .count()
        > 1;
  }

  private static boolean lacksMostOfTheTop(State state, State whole) {
    Set<TreePath> lacked = top(whole.files);
    int all = lacked.size();
    lacked.removeAll(top(state.files));
    return 2 * lacked.size() > all;
  }

  private static Set<TreePath> top(Fingerprint files) {
    return Stream.of(files.names)
        .map(name -> name.names().get(0))
        .collect(Collectors.toCollection(HashSet::new));
  }
}
