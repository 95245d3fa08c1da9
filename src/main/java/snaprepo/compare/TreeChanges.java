package snaprepo.compare;

import java.io.IOException;
import java.util.Arrays;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * Finds the entries in which two tree objects differ. Trees of neighbouring commits are nearly the
 * same, so their bytes are compared first. JGit's parser cannot start in the middle of a tree.
 */
final class TreeChanges {
  /** Takes an entry that differs. It is null on the side that lacks it. */
  @FunctionalInterface
  interface Visitor {
    void visit(@Nullable Entry before, @Nullable Entry after) throws IOException;
  }

  /** An entry of a tree object, and the position after it. */
  record Entry(int mode, TreePath name, ObjectId id, int end) {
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

    int type() {
      return mode & FileMode.TYPE_MASK;
    }

    int orderTo(Entry other) {
      byte[] own = name.bytes();
      byte[] others = other.name.bytes();
      return org.eclipse.jgit.util.Paths.compare(
          own, 0, own.length, mode, others, 0, others.length, other.mode);
    }
  }

  private TreeChanges() {}

  static void forEach(byte[] last, byte[] next, Visitor visitor) throws IOException {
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
      visitor.visit(order <= 0 ? before : null, order >= 0 ? after : null);
      old = before != null && order <= 0 ? before.end() : old;
      now = after != null && order >= 0 ? after.end() : now;
    }
  }

  private static int endOfEntry(byte[] tree, int start) {
    int at = start;
    while (tree[at] != 0) {
      at++;
    }
    return at + 1 + Constants.OBJECT_ID_LENGTH;
  }
}
