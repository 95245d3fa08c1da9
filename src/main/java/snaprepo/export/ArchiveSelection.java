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

/** Which items of a tree {@code git archive} takes: by pathspec, and not {@code export-ignore}. */
final class ArchiveSelection {
  private ArchiveSelection() {}

  /** The items below the folder, each folder only if something in it matches. */
  static List<Item> select(
      List<Item> items, TreePath folder, List<Pathspec> pathspecs, AttributeRules rules) {
    for (Pathspec spec : pathspecs) {
      if (!spec.excludes()
          && !spec.isEverything()
          && items.stream()
              .noneMatch(
                  item ->
                      item.path().startsWith(folder)
                          && spec.matches(item.path(), item.isFolder(), rules))) {
        throw new Failure(
            "pathspec '" + spec + "' did not match any files", "check it against git ls-tree -r");
      }
    }
    List<Item> selected = new ArrayList<>();
    Deque<Item> pending = new ArrayDeque<>();
    TreePath ignored = null;
    for (Item item : items) {
      TreePath path = item.path();
      if (!path.startsWith(folder)
          || path.equals(folder)
          || (ignored != null && path.startsWith(ignored))) {
        continue;
      }
      pending.removeIf(above -> !path.startsWith(above.path()));
      boolean isIgnored = rules.of(path, item.isFolder()).isSet("export-ignore");
      if (item.mode().equals(FileMode.TREE)) {
        ignored = isIgnored ? path : ignored;
        pending.add(item);
      } else if (Pathspec.selects(pathspecs, path, item.isFolder(), rules)) {
        // As under git, an ignored file still brings its folders in.
        selected.addAll(pending);
        pending.clear();
        if (!isIgnored) {
          selected.add(item);
        }
      }
    }
    return selected;
  }
}
