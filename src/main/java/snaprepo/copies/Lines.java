package snaprepo.copies;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.likeness.Sketch;
import snaprepo.tree.BuildOutput;
import snaprepo.tree.FileNames;

/**
 * Counts the lines that states have in common, in whichever files those lie. Each distinct line
 * counts once for a state.
 *
 * <p>The lines are grouped by the set of states that have them. A line is mostly written once and
 * deleted once, so there are few such sets, and no count needs to look at a file again.
 */
final class Lines {
  /** For each set of states, how many lines just these have. */
  private final Map<BitSet, Integer> groups;

  /** The contents whose lines are counted. */
  private final Set<Long> counted;

  private final int[][] shared;
  private final int[] own;

  private Lines(List<State> states, Map<BitSet, Integer> groups, Set<Long> counted) {
    this.groups = groups;
    this.counted = counted;
    this.shared = new int[states.size()][states.size()];
    this.own = new int[states.size()];
    groups.forEach(
        (set, lines) -> {
          int[] ranks = set.stream().toArray();
          own[ranks[0]] += ranks.length == 1 ? lines : 0;
          for (int a = 0; a < ranks.length; a++) {
            for (int b = 0; b <= a; b++) {
              shared[ranks[a]][ranks[b]] += lines;
            }
          }
        });
  }

  /** Counts the lines of text, or those of binary files if no text tells the states apart. */
  static Lines of(List<State> states, Contents contents) {
    Lines text = of(states, contents.text);
    boolean isTelling =
        text.groups.keySet().stream().anyMatch(set -> set.cardinality() < states.size());
    return isTelling ? text : of(states, contents.binary);
  }

  private static Lines of(List<State> states, Contents.Samples samples) {
    Map<Long, BitSet> holders = holders(states, samples.byContent::containsKey);
    return new Lines(states, group(holders, samples), new HashSet<>(holders.keySet()));
  }

  /** Counts each distinct file as one line. */
  static Lines ofWholeFiles(List<State> states) {
    Map<BitSet, Integer> groups = new HashMap<>();
    holders(states, content -> true).values().forEach(set -> groups.merge(set, 1, Integer::sum));
    return new Lines(states, groups, Set.of());
  }

  /** Maps each content that passes the test, and is someone's work, to the states that have it. */
  private static Map<Long, BitSet> holders(List<State> states, Predicate<Long> test) {
    Map<Long, BitSet> holders = new HashMap<>();
    for (State state : states) {
      Fingerprint files = state.files;
      for (int i = 0; i < files.contents.length; i++) {
        long content = files.contents[i];
        if (holders.containsKey(content) || (test.test(content) && isWork(files.path(i)))) {
          holders.computeIfAbsent(content, first -> new BitSet()).set(state.rank);
        }
      }
    }
    return holders;
  }

  /** Returns whether a file shows someone's work. Build output and licences do not. */
  private static boolean isWork(TreePath path) {
    return BuildOutput.patternFor(path) == null && !FileNames.isLicence(path.name().latin1());
  }

  private static Map<BitSet, Integer> group(Map<Long, BitSet> holders, Contents.Samples samples) {
    Function<Long, Sketch> sketch = content -> requireNonNull(samples.byContent.get(content));
    Map<BitSet, Integer> groups = new HashMap<>();
    List<BitSet> sets = new ArrayList<>();
    // Each number is the hash of a line, followed by the index of a set that has it.
    long[] lines =
        new long
            [holders.keySet().stream().mapToInt(content -> sketch.apply(content).lines()).sum()];
    int used = 0;
    for (Map.Entry<Long, BitSet> content : holders.entrySet()) {
      for (int hash : sketch.apply(content.getKey()).hashes().toArray()) {
        lines[used++] = (long) hash << 32 | sets.size();
      }
      sets.add(content.getValue());
    }
    Arrays.sort(lines);
    for (int at = 0; at < lines.length; ) {
      BitSet union = new BitSet();
      for (long hash = lines[at] >> 32; at < lines.length && lines[at] >> 32 == hash; at++) {
        union.or(sets.get((int) lines[at]));
      }
      groups.merge(union, 1 << samples.bits, Integer::sum);
    }
    return groups;
  }

  /** Returns whether the lines of this content are counted. */
  boolean counts(long content) {
    return counted.contains(content);
  }

  int of(State state) {
    return shared(state, state);
  }

  int shared(State a, State b) {
    return shared[Math.max(a.rank, b.rank)][Math.min(a.rank, b.rank)];
  }

  /** Returns how many lines the first state has that the second lacks. */
  int beyond(State has, State lacks) {
    return of(has) - shared(has, lacks);
  }

  /** Returns how many lines the first two states have that the third lacks. */
  int sharedBeyond(State a, State b, State lacks) {
    int count = 0;
    for (Map.Entry<BitSet, Integer> group : groups.entrySet()) {
      BitSet set = group.getKey();
      count += set.get(a.rank) && set.get(b.rank) && !set.get(lacks.rank) ? group.getValue() : 0;
    }
    return count;
  }

  /** Returns how many lines no other state has. */
  int own(State state) {
    return own[state.rank];
  }

  /**
   * Counts the lines that would be deleted and later written again, if a state stood between two
   * others. Null stands for an end.
   */
  int comebacks(@Nullable State before, State state, @Nullable State after) {
    int count = of(state) - own(state);
    count -= before == null ? 0 : shared(before, state);
    count -= after == null ? 0 : shared(after, state);
    return count + (before == null || after == null ? 0 : shared(before, after));
  }
}
