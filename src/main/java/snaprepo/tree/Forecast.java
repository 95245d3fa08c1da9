package snaprepo.tree;

import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * Guesses, while a source is being read, which entries will end up in the tree and where.
 *
 * <p>Only the end of an archive shows whether one folder wraps it. A wrong guess costs time and
 * nothing else: missing content is fetched afterwards, and surplus is dropped from the pack.
 */
final class Forecast {
  private final Placement placement;
  private final Folder scanned;
  private final Folder above;
  private int levels;
  private int tops = -1;
  private TreePath lastFolder = TreePath.ROOT;
  private boolean lastFolderIsShunned;

  /**
   * Follows a scan whose folder {@code scanned} grows with each entry. The files in {@code above}
   * hide those of this source.
   */
  Forecast(Placement placement, Folder scanned, Folder above) {
    this.placement = placement;
    this.scanned = scanned;
    this.above = above;
  }

  /**
   * Returns the likely path in the tree of an entry that was just added, or null if it will likely
   * be left out.
   */
  @Nullable TreePath place(TreePath path, TreePath folder) {
    if (scanned.children.size() != tops) {
      tops = scanned.children.size();
      levels = placement.levels(scanned);
    }
    return place(path, folder, levels);
  }

  /** Returns whether the entry stays in the tree, whatever the rest of the source holds. */
  boolean isSure(TreePath path) {
    Strip strip = placement.layer.strip();
    return place(path, path.parent(), placement.levels(scanned)) != null
        && (!strip.isAuto() || place(path, path.parent(), 0) != null);
  }

  private @Nullable TreePath place(TreePath path, TreePath folder, int stripped) {
    if (!folder.equals(lastFolder)) {
      lastFolder = folder;
      lastFolderIsShunned = folder.names().stream().anyMatch(placement::isShunned);
      for (TreePath above = folder;
          placement.dropsClutter() && !above.isRoot();
          above = above.parent()) {
        lastFolderIsShunned |= placement.isClutter(above, true);
      }
    }
    TreePath placed =
        lastFolderIsShunned || placement.isShunned(path.name()) || placement.isClutter(path, false)
            ? null
            : placement.place(path, stripped);
    return placed == null || above.hides(placed) ? null : placed;
  }
}
