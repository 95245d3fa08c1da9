package snaprepo.compare;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;
import snaprepo.repo.Submodules;

/**
 * Scores the trees that history has at one path: how many of the source's files does each have, and
 * in which folder?
 *
 * <p>The source may be any folder of the repository. So a tree at {@code a/b} may stand for the
 * source's root, its {@code b} or its {@code a/b}; these are its roles, and it gets a score in
 * each. A tree is scored from the last tree at its path and the entries in which the two differ.
 */
final class Scorer {
  /**
   * The points for a file that matches. A match with the same line ends earns one more, which
   * decides only between equals.
   */
  private static final long FILE = 1L << 32;

  /**
   * The folder of a tree that fits the source best.
   *
   * @param files how many files that folder has in all
   */
  record Fit(TreePath folder, long points, int files) {}

  /** A tree's points in each role, the number of its files, and the best fit in or below it. */
  private static final class Score {
    final ObjectId id;
    final long[] points;
    final int files;
    final Fit best;

    Score(ObjectId id, long[] points, int files, Fit best) {
      this.id = id;
      this.points = points;
      this.files = files;
      this.best = best;
    }
  }

  /** A folder of the source. */
  private static final class Role {
    final Map<TreePath, SourceFiles.File> files = new HashMap<>();
    final Map<TreePath, Role> folders = new HashMap<>();
  }

  /**
   * How the trees of one commit are read.
   *
   * @param depth where the repository starts in the whole tree, if it is a submodule
   * @param remembers whether to keep their scores for good
   */
  private record Visit(Repo repo, ReplacingReader reader, int depth, boolean remembers) {}

  private final TreePath path;
  private final Submodules submodules;

  /** The roles of this path, starting with the source's root. */
  private final List<Role> roles;

  private final Map<TreePath, Scorer> children = new HashMap<>();
  private final Map<ObjectId, Score> known = new HashMap<>();

  // These fields describe the last tree that was scored.
  private byte[] last = new byte[0];
  private @Nullable Score lastScore;
  private final long[] points;
  private int files;
  private final List<Fit> fitsBelow = new ArrayList<>();

  private Scorer(TreePath path, List<Role> roles, Submodules submodules) {
    Limits.checkPath("the repository", path);
    this.path = path;
    this.roles = roles;
    this.submodules = submodules;
    this.points = new long[roles.size()];
  }

  /** Returns the scorer of root trees. */
  static Scorer of(Map<TreePath, SourceFiles.File> source, Submodules submodules) {
    Role root = new Role();
    source.forEach(
        (path, file) -> {
          Role folder = root;
          for (TreePath name : path.parent().names()) {
            folder = folder.folders.computeIfAbsent(name, first -> new Role());
          }
          folder.files.put(path.name(), file);
        });
    return new Scorer(TreePath.ROOT, List.of(root), submodules);
  }

  /**
   * Scores a commit's tree.
   *
   * @param isJump whether the commit is on another line of history than the last. Lines alternate,
   *     so the scores that a jump needs are kept; along a line, a tree rarely comes back.
   */
  Fit bestIn(Repo repo, ReplacingReader reader, ObjectId tree, boolean isJump) throws IOException {
    return score(new Visit(repo, reader, 0, isJump), tree).best;
  }

  private Score score(Visit visit, ObjectId tree) throws IOException {
    Score score = lastScore != null && lastScore.id.equals(tree) ? lastScore : known.get(tree);
    if (score != null) {
      return score;
    }
    moveTo(visit, visit.reader().treeInHistory(tree));
    Fit best = new Fit(path, points[0], files);
    for (Fit below : fitsBelow) {
      if (isBetter(below, best)) {
        best = below;
      }
    }
    score = new Score(tree, points.clone(), files, best);
    lastScore = score;
    if (visit.remembers()) {
      known.put(tree, score);
    }
    return score;
  }

  /**
   * Returns whether one folder fits better than another. With equal points the root wins, so that a
   * copy in a subfolder cannot hide what the source lacks, and after that the smaller folder.
   */
  private static boolean isBetter(Fit one, Fit other) {
    if (one.points() != other.points() || other.folder().isRoot()) {
      return one.points() > other.points();
    }
    return one.files() == other.files()
        ? one.folder().compareTo(other.folder()) < 0
        : one.files() < other.files();
  }

