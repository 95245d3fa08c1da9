package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.source.Source;
import snaprepo.store.PendingReader;

/**
 * The tree over which the files of a patch or a partial drop are laid.
 *
 * <p>A folder is read only when a path in it is asked for. The others stay closed, as leaves with
 * their ids, so that the cost of a change does not grow with the tree.
 */
public final class BaseTree {
  private final PendingReader objects;
  private final Map<ObjectId, Integer> counts;
  private final Folder root;
  private final Set<TreePath> deleted = new HashSet<>();

  /**
   * Opens the top folder of a tree, or all its folders.
   *
   * @param counts the number of files in each folder that has been counted, which all trees of a
   *     run share
   */
  public BaseTree(
      PendingReader objects, ObjectId tree, boolean opensAll, Map<ObjectId, Integer> counts)
      throws IOException {
    this.objects = objects;
    this.counts = counts;
    this.root = Trees.read(objects, tree, TreePath.ROOT, path -> opensAll);
  }

  /** Returns the mode at a path: {@code TREE} for a folder, and {@code MISSING} for nothing. */
  public FileMode mode(TreePath path) {
    Node node = find(path);
    if (node instanceof Leaf leaf) {
      return leaf.mode;
    }
    return node == null ? FileMode.MISSING : FileMode.TREE;
  }

  /** Returns the content of a file or link. Anything else has none. */
  public Content content(TreePath path) throws IOException {
    return find(path) instanceof Leaf leaf && leaf.mode.getObjectType() == OBJ_BLOB
        ? objects.content(requireNonNull(leaf.id), OBJ_BLOB)
        : Content.EMPTY;
  }

  /** Returns the bytes of a file such as {@code .gitignore}; none if it is missing or deleted. */
  public byte[] ruleText(TreePath path) {
    try {
      return deleted.contains(path) || mode(path).equals(FileMode.SYMLINK)
          ? new byte[0]
          : content(path).bytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns whether the top folder holds nothing but one other folder. */
  public boolean isOneFolder() {
    return root.children.size() == 1
        && mode(root.children.keySet().iterator().next()).equals(FileMode.TREE);
  }

  /** Returns whether there is something at each path of the other tree. */
  public boolean hasAllPathsOf(BaseTree other) {
    return covers(root, other.root);
  }

  private boolean covers(@Nullable Node own, Node other) {
    if (own == null) {
      return false;
    } else if (own instanceof Leaf a && other instanceof Leaf b && Objects.equals(a.id, b.id)) {
      return true;
    }
    return !(opened(other) instanceof Folder wanted)
        || (opened(own) instanceof Folder folder
            && wanted.children.entrySet().stream()
                .allMatch(child -> covers(folder.children.get(child.getKey()), child.getValue())));
  }

  /** Keeps a file out of the tree that is made from this one. */
  public void delete(TreePath path) {
    if (find(path) instanceof Leaf) {
      deleted.add(path);
    }
  }

  /** Returns what is at a path, and opens the folders on the way there. */
  private @Nullable Node find(TreePath path) {
    Node node = root;
    for (TreePath name : path.names()) {
      if (!(node instanceof Folder folder)) {
        return null;
      }
      node = folder.children.computeIfPresent(name, (same, child) -> opened(child));
    }
    return node;
  }

  private Node opened(Node node) {
    try {
      return node instanceof Leaf leaf && leaf.mode.equals(FileMode.TREE)
          ? Trees.read(objects, requireNonNull(leaf.id), TreePath.ROOT, path -> false)
          : node;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the tree as far as it is open. It must not be changed. */
  Folder root() {
    return root;
  }

  /**
   * Fits one source's files to the base. An empty folder that the base has too is dropped, since it
   * needs no placeholder. If the source knows no modes, a program stays executable.
   */
  void adapt(Folder files, Source source, Modes modes) {
    boolean hasModes = modes == Modes.GUESS || source.hasModes();
    files.removeIf(
        (folder, name, node) -> {
          Node old = find(folder.resolve(name));
          if (!hasModes
              && node instanceof Leaf leaf
              && leaf.isFile()
              && old instanceof Leaf was
              && was.isFile()) {
            leaf.mode = was.mode;
          }
          return old != null && node instanceof Folder empty && empty.children.isEmpty();
        });
  }

  /** Returns the files laid over this tree. Each must have been through {@link #adapt}. */
  Folder under(Folder files, String source) {
    if (!deleted.isEmpty()) {
      root.removeIf(
          (folder, name, node) -> node instanceof Leaf && deleted.contains(folder.resolve(name)));
    }
    files.forEachFolder(
        TreePath.ROOT,
        (path, folder) ->
            folder.children.forEach(
                (name, node) -> {
                  Node old = root.find(path.resolve(name));
                  if (old != null && (old instanceof Folder) != (node instanceof Folder)) {
                    throw new Failure(
                        String.format(
                            "%s: %s is %s in it, but %s in its base",
                            source, path.resolve(name), kind(node), kind(old)),
                        "take that release as a full snapshot");
                  }
                }));
    return files.over(root);
  }

  private static String kind(Node node) {
    return node instanceof Folder ? "a folder" : "a file or link";
  }

  /** Counts the files of a tree in which folders may be closed. */
  int count(Node node) {
    if (node instanceof Folder folder) {
      return folder.children.values().stream().mapToInt(this::count).sum();
    }
    Leaf leaf = (Leaf) node;
    if (!leaf.mode.equals(FileMode.TREE)) {
      return 1;
    }
    Integer known = counts.get(leaf.id);
    int count = known != null ? known : count(opened(leaf));
    counts.put(requireNonNull(leaf.id), count);
    return count;
  }
}
