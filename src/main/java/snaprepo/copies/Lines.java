package snaprepo.copies;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  private final Contents.Samples samples;
  private final Map<Long, BitSet> holders = new HashMap<>();

  /** For each set of states, how many lines just these have. */
  private final Map<BitSet, Integer> groups = new HashMap<>();

  private final int[][] shared;

  private Lines(List<State> states, Contents.Samples samples) {
    this.samples = samples;
    for (State state : states) {
      Fingerprint files = state.files;
      for (int i = 0; i < files.contents.length; i++) {
        long content = files.contents[i];
        if (holders.containsKey(content)
            || (samples.byContent.containsKey(content) && isWork(files.path(i)))) {
          holders.computeIfAbsent(content, first -> new BitSet()).set(state.rank);
        }
      }
    }
    group();
    this.shared = new int[states.size()][states.size()];
    groups.forEach(
        (set, lines) -> {
          int[] ranks = set.stream().toArray();
          for (int a = 0; a < ranks.length; a++) {
            for (int b = 0; b <= a; b++) {
              shared[ranks[a]][ranks[b]] += lines;
            }
          }
        });
  }

  /** Counts the lines of text, or those of binary files if no text tells the states apart. */
  static Lines of(List<State> states, Contents contents) {
    Lines text = new Lines(states, contents.text);
    boolean isTelling =
        text.groups.keySet().stream().anyMatch(set -> set.cardinality() < states.size());
    return isTelling ? text : new Lines(states, contents.binary);
  }

  /** Returns whether a file shows someone's work. Build output and licences do not. */
  private static boolean isWork(TreePath path) {
    return BuildOutput.patternFor(path) == null && !FileNames.isLicence(path.name().latin1());
  }

  private void group() {
    List<BitSet> sets = new ArrayList<>();
    // Each number is the hash of a line, followed by the index of a set that has it.
    long[] lines =
        new long[holders.keySet().stream().mapToInt(content -> sketch(content).lines()).sum()];
    int used = 0;
    for (Map.Entry<Long, BitSet> content : holders.entrySet()) {
      for (int hash : sketch(content.getKey()).hashes().toArray()) {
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
  }

  private Sketch sketch(long content) {
    return requireNonNull(samples.byContent.get(content));
  }

  /** Returns whether the lines of this content are counted. */
  boolean counts(long content) {
    return holders.containsKey(content);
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
    BitSet alone = new BitSet();
    alone.set(state.rank);
    return groups.getOrDefault(alone, 0);
  }
}
