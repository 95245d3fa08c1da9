package snaprepo.tree;

import java.util.HashMap;
import java.util.Map;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Drive;
import snaprepo.core.text.Text;

/** Warns of what git can hold, but the big hosts, macOS or Windows cannot. */
final class Portability {
  private static final long HOSTS_REFUSE = 100 << 20;

  private Portability() {}

  static void warn(String source, Folder root, TreeContext context) {
    root.forEachLeaf(
        (folder, name, leaf) -> {
          if (leaf.size > HOSTS_REFUSE) {
            String file = folder.resolve(name) + " is " + Text.size(leaf.size);
            context.warn(
                Topic.LARGE_FILES, source, file + "; the big git hosts refuse a file over 100 MiB");
          }
        });
    root.forEachFolder(
        TreePath.ROOT, (path, folder) -> warnOfClashes(source, path, folder, context));
  }

  private static void warnOfClashes(
      String source, TreePath path, Folder folder, TreeContext context) {
    Map<TreePath, TreePath> byFolded = new HashMap<>();
    for (TreePath name : folder.children.keySet()) {
      TreePath folded = fold(name);
      if (!folded.equals(name)) {
        TreePath other =
            folder.children.containsKey(folded) ? folded : byFolded.putIfAbsent(folded, name);
        if (other != null) {
          String both = "kept both " + path.resolve(other) + " and " + path.resolve(name);
          context.warn(
              Topic.NAMES_THAT_CLASH,
              source,
              both + ", which differ only by case or Unicode form and clash on macOS or Windows");
        }
      }
    }
  }

  private static TreePath fold(TreePath name) {
    if (!Text.isAscii(name.bytes())) {
      return TreePath.of(Drive.fold(name.toString()));
    }
    byte[] lower = name.bytes().clone();
    for (int i = 0; i < lower.length; i++) {
      lower[i] = lower[i] >= 'A' && lower[i] <= 'Z' ? (byte) (lower[i] | ' ') : lower[i];
    }
    return new TreePath(lower);
  }
}
