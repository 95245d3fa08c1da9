package snaprepo.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.diff.EditList;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.diff.Subsequence;
import org.eclipse.jgit.diff.SubsequenceComparator;
import org.jspecify.annotations.Nullable;

/**
 * Finds the edits between two texts in a time that grows with their length alone.
 *
 * <p>JGit's histogram diff takes the length times the number of edits, which is half a minute for a
 * large file in which every other line has changed. So a long text is cut into parts first:
 *
 * <ol>
 *   <li>The anchors are the lines that both texts have equally often, the first paired with the
 *       first and so on.
 *   <li>Of those, the longest chain is kept that is in the same order in both.
 *   <li>The texts are cut at anchors about every {@link #PART} lines, and JGit compares the parts.
 *       A long part without anchors is cut evenly, which may give a longer diff than needed, but a
 *       right one.
 * </ol>
 */
final class LineDiff {
  private static final int PART = 400;

  /** Texts with at most this many lines together are not cut. */
  private static final int SHORT = 10 * PART;

  /** A line of the old text, the same line in the new one, and the anchor before it in a chain. */
  private record Anchor(int old, int now, @Nullable Anchor previous) {}

  private final RawText old;
  private final RawText now;
  private final EditList edits = new EditList();

  private LineDiff(RawText old, RawText now) {
    this.old = old;
    this.now = now;
  }

  static EditList between(RawText old, RawText now) {
    LineDiff diff = new LineDiff(old, now);
    Edit rest = new Edit(0, old.size(), 0, now.size());
    if (old.size() + now.size() > SHORT) {
      for (Anchor anchor : diff.chain()) {
        if (anchor.old() - rest.getBeginA() + anchor.now() - rest.getBeginB() > 2 * PART) {
          diff.compare(new Edit(rest.getBeginA(), anchor.old(), rest.getBeginB(), anchor.now()));
          rest = new Edit(anchor.old(), old.size(), anchor.now(), now.size());
        }
      }
    }
    diff.compare(rest);
    return diff.edits;
  }

  private void compare(Edit part) {

    if (part.getLengthA() + part.getLengthB() > SHORT && part.getType() == Edit.Type.REPLACE) {
      int middleA = part.getBeginA() + part.getLengthA() / 2;
      int middleB = part.getBeginB() + part.getLengthB() / 2;
      compare(new Edit(part.getBeginA(), middleA, part.getBeginB(), middleB));
      compare(new Edit(middleA, part.getEndA(), middleB, part.getEndB()));
      return;
    }
    Subsequence<RawText> a = Subsequence.a(old, part);
    Subsequence<RawText> b = Subsequence.b(now, part);
    EditList found =
        new HistogramDiff().diff(new SubsequenceComparator<>(RawTextComparator.DEFAULT), a, b);
    edits.addAll(Subsequence.toBase(found, a, b));
  }

  /** Returns the longest chain of anchors that rises in both texts, by patience sorting. */
  private Deque<Anchor> chain() {
    Map<Integer, Deque<Integer>> inOld = placesByHash(old);
    Map<Integer, Deque<Integer>> inNew = placesByHash(now);
    inNew
        .entrySet()
        .removeIf(
            line ->
                !inOld.containsKey(line.getKey())
                    || requireNonNull(inOld.get(line.getKey())).size() != line.getValue().size());
    // The anchor that ends the best chain of each length, by its line in the new text.
    TreeMap<Integer, Anchor> ends = new TreeMap<>();
    for (int line = 0; line < old.size(); line++) {
      Deque<Integer> places = inNew.get(RawTextComparator.DEFAULT.hash(old, line));
      if (places != null) {
        int place = places.pop();
        Map.Entry<Integer, Anchor> before = ends.lowerEntry(place);
        ends.tailMap(place, false).pollFirstEntry();
        ends.put(place, new Anchor(line, place, before == null ? null : before.getValue()));
      }
    }
    Deque<Anchor> chain = new ArrayDeque<>();
    for (Anchor at = ends.isEmpty() ? null : ends.lastEntry().getValue();
        at != null;
        at = at.previous()) {
      chain.push(at);
    }
    return chain;
  }

  private static Map<Integer, Deque<Integer>> placesByHash(RawText text) {
    Map<Integer, Deque<Integer>> places = new HashMap<>();
    for (int line = 0; line < text.size(); line++) {
      places
          .computeIfAbsent(RawTextComparator.DEFAULT.hash(text, line), first -> new ArrayDeque<>(1))
          .add(line);
    }
    return places;
  }
}
