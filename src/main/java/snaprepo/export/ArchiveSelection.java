package snaprepo.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Pathspec;
import snaprepo.sink.Item;

/**
 * Chooses the items of a tree that {@code git archive} takes: those that the pathspecs select and
 * that lack the attribute {@code export-ignore}.
 */
public final class ArchiveSelection {
  private ArchiveSelection() {}

  /** Returns the chosen items below the folder. A subfolder is chosen if a file in it matches. */
  public static List<Item> select(
      List<Item> items, TreePath folder, List<Pathspec> pathspecs, AttributeRules rules) {
    for (Pathspec spec : pathspecs) {
      requireMatch(spec, items, folder, rules);
    }
    List<Item> selected = new ArrayList<>();
    // These are the folders above the current item in which no file has matched yet.
    Deque<Item> pending = new ArrayDeque<>();
    TreePath ignoredFolder = null;
    for (Item item : items) {
      TreePath path = item.path();
      if (!path.startsWith(folder)
          || path.equals(folder)
          || (ignoredFolder != null && path.startsWith(ignoredFolder))) {
        continue;
      }
      pending.removeIf(above -> !path.startsWith(above.path()));
      boolean isIgnored = rules.of(path, item.isFolder()).isSet("export-ignore");
      if (item.mode().equals(FileMode.TREE)) {
        if (isIgnored) {
          ignoredFolder = path;
        }
        pending.add(item);
      } else if (Pathspec.selects(pathspecs, path, item.isFolder(), rules)) {
        // Git writes the folders above a matching file even if the file itself is ignored.
        selected.addAll(pending);
        pending.clear();
        if (!isIgnored) {
          selected.add(item);
        }
      }
    }
    return selected;
  }

  /** Returns the submodules that are not at hand, and of which something might be chosen. */
  static List<Item> missingSubmodules(CommitTree tree, TreePath folder, List<Pathspec> pathspecs) {
    List<Pathspec> excluding = pathspecs.stream().filter(Pathspec::excludes).toList();
    List<Pathspec> including = pathspecs.stream().filter(spec -> !spec.excludes()).toList();
    return select(tree.items(), folder, excluding, tree.rules()).stream()
        .filter(item -> item.mode().equals(FileMode.GITLINK))
        .filter(
            item ->
                including.isEmpty()
                    || including.stream().anyMatch(spec -> spec.reachesInto(item.path())))
        .toList();
  }

  /** Refuses a pathspec that is meant to select something but matches nothing, as git does. */
  private static void requireMatch(
      Pathspec spec, List<Item> items, TreePath folder, AttributeRules rules) {
    if (spec.excludes() || spec.isEverything()) {
      return;
    }
    for (Item item : items) {
      if (item.path().startsWith(folder) && spec.matches(item.path(), item.isFolder(), rules)) {
        return;
      }
    }
    throw new Failure(
        "pathspec '" + spec + "' did not match any files", "check it against git ls-tree -r");
  }
}
