package snaprepo.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.FileMode;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.git.GitNames;
import snaprepo.core.git.TreePath;

/** Brings one scanned source into its final shape, and names what that leaves out. */
final class Shaping {
  /** The wrapper folder that was found and removed. */
  @Nullable TreePath stripped;

  /** How many leading folders were removed. */
  int levels;

  /**
   * Whether the source held nothing to begin with, rather than losing everything to stripping or
   * filters.
   */
  boolean wasEmpty;

  final Set<TreePath> topFolders = new HashSet<>();

  final SourceScan scan;

  final Leftovers leftovers = new Leftovers();

  private final Placement placement;
  private final Layer layer;
  private final TreeContext context;
  private Folder root;

  Shaping(Placement placement, SourceScan scan, TreeContext context) {
    this.scan = scan;
    this.placement = placement;
    this.layer = placement.layer;
    this.root = scan.root;
    this.context = context;
  }

  /**
   * Strips and filters the source, and returns what is left of it below its prefix.
   *
   * @param ruleFiles gets the files of rules, which count even if the filter drops them
   */
  Folder apply(RuleFiles ruleFiles) throws IOException {
    wasEmpty = root.children.isEmpty();
    if (placement.dropsApple) {
      dropAppleFiles();
    }
    if (placement.dropsClutter()) {
      new Clutter(placement, root, context).remove(leftovers);
    }
    strip();
    if (!context.storesAtOnce()) {
      root.forEachLeaf(
          (folder, name, leaf) -> {
            if (leaf.isFile() && context.needsText(name, leaf)) {
              ruleFiles.add(layer.prefix().resolve(folder).resolve(name), leaf);
            }
          });
    }
    if (!layer.filter().keepsAll()) {
      root.removeIf(this::isFilteredOut);
    }
    root.removeIf(this::isUnstorable);
    if (!context.options().keepEmptyFolders()) {
      root.removeEmptyFolders();
    }
    if (placement.dropsClutter()) {
      leftovers.addKept(root, layer.filter().ignores());
    }
    root.children.forEach(
        (name, node) -> {
          if (node instanceof Folder) {
            topFolders.add(name);
          }
        });
    return root.children.isEmpty() ? root : root.below(layer.prefix());
  }

  private void dropAppleFiles() {
    List<TreePath> dropped = new ArrayList<>();
    root.removeIf(
        (folder, name, node) -> {
          if (!placement.isAppleFile(name, node)) {
            return false;
          }
          context.omit(node, Omission.Cause.APPLE_METADATA);
          dropped.add(folder.resolve(name));
          return true;
        });
    if (!dropped.isEmpty()) {
      String more = dropped.size() == 1 ? "" : " and " + (dropped.size() - 1) + " more";
      warn(
          Topic.APPLE_METADATA,
          "left out Apple metadata (" + dropped.get(0) + more + "); --keep-apple-files keeps it");
    }
  }

  private void strip() {
    stripped = placement.wrapper(root);
    levels = placement.levels(root);
    for (int level = levels; level > 0; level--) {
      Folder next = new Folder();
      boolean lost = false;
      for (Map.Entry<TreePath, Node> child : root.children.entrySet()) {
        if (child.getValue() instanceof Folder folder && !GitNames.isDotGit(child.getKey())) {
          // The first folder is taken over whole and not merged, so that a huge folder is not held
          // twice.
          next = next.children.isEmpty() ? folder : merge(folder, next, TreePath.ROOT);
        } else {
          lost = true;
          context.omit(child.getValue(), Omission.Cause.ABOVE_STRIPPED);
          warn(
              Topic.STRIPPING,
              "left out " + child.getKey() + ", which lies above the stripped folders");
        }
      }
      wasEmpty |= !lost && !root.children.isEmpty() && next.children.isEmpty();
      root = next;
    }
  }

  /**
   * Merges two folders that stripping has brought to one path. Of two files with one name the later
   * entry wins, as with {@code tar -x}.
   */
  private Folder merge(Folder from, Folder into, TreePath path) {
    from.children.forEach(
        (name, node) -> {
          Node other = into.children.putIfAbsent(name, node);
          if (node instanceof Folder folder && other instanceof Folder otherFolder) {
            merge(folder, otherFolder, path.resolve(name));
          } else if (node instanceof Leaf leaf && other instanceof Leaf otherLeaf) {
            into.children.put(name, leaf.index > otherLeaf.index ? leaf : otherLeaf);
            context.omit(
                leaf.index > otherLeaf.index ? otherLeaf : leaf,
                Omission.Cause.MERGED_BY_STRIPPING);
            warn(
                Topic.STRIPPING,
                "stripping brings two files to "
                    + path.resolve(name)
                    + "; left out the earlier one");
          } else if (other != null) {
            throw new Failure(
                String.format(
                    "%s: stripping makes %s both a file and a folder",
                    layer.source().name(), path.resolve(name)),
                "strip fewer levels");
          }
        });
    return into;
  }

  private boolean isFilteredOut(TreePath folder, TreePath name, Node node) {
    TreePath path = folder.resolve(name);
    boolean drops =
        !(node instanceof Folder below && !below.children.isEmpty())
            && !placement.keeps(path, node instanceof Folder);
    if (drops) {
      context.omit(node, Omission.Cause.FILTERED);
    }
    return drops;
  }

  private boolean isUnstorable(TreePath folder, TreePath name, Node node) {
    if (GitNames.isDotGit(name)) {
      context.omit(node, Omission.Cause.DOT_GIT);
      warn(
          Topic.DOT_GIT_ENTRIES,
          "left out "
              + folder.resolve(name)
              + (placement.dropsClutter() && node instanceof Folder
                  ? ", a repository whose own history is not imported; keep it, or git fetch from"
                      + " it"
                  : ", a name that git keeps for itself"));
      return true;
    } else if (node instanceof Leaf leaf && leaf.mode.equals(FileMode.MISSING)) {
      context.omit(node, Omission.Cause.SPECIAL_FILE);
      warn(
          Topic.SPECIAL_FILES,
          "left out " + folder.resolve(name) + ", which is a FIFO, socket or device");
      return true;
    }
    return false;
  }

  private void warn(Topic topic, String message) {
    context.warn(topic, layer.source().name(), message);
  }
}
