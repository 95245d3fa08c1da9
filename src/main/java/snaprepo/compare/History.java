package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.repo.Submodules;

/**
 * The content of every path in every commit, read once so that any number of sources can be looked
 * up in it. No file is read for it, only trees.
 *
 * <ol>
 *   <li>The commits are lined up so that nearly each one follows its first parent.
 *   <li>Each commit's tree is compared with that of the one before it, and only the subtrees that
 *       differ are read.
 *   <li>Each file that differs starts a new run in its {@link PathHistory}.
 * </ol>
 */
final class History {
  private static final byte[] EMPTY = {};

  /** The commits. Their places in this list are their numbers. */
  final List<RevCommit> commits;

  final PathHistory root;

  private History(List<RevCommit> commits, PathHistory root) {
    this.commits = commits;
    this.root = root;
  }

  /** Reads the trees of these commits, which must have been parsed. */
  static History of(
      List<RevCommit> unordered, Submodules.Opened top, Submodules submodules, Listener listener)
      throws IOException {
    History history = new History(linedUp(unordered), new PathHistory(TreePath.ROOT, null, top));
    top.repo().completeRootTrees(history.commits);
    Progress progress =
        listener.begin("Searching " + Text.count(unordered.size(), "commit"), unordered.size());
    Reader reader = history.new Reader(submodules);
    for (RevCommit commit : history.commits) {
      reader.moveTo(history.root, top, 0, commit.getTree());
      reader.commit++;
      progress.advance(1);
    }
    return history;
  }

  /**
   * Walks the tree that first parents form, from its roots. At a fork the lines with the older tips
   * go first, so that a merged branch is a short detour from the main line.
   */
  private static List<RevCommit> linedUp(List<RevCommit> newestFirst) {
    Set<RevCommit> placed = new HashSet<>();
    Set<RevCommit> all = new HashSet<>(newestFirst);
    // Each line is a commit and its first parents, down to one that a newer line has.
    Map<@Nullable RevCommit, List<Deque<RevCommit>>> linesByFork = new HashMap<>();
    for (RevCommit tip : newestFirst) {
      Deque<RevCommit> line = new ArrayDeque<>(0);
      RevCommit at = tip;
      while (at != null && placed.add(at)) {
        line.push(at);
        at = at.getParentCount() > 0 && all.contains(at.getParent(0)) ? at.getParent(0) : null;
      }
      if (!line.isEmpty()) {
        linesByFork.computeIfAbsent(at, first -> new ArrayList<>(1)).add(line);
      }
    }
    List<RevCommit> order = new ArrayList<>();
    Deque<Deque<RevCommit>> open = new ArrayDeque<>(linesByFork.getOrDefault(null, List.of()));
    while (!open.isEmpty()) {
      RevCommit next = open.element().poll();
      if (next == null) {
        open.pop();
      } else {
        order.add(next);
        linesByFork.getOrDefault(next, List.of()).forEach(open::push);
      }
    }
    return order;
  }

  int size() {
    return commits.size();
  }

  /** Returns how many files each commit has below a folder. */
  long[] filesBelow(PathHistory folder) {
    Sums files = new Sums(size());
    folder.forEach(path -> path.forEachRun(size(), (start, end, blob) -> files.add(start, end, 1)));
    return files.totals();
  }

  /** Takes the folders from one commit to the next. */
  private final class Reader {
    private final Submodules submodules;

    /** The tree that each folder had in the commit before. */
    private final Map<PathHistory, byte[]> trees = new HashMap<>();

    /** The folders that were submodules in the commit before. */
    private final Set<PathHistory> linked = new HashSet<>();

    private final Map<ObjectId, Optional<Submodules.Opened>> holders = new HashMap<>();
    private boolean isComplete;
    private int paths;
    int commit;

    Reader(Submodules submodules) {
      this.submodules = submodules;
    }

    /**
     * Gives a folder another tree, or none.
     *
     * @param depth where the store's own paths start, which is not 0 in a submodule
     */
    void moveTo(PathHistory folder, Submodules.Opened store, int depth, @Nullable ObjectId tree)
        throws IOException {
      byte[] next = tree == null ? EMPTY : read(store, tree);
      TreeChanges.forEach(
          requireNonNullElse(trees.put(folder, next), EMPTY),
          next,
          (before, after) -> {
            PathHistory path = child(folder, requireNonNullElse(after, before).name(), store);
            if (before != null && (after == null || after.type() != before.type())) {
              remove(path, before, store, depth);
            }
            if (after != null) {
              add(path, after, store, depth);
            }
          });
    }

    private void add(PathHistory path, TreeChanges.Entry entry, Submodules.Opened store, int depth)
        throws IOException {
      if (entry.type() == FileMode.TYPE_TREE) {
        linked.remove(path);
        moveTo(path, store, depth, entry.id());
      } else if (entry.type() == FileMode.TYPE_GITLINK) {
        linked.add(path);
        addSubmodule(path, entry.id(), store, depth);
      } else {
        path.set(commit, entry.id());
      }
    }

    private void remove(
        PathHistory path, TreeChanges.Entry entry, Submodules.Opened store, int depth)
        throws IOException {
      if (entry.type() != FileMode.TYPE_TREE && entry.type() != FileMode.TYPE_GITLINK) {
        path.set(commit, ObjectId.zeroId());
      } else if (entry.type() == FileMode.TYPE_GITLINK || !linked.contains(path)) {
        // A folder sorts after a submodule of the same name, which may just have taken its place.
        moveTo(path, store, depth, null);
      }
    }

    /** Reads a submodule as a folder, which is empty unless its commit is at hand. */
    private void addSubmodule(PathHistory path, ObjectId id, Submodules.Opened store, int depth)
        throws IOException {
      if (!holders.containsKey(id)) {
        holders.put(id, submodules.holding(store.repo(), path.path.strip(depth), id));
      }
      Submodules.Opened holder = requireNonNull(holders.get(id)).orElse(null);
      if (holder == null) {
        moveTo(path, store, depth, null);
        return;
      }
      try (RevWalk walk = new RevWalk(holder.reader())) {
        moveTo(path, holder, path.path.depth(), walk.parseCommit(id).getTree());
      }
    }

    private PathHistory child(PathHistory folder, TreePath name, Submodules.Opened store) {
      PathHistory child = folder.children.get(name);
      if (child == null) {
        child = new PathHistory(folder.path.resolve(name), folder, store);
        Limits.checkPath("the repository", child.path);
        Limits.checkSource("the repository", ++paths, 0);
        folder.children.put(name, child);
      }
      return child;
    }

    private byte[] read(Submodules.Opened store, ObjectId tree) throws IOException {
      // A clone with --filter=tree:1 has the top trees alone, and must not fetch the rest one by
      // one.
      if (!isComplete
          && store.equals(root.store)
          && store.repo().isPartial()
          && !store.reader().isAtHand(tree)) {
        isComplete = true;
        store.repo().completeTrees(commits.stream().map(RevCommit::getTree).distinct().toList());
      }
      return store.reader().treeInHistory(tree);
    }
  }
}
