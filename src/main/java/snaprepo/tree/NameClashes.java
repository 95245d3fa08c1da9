package snaprepo.tree;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/** Finds names in one folder that macOS or Windows would take for the same. */
final class NameClashes {
  private NameClashes() {}

  static void find(Folder folder, BiConsumer<TreePath, TreePath> clashes) {
    Map<TreePath, TreePath> byFolded = new HashMap<>();
    for (TreePath name : folder.children.keySet()) {
      TreePath folded = fold(name);
      if (!folded.equals(name)) {
        TreePath other =
            folder.children.containsKey(folded) ? folded : byFolded.putIfAbsent(folded, name);
        if (other != null) {
          clashes.accept(other, name);
        }
      }
    }
  }

  private static TreePath fold(TreePath name) {
    if (!Text.isAscii(name.bytes())) {
      return TreePath.of(
          Normalizer.normalize(name.toString(), Normalizer.Form.NFD).toLowerCase(Locale.ROOT));
    }
    byte[] lower = name.bytes().clone();
    for (int i = 0; i < lower.length; i++) {
      lower[i] = lower[i] >= 'A' && lower[i] <= 'Z' ? (byte) (lower[i] | ' ') : lower[i];
    }
    return new TreePath(lower);
  }
}
