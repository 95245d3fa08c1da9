package snaprepo.compare;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.repo.Submodules;

/**
 * What one path holds in each commit of a {@link History}. The commits are numbered, and the path's
 * content is kept once for each run of commits that leaves it alone.
 */
final class PathHistory {
  /** The numbers in a run: that of its first commit, and five for the id of the content. */
  private static final int RUN = 6;

  /** Takes the commits from {@code start} up to {@code end}, in which a file has this content. */
  @FunctionalInterface
  interface RunVisitor {
    void visit(int start, int end, ObjectId blob);
  }

  final TreePath path;
  final @Nullable PathHistory parent;

  /** The paths that any commit has directly below this one, by name. */
  final Map<TreePath, PathHistory> children = new HashMap<>(0);

  /** The repository that has the content, which may be that of a submodule. */
  final Submodules.Opened store;

  private int[] runs = {};
  private int used;

  PathHistory(TreePath path, @Nullable PathHistory parent, Submodules.Opened store) {
    this.path = path;
    this.parent = parent;
    this.store = store;
  }

  /** Records the content from this commit on. The zero id means that the path is no file there. */
  void set(int commit, ObjectId blob) {
    if (used > 0 && runs[used - RUN] == commit) {
      used -= RUN;
    } else if (used == runs.length) {
      runs = Arrays.copyOf(runs, used + RUN * (1 + used / RUN / 2));
    }
    runs[used] = commit;
    blob.copyRawTo(runs, used + 1);
    used += RUN;
  }

  /** Returns whether any commit has a file or link at this path. */
  boolean isFile() {
    return used > 0;
  }

  /** Visits the runs in which the path is a file, of that many commits in all. */
  void forEachRun(int commits, RunVisitor visitor) {
    for (int at = 0; at < used; at += RUN) {
      ObjectId blob = ObjectId.fromRaw(runs, at + 1);
      if (!blob.equals(ObjectId.zeroId())) {
        visitor.visit(runs[at], at + RUN < used ? runs[at + RUN] : commits, blob);
      }
    }
  }

  /** Returns the content in a commit, or null if the path is no file there. */
  @Nullable ObjectId at(int commit) {
    int low = 0;
    int high = used / RUN;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (runs[middle * RUN] <= commit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    ObjectId blob = low == 0 ? ObjectId.zeroId() : ObjectId.fromRaw(runs, (low - 1) * RUN + 1);
    return blob.equals(ObjectId.zeroId()) ? null : blob;
  }

  @Nullable PathHistory find(TreePath below) {
    PathHistory at = this;
    for (TreePath name : below.names()) {
      at = at == null ? null : at.children.get(name);
    }
    return at;
  }

  /** Visits this path and all below it. */
  void forEach(Consumer<PathHistory> visitor) {
    visitor.accept(this);
    children.values().forEach(child -> child.forEach(visitor));
  }
}
