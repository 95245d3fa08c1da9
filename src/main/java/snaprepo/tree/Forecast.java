package snaprepo.tree;

import org.jspecify.annotations.Nullable;
import snaprepo.core.GitNames;
import snaprepo.core.TreePath;
import snaprepo.source.Entry;

/**
 * Guesses, while a source is being read, which entries will end up in the tree and where.
 *
 * <p>Only the end of an archive shows whether one folder wraps it. A wrong guess costs time and
 * nothing else: missing content is fetched afterwards, and surplus is dropped from the pack.
 */
final class Forecast {
  private final Layer layer;
  private final Folder above;
  private final boolean dropsApple;
  private @Nullable TreePath top;
  private boolean wrapped;
  private TreePath lastFolder = TreePath.ROOT;
  private boolean lastFolderIsLeftOut;

  /** What lies {@code above} hides this layer's files. */
  Forecast(Layer layer, Folder above, boolean dropsApple) {
    this.layer = layer;
    this.above = above;
    this.dropsApple = dropsApple;
    this.wrapped = layer.strip().isAuto();
  }

  /** The entry's likely path in the tree; null if it will likely be left out. */
  @Nullable TreePath place(Entry entry, TreePath folder, TreePath name) {
    if (!folder.equals(lastFolder)) {
      lastFolder = folder;
      lastFolderIsLeftOut = folder.names().stream().anyMatch(this::isLeftOut);
    }
    if (lastFolderIsLeftOut || isLeftOut(name)) {
      return null;
    }
    if (wrapped) {
      top = top == null ? entry.path().names().get(0) : top;
      wrapped =
          entry.path().startsWith(top) && (!folder.isRoot() || entry.kind() == Entry.Kind.FOLDER);
    }
    TreePath path = entry.path().strip(wrapped ? 1 : Math.max(0, layer.strip().levels()));
    if (path.isRoot() || !layer.filter().wouldKeep(path)) {
      return null;
    }
    TreePath placed = layer.prefix().resolve(path);
    return above.hides(placed) ? null : placed;
  }

  /** Whether nothing below this folder can be kept. Unlike the rest, this is certain. */
  boolean skips(TreePath folder) {
    int levels = layer.strip().levels();
    return GitNames.isDotGit(folder.name())
        || (levels >= 0
            && folder.depth() > levels
            && layer.filter().excludesAllBelow(folder.strip(levels)));
  }

  private boolean isLeftOut(TreePath name) {
    return GitNames.isDotGit(name) || (dropsApple && AppleFiles.isFolder(name));
  }
}
