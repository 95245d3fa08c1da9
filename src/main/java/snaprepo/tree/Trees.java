package snaprepo.tree;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.eclipse.jgit.lib.Constants.OBJ_TREE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.TreeFormatter;
import org.eclipse.jgit.util.Paths;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.git.TreeReader;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/** Moves trees between memory and git, and compares them. */
public final class Trees {
  private Trees() {}

  /** How a path differs between an old tree and a new one. */
  public enum Change {
    ADDED,
    REMOVED,
    CONTENT,
    MODE,
    CONTENT_AND_MODE
  }

  /** One path that differs. */
  public record Difference(TreePath path, Change change) {}

  /** Returns the id that a tree in memory has. */
  public static ObjectId idOf(Folder root) throws IOException {
    return write(root, new HashingInserter());
  }

  /**
   * A file or link of a tree in memory.
   *
   * @param time seconds since 1970; 0 if it has no real one
   */
  public record File(TreePath path, FileMode mode, ObjectId id, long size, long time) {}

  /** Lists the files and links. Those of a tree that was read from git have no size and no time. */
  public static List<File> files(Folder root) {
    List<File> files = new ArrayList<>();
    FileTimes clock = FileTimes.of();
    root.forEachLeaf(
        (folder, name, leaf) ->
            files.add(
                new File(
                    folder.resolve(name),
                    leaf.mode,
                    requireNonNull(leaf.id),
                    leaf.size,
                    leaf.isFile() && clock.isReal(leaf.time) ? leaf.time : 0)));
    return files;
  }

  static ObjectId write(Folder root, Inserter inserter) throws IOException {
    return write(root, TreePath.ROOT, inserter);
  }

  private static ObjectId write(Folder folder, TreePath path, Inserter inserter)
      throws IOException {
    return inserter.insert(OBJ_TREE, path, format(folder, path, inserter));
  }

  /** Returns the bytes of a folder's tree object, and stores its subfolders on the way. */
  private static byte[] format(Folder folder, TreePath path, Inserter inserter) throws IOException {
    // The children are sorted here, since TreeFormatter does not sort. Git sorts a folder as if its
    // name ended in a slash.
    List<Map.Entry<TreePath, Node>> children = new ArrayList<>(folder.children.entrySet());
    children.sort(
        (a, b) ->
            Paths.compare(
                a.getKey().bytes(),
                0,
                a.getKey().bytes().length,
                mode(a.getValue()).getBits(),
                b.getKey().bytes(),
                0,
                b.getKey().bytes().length,
                mode(b.getValue()).getBits()));
    int size = 0;
    for (Map.Entry<TreePath, Node> child : children) {
      size += TreeFormatter.entrySize(mode(child.getValue()), child.getKey().bytes().length);
    }
    TreeFormatter formatter = new TreeFormatter(size);
    for (Map.Entry<TreePath, Node> child : children) {
      ObjectId id =
          child.getValue() instanceof Folder below
              ? write(below, path.resolve(child.getKey()), inserter)
              : ((Leaf) child.getValue()).id;
      formatter.append(child.getKey().bytes(), mode(child.getValue()), id);
    }
    return formatter.toByteArray();
  }

  private static FileMode mode(Node node) {
    return node instanceof Leaf leaf ? leaf.mode : FileMode.TREE;
  }

  /** Reads a whole tree. */
  public static Folder read(ObjectReader reader, ObjectId tree) throws IOException {
    return read(reader, tree, TreePath.ROOT, path -> true);
  }

  /** Reads the folders that pass the test. The others stay closed, as leaves. */
  static Folder read(ObjectReader reader, ObjectId tree, TreePath path, Predicate<TreePath> opens)
      throws IOException {
    Limits.checkPath("tree " + tree.name(), path);
    Folder folder = new Folder();
    for (TreeReader.Child child : TreeReader.children(reader, tree)) {
      TreePath below = path.resolve(child.name());
      boolean open = child.mode().equals(FileMode.TREE) && opens.test(below);
      folder.children.put(
          child.name(),
          open ? read(reader, child.id(), below, opens) : new Leaf(child.mode(), child.id()));
    }
    return folder;
  }

  /** Lists every file and link that differs between two trees, sorted by path. */
  public static List<Difference> compare(Folder old, Folder now) {
    List<Difference> differences = new ArrayList<>();
    old.forEachLeaf(
        (folder, name, before) -> {
          TreePath path = folder.resolve(name);
          if (!(now.find(path) instanceof Leaf after)) {
            differences.add(new Difference(path, Change.REMOVED));
          } else if (!Objects.equals(before.id, after.id)) {
            differences.add(
                new Difference(
                    path,
                    before.mode.equals(after.mode) ? Change.CONTENT : Change.CONTENT_AND_MODE));
          } else if (!before.mode.equals(after.mode)) {
            differences.add(new Difference(path, Change.MODE));
          }
        });
    now.forEachLeaf(
        (folder, name, leaf) -> {
          if (!(old.find(folder.resolve(name)) instanceof Leaf)) {
            differences.add(new Difference(folder.resolve(name), Change.ADDED));
          }
        });
    differences.sort(Comparator.comparing(Difference::path));
    return differences;
  }

  /** Visits the path and id of every file and link, in a fixed order. */
  public static void forEachBlob(Folder root, BiConsumer<TreePath, ObjectId> visitor) {
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.mode.getObjectType() == OBJ_BLOB) {
            visitor.accept(folder.resolve(name), requireNonNull(leaf.id));
          }
        });
  }
}
