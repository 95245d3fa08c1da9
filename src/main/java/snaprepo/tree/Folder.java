package snaprepo.tree;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/** A tree in memory, which only this package can look into. */
public final class Folder implements Node {
  /** The files, links and folders in this one, by name. */
  final SortedMap<TreePath, Node> children = new TreeMap<>();

  /**
   * Tests a node. It gets the folder's path and the name apart, since joining them costs time and
   * most tests need only the name.
   */
  @FunctionalInterface
  interface Test {
    boolean test(TreePath folder, TreePath name, Node node);
  }

  @FunctionalInterface
  interface LeafVisitor {
    void visit(TreePath folder, TreePath name, Leaf leaf);
  }

  @Nullable Node find(TreePath path) {
    Node node = this;
    for (TreePath name : path.names()) {
      node = node instanceof Folder folder ? folder.children.get(name) : null;
    }
    return node;
  }

  /** Returns whether laying this folder over another would hide a file at that path. */
  boolean hides(TreePath path) {
    if (children.isEmpty()) {
      return false;
    }
    Node node = this;
    for (TreePath name : path.names()) {
      if (node instanceof Folder folder) {
        node = folder.children.get(name);
      }
    }
    return node != null;
  }

  /** Returns a new folder that holds this one at the path. */
  Folder below(TreePath path) {
    Folder folder = this;
    for (TreePath rest = path; !rest.isRoot(); rest = rest.parent()) {
      Folder parent = new Folder();
      parent.children.put(rest.name(), folder);
      folder = parent;
    }
    return folder;
  }

  /** Returns this folder laid over another. Neither changes, and the result shares their parts. */
  Folder over(Folder lower) {
    if (children.isEmpty() || lower.children.isEmpty()) {
      return children.isEmpty() ? lower : this;
    }
    Folder merged = new Folder();
    merged.children.putAll(lower.children);
    children.forEach(
        (name, node) ->
            merged.children.put(
                name,
                node instanceof Folder upper && lower.children.get(name) instanceof Folder under
                    ? upper.over(under)
                    : node));
    return merged;
  }

  /** Removes what passes the test, from the top down, and the folders that this empties. */
  void removeIf(Test test) {
    removeIf(TreePath.ROOT, test);
  }

  private void removeIf(TreePath path, Test test) {
    children
        .entrySet()
        .removeIf(
            child -> {
              if (test.test(path, child.getKey(), child.getValue())) {
                return true;
              } else if (child.getValue() instanceof Folder folder && !folder.children.isEmpty()) {
                folder.removeIf(path.resolve(child.getKey()), test);
                return folder.children.isEmpty();
              }
              return false;
            });
  }

  void removeEmptyFolders() {
    removeIf((folder, name, node) -> node instanceof Folder empty && empty.children.isEmpty());
  }

  int count(Predicate<Leaf> test) {
    int count = 0;
    for (Node node : children.values()) {
      if (node instanceof Folder folder) {
        count += folder.count(test);
      } else if (test.test((Leaf) node)) {
        count++;
      }
    }
    return count;
  }

  void forEachLeaf(LeafVisitor visitor) {
    forEachFolder(
        TreePath.ROOT,
        (path, folder) ->
            folder.children.forEach(
                (name, node) -> {
                  if (node instanceof Leaf leaf) {
                    visitor.visit(path, name, leaf);
                  }
                }));
  }

  /** Visits this folder, which is at the path, and all below it. */
  void forEachFolder(TreePath path, BiConsumer<TreePath, Folder> visitor) {
    visitor.accept(path, this);
    children.forEach(
        (name, node) -> {
          if (node instanceof Folder folder) {
            folder.forEachFolder(path.resolve(name), visitor);
          }
        });
  }
}