  /** Takes out the entries that only the last tree has, and counts those that only the next has. */
  private void moveTo(Visit visit, byte[] next) throws IOException {
    int old = 0;
    int now = 0;
    while (old < last.length || now < next.length) {
      int same = Arrays.mismatch(last, old, last.length, next, now, next.length);
      if (same < 0) {
        break;
      }
      int sameEnd = old + same;
      for (int end; old < last.length && (end = endOfEntry(last, old)) <= sameEnd; old = end) {
        now += end - old;
      }
      Entry before = old < last.length ? Entry.at(last, old) : null;
      Entry after = now < next.length ? Entry.at(next, now) : null;
      int order = before == null || after == null ? 0 : before.orderTo(after);
      if (before != null && order <= 0) {
        count(visit, before, -1);
        old = before.end();
      }
      if (after != null && order >= 0) {
        count(visit, after, 1);
        now = after.end();
      }
    }
    last = next;
  }

  /**
   * An entry of a tree object, and the position after it. JGit's parser cannot start in the middle
   * of a tree.
   */
  private record Entry(int mode, TreePath name, ObjectId id, int end) {
    static Entry at(byte[] tree, int start) {
      int end = endOfEntry(tree, start);
      int idStart = end - Constants.OBJECT_ID_LENGTH;
      int mode = 0;
      int at = start;
      while (tree[at] != ' ') {
        mode = mode * 8 + tree[at++] - '0';
      }
      TreePath name = new TreePath(Arrays.copyOfRange(tree, at + 1, idStart - 1));
      return new Entry(mode, name, ObjectId.fromRaw(tree, idStart), end);
    }

    int orderTo(Entry other) {
      byte[] own = name.bytes();
      byte[] others = other.name.bytes();
      return org.eclipse.jgit.util.Paths.compare(
          own, 0, own.length, mode, others, 0, others.length, other.mode);
    }
  }

  private static int endOfEntry(byte[] tree, int start) {
    int at = start;
    while (tree[at] != 0) {
      at++;
    }
    return at + 1 + Constants.OBJECT_ID_LENGTH;
  }

  /** Adds an entry to the sums if the sign is 1, and takes it out if the sign is -1. */
  private void count(Visit visit, Entry entry, int sign) throws IOException {
    if (FileMode.TREE.equals(entry.mode())) {
      countFolder(entry.name(), child(entry.name()).score(visit, entry.id()), sign);
    } else if (FileMode.GITLINK.equals(entry.mode())) {
      countFolder(entry.name(), child(entry.name()).scoreSubmodule(visit, entry.id()), sign);
    } else {
      files += sign;
      for (int i = 0; i < points.length; i++) {
        SourceFiles.File file = roles.get(i).files.get(entry.name());
        if (file != null && file.id().equals(entry.id())) {
          points[i] += sign * (FILE + 1);
        } else if (file != null && file.respelled().contains(entry.id())) {
          points[i] += sign * FILE;
        }
      }
    }
  }

  private void countFolder(TreePath name, Score score, int sign) {
    files += sign * score.files;
    int childRole = 1;
    for (int i = 0; i < points.length; i++) {
      if (roles.get(i).folders.containsKey(name)) {
        points[i] += sign * score.points[childRole++];
      }
    }
    if (score.best.points() > 0 && sign > 0) {
      fitsBelow.add(score.best);
    } else if (score.best.points() > 0) {
      fitsBelow.remove(score.best);
    }
  }

  /**
   * Returns the scorer of a subfolder. After the source's root, its roles are the folders of that
   * name in these roles, in order.
   */
  private Scorer child(TreePath name) {
    Scorer child = children.get(name);
    if (child == null) {
      List<Role> below = new ArrayList<>(roles.subList(0, 1));
      roles.stream()
          .map(role -> role.folders.get(name))
          .filter(Objects::nonNull)
          .forEach(below::add);
      child = new Scorer(path.resolve(name), below, submodules);
      children.put(name, child);
    }
    return child;
  }

  /**
   * Scores a submodule's commit. It counts as empty unless the source has a folder for it and the
   * commit is at hand.
   */
  private Score scoreSubmodule(Visit visit, ObjectId commit) throws IOException {
    Score score = known.get(commit);
    if (score != null) {
      return score;
    }
    Optional<Submodules.Opened> found = Optional.empty();
    if (roles.size() > 1) {
      found = submodules.holding(visit.repo(), path.strip(visit.depth()), commit);
    }
    score = new Score(commit, new long[points.length], 0, new Fit(path, 0, 0));
    if (found.isPresent()) {
      try (RevWalk walk = new RevWalk(found.get().reader())) {
        Visit inner = new Visit(found.get().repo(), found.get().reader(), path.depth(), true);
        Score tree = score(inner, walk.parseCommit(commit).getTree());
        score = new Score(commit, tree.points, tree.files, tree.best);
      }
    }
    known.put(commit, score);
    return score;
  }
}
