package snaprepo.tree;

import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.store.Inserter;

/**
 * What stays of the parent's tree in a new commit: {@code --into} and {@code --keep}.
 *
 * @param into the folder that the sources replace; the root for all of it
 * @param keep patterns for the files in it that survive, on the whole path or the part below it
 */
public record Carryover(TreePath into, List<PathPattern> keep) {
  /** The id of the new tree, and the same tree in memory. */
  public record Result(ObjectId id, Folder root) {}

  /**
   * Reads the part of the parent's tree that can change, which leaves the folders beside {@code
   * into} unread.
   */
  public Folder readParent(ObjectReader reader, ObjectId tree) throws IOException {
    return Trees.read(
        reader, tree, TreePath.ROOT, path -> path.startsWith(into) || into.startsWith(path));
  }

  /** Returns whether anything of the parent can stay. */
  public boolean usesParent() {
    return !into.isRoot() || !keep.isEmpty();
  }

  /**
   * Lays the sources over what stays of the parent, and stores the result. Neither folder is
   * changed.
   */
  public Result apply(Folder parent, Folder sources, Inserter inserter) throws IOException {
    Folder root = sources.over(survivors(parent, TreePath.ROOT));
    return new Result(Trees.write(root, inserter), root);
  }

  /**
   * Warns of each pattern that has kept nothing, provided that a file is removed, which the pattern
   * may have been meant to keep. A site's own files are exempt, since a script keeps them in case
   * they exist, and their removal has its own warning.
   */
  public void warnOfUnmatched(Folder parent, Folder now, Listener listener) {
    if (!keep.isEmpty() && removesAny(parent, now)) {
      keep.stream()
          .filter(pattern -> !SiteFiles.isNamedBy(pattern))
          .forEach(pattern -> pattern.warnIfUnmatched(listener));
    }
  }

  /**
   * Warns, for sources that have no file, if {@code into} has none to remove either. Removing is
   * all that such a commit is for, so the folder's name is probably wrong.
   */
  public void warnIfNothingIsRemoved(Folder parent, Folder now, Listener listener) {
    if (!into.isRoot() && !removesAny(parent, now)) {
      listener.warn(
          Topic.OPTIONS,
          "the sources yield no file, and nothing is removed from "
              + into
              + " either; check the folder after --into");
    }
  }

  private static boolean removesAny(Folder parent, Folder now) {
    return Trees.compare(parent, now).stream()
        .anyMatch(difference -> difference.change() == Trees.Change.REMOVED);
  }

  private Folder survivors(Folder folder, TreePath at) {
    Folder kept = new Folder();
    folder.children.forEach(
        (name, node) -> {
          TreePath path = at.resolve(name);
          if (node instanceof Folder below) {
            Folder rest = survivors(below, path);
            if (!rest.children.isEmpty()) {
              kept.children.put(name, rest);
            }
          } else if (into.startsWith(path)) {
            throw new Failure(
                "--into " + into + ": " + path + " is not a folder in the parent commit",
                "choose another folder");
          } else if (!path.startsWith(into) || keeps(path)) {
            kept.children.put(name, node);
          }
        });
    return kept;
  }

  private boolean keeps(TreePath path) {
    return PathFilter.anyMatches(keep, path.toString())
        || PathFilter.anyMatches(keep, path.strip(into.depth()).toString());
  }
}
