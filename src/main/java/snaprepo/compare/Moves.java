package snaprepo.compare;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import snaprepo.core.git.TreePath;
import snaprepo.export.CommitTree;
import snaprepo.likeness.Sketch;
import snaprepo.sink.Item;

/** Pairs files that only the source has with files that only the commit has. */
public final class Moves {
  /**
   * Up to this many files on either side, even those with different names are compared by lines.
   */
  private static final int FEW = 20;

  /**
   * A file that the source has at another path.
   *
   * @param isEdited whether its bytes or its mode differ too
   */
  public record Move(TreePath from, TreePath to, boolean isEdited) {}

  private record Guess(TreePath from, SourceFiles.File to, Sketch.Overlap overlap) {}

  private final SourceFiles source;
  private final CommitTree tree;
  private final NavigableMap<TreePath, Item> gone;
  private final Set<SourceFiles.File> added;

  final List<Move> found = new ArrayList<>();

  /** The lines that each moved file of the source shares with the commit's. */
  final Map<TreePath, Integer> sharedLines = new HashMap<>();

  /** Pairs identical files first, and then those that share at least half of their lines. */
  Moves(SourceFiles source, CommitTree tree, List<SourceFiles.File> added, Map<TreePath, Item> gone)
      throws IOException {
    this.source = source;
    this.tree = tree;
    this.gone = new TreeMap<>(gone);
    this.added = new LinkedHashSet<>(added);
    pairIdentical(true);
    pairIdentical(false);
    pairAlike();
    found.sort(Comparator.comparing(Move::to));
  }

  /** Pairs files with the same content. Empty ones are all the same, so they need the same name. */
  private void pairIdentical(boolean bySameName) {
    Map<List<Object>, Deque<TreePath>> byKey = new HashMap<>();
    gone.forEach(
        (path, item) ->
            byKey
                .computeIfAbsent(
                    List.of(item.id(), bySameName ? path.name() : ""), first -> new ArrayDeque<>())
                .add(path));
    for (SourceFiles.File file : List.copyOf(added)) {
      Deque<TreePath> same = byKey.get(List.of(file.id(), bySameName ? file.path().name() : ""));
      if (same != null && !same.isEmpty() && (bySameName || file.size() > 0)) {
        TreePath from = same.pop();
        boolean hasOtherMode =
            source.hasModes() && !requireNonNull(gone.get(from)).mode().equals(file.mode());
        pair(from, file, hasOtherMode, file.content().lines());
      }
    }
  }

  private void pairAlike() throws IOException {
    boolean areFew = gone.size() <= FEW && added.size() <= FEW;
    Map<TreePath, List<TreePath>> byName =
        gone.keySet().stream().collect(Collectors.groupingBy(TreePath::name));
    Map<SourceFiles.File, List<TreePath>> tried = new LinkedHashMap<>();
    for (SourceFiles.File file : added) {
      List<TreePath> namesakes = byName.getOrDefault(file.path().name(), List.of());
      // A source of one file may be any file of the commit under another name.
      boolean triesAll = areFew || source.files.size() == 1;
      tried.put(
          file, triesAll ? List.copyOf(gone.keySet()) : namesakes.stream().limit(FEW).toList());
    }
    tree.completeBlobs(
        tried.values().stream().flatMap(List::stream).distinct().map(gone::get).toList());
    List<Guess> guesses = new ArrayList<>();
    for (Map.Entry<SourceFiles.File, List<TreePath>> file : tried.entrySet()) {
      for (TreePath path : file.getValue()) {
        Item item = requireNonNull(gone.get(path));
        Sketch.Overlap overlap =
            source.overlap(file.getKey(), item.id(), tree.partOf(item.path()).reader());
        if (overlap.likeness() >= 0.5 && overlap.shared() > 0) {
          guesses.add(new Guess(path, file.getKey(), overlap));
        }
      }
    }
    guesses.sort(Comparator.comparing(guess -> -guess.overlap().likeness()));
    for (Guess guess : guesses) {
      if (gone.containsKey(guess.from()) && added.contains(guess.to())) {
        pair(guess.from(), guess.to(), true, guess.overlap().shared());
      }
    }
  }

  private void pair(TreePath from, SourceFiles.File to, boolean isEdited, int lines) {
    gone.remove(from);
    added.remove(to);
    found.add(new Move(from, to.path(), isEdited));
    sharedLines.put(to.path(), lines);
  }
}
