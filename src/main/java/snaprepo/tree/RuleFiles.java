package snaprepo.tree;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.rules.IgnoreRules;

/** The files such as {@code .gitignore} of all layers of a tree, by their paths in that tree. */
final class RuleFiles {
  private static final int PATHS_SHOWN = 10;

  /** The files that count, each from the topmost layer that has its path. */
  final Map<TreePath, Leaf> effective = new HashMap<>();

  /** The {@code .gitignore} files that another layer's have replaced. */
  private final Map<TreePath, Leaf> replaced = new TreeMap<>();

  /** Adds a file of rules. The layers must be added from the top down. */
  void add(TreePath path, Leaf file) {
    if (effective.putIfAbsent(path, file) != null && path.name().equals(IgnoreRules.FILE_NAME)) {
      replaced.put(path, file);
    }
  }

  /**
   * Warns of the files that are in the finished tree only because their own {@code .gitignore} was
   * replaced. They may be secrets, such as {@code .env}.
   */
  void warnOfFilesLetIn(Folder root, TreeContext context) throws IOException {
    for (Map.Entry<TreePath, Leaf> entry : replaced.entrySet()) {
      TreePath path = entry.getKey();
      Leaf own = entry.getValue();
      SourceScan.store(
          List.of(new SourceScan.Want(path, own)), (at, leaf, in) -> leaf.text = in.readAllBytes());
      IgnoreRules meant =
          new IgnoreRules(file -> text(file.equals(path) ? own : effective.get(file)));
      IgnoreRules applied = new IgnoreRules(file -> text(effective.get(file)));
      Set<String> letIn = new TreeSet<>();
      root.forEachLeaf(
          (folder, name, leaf) -> {
            TreePath file = folder.resolve(name);
            if (Objects.equals(leaf.scan, own.scan) && ignoredPart(applied, file).isEmpty()) {
              ignoredPart(meant, file).ifPresent(letIn::add);
            }
          });
      if (!letIn.isEmpty()) {
        String winner = requireNonNull(requireNonNull(effective.get(path)).scan).name();
        context.warn(
            Topic.IGNORE_RULES, requireNonNull(own.scan).name(), letsIn(path, winner, letIn));
      }
    }
  }

  private static String letsIn(TreePath rules, String winner, Set<String> files) {
    return String.format(
        "its %s is replaced by that of %s, which lets in %s; add the missing lines there",
        rules, winner, Text.some(files, PATHS_SHOWN));
  }

  private static byte[] text(@Nullable Leaf file) {
    return file == null ? new byte[0] : requireNonNull(file.text);
  }

  /**
   * Returns the ignored part of a file's path: the file itself, or a folder above it with a slash
   * at its end.
   */
  private static Optional<String> ignoredPart(IgnoreRules rules, TreePath file) {
    TreePath part = TreePath.ROOT;
    for (TreePath name : file.names()) {
      part = part.resolve(name);
      boolean isFolder = !part.equals(file);
      if (rules.ignores(part, isFolder)) {
        return Optional.of(part + (isFolder ? "/" : ""));
      }
    }
    return Optional.empty();
  }
}
