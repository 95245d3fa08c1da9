package snaprepo.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.export.CommitTree;
import snaprepo.sink.Item;

/** Follows the links of a commit, as a packer does that stores what they lead to. */
final class Links {
  /** The most links on one way, as in Linux. */
  private static final int MOST = 40;

  private final CommitTree tree;
  private final Map<TreePath, Item> items = new HashMap<>();

  Links(CommitTree tree) {
    this.tree = tree;
    if (tree.items().stream().anyMatch(item -> item.mode().equals(FileMode.SYMLINK))) {
      tree.items().forEach(item -> items.put(item.path(), item));
    }
  }

  /**
   * Returns the file that a path of the commit leads to through at least one link. It is empty if
   * the way leaves the commit.
   */
  Optional<Item> follow(TreePath path) throws IOException {
    Deque<String> names = new ArrayDeque<>(Text.split(path.latin1(), '/'));
    TreePath at = TreePath.ROOT;
    int links = 0;
    while (!names.isEmpty()) {
      String name = names.pop();
      if (name.equals("..")) {
        if (at.isRoot()) {
          return Optional.empty();
        }
        at = at.parent();
      } else if (!name.isEmpty() && !name.equals(".")) {
        Item item = items.get(at.resolve(new TreePath(name.getBytes(ISO_8859_1))));
        if (item == null) {
          return Optional.empty();
        } else if (!item.mode().equals(FileMode.SYMLINK)) {
          at = item.path();
          continue;
        }
        String target =
            new String(item.content(tree.partOf(item.path()).reader()).bytes(), ISO_8859_1);
        if (++links > MOST || target.startsWith("/")) {
          return Optional.empty();
        }
        List<String> parts = Text.split(target, '/');
        Collections.reverse(parts);
        parts.forEach(names::push);
      }
    }
    return Optional.ofNullable(links == 0 ? null : items.get(at)).filter(Item::isFile);
  }
}
