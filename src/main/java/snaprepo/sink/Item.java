package snaprepo.sink;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.GitNames;
import snaprepo.core.git.TreePath;
import snaprepo.core.git.TreeReader;
import snaprepo.core.io.Content;

/** An entry of a git tree or of one of its subtrees, with its path from the root. */
public record Item(TreePath path, FileMode mode, ObjectId id) {
  /**
   * Lists everything in a tree, in git's order and with each folder before its contents.
   *
   * <p>A tree with a repeated name, or with one such as {@code ..} or {@code .git}, is refused. So
   * every path that is returned is safe to write.
   *
   * @param name what error messages call the tree
   */
  public static List<Item> list(ObjectReader reader, ObjectId tree, String name)
      throws IOException {
    List<Item> items = new ArrayList<>();
    add(reader, tree, TreePath.ROOT, name, items);
    return items;
  }

  private static void add(
      ObjectReader reader, ObjectId tree, TreePath folder, String treeName, List<Item> items)
      throws IOException {
    Set<TreePath> names = new HashSet<>();
    for (TreeReader.Child child : TreeReader.children(reader, tree)) {
      TreePath name = child.name();
      Item item = new Item(folder.resolve(name), child.mode(), child.id());
      if (!isSafe(name) || !names.add(name) || item.mode().getObjectType() == Constants.OBJ_BAD) {
        throw unsafePath(treeName, item.path());
      }
      Limits.checkPath(treeName, item.path());
      Limits.checkSource(treeName, items.size(), 0);
      items.add(item);
      if (item.mode().equals(FileMode.TREE)) {
        add(reader, item.id(), item.path(), treeName, items);
      }
    }
  }

  private static Failure unsafePath(String treeName, TreePath path) {
    return new Failure(
        treeName + " holds the unsafe or repeated path " + path + ", so it cannot be written out",
        "see git fsck");
  }

  private static boolean isSafe(TreePath name) {
    return name.depth() == 1
        && name.equals(TreePath.normalize(name.bytes()))
        && !GitNames.isDotGit(name);
  }

  /** Says whether the item is written as a folder. A submodule is written as an empty one. */
  public boolean isFolder() {
    return Sink.isFolder(mode);
  }

  public boolean isFile() {
    return !isFolder() && !mode.equals(FileMode.SYMLINK);
  }

  public Content content(ObjectReader reader) throws IOException {
    return isFolder() ? Content.EMPTY : Content.of(reader.open(id, OBJ_BLOB));
  }
}
