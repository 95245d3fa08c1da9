package snaprepo.tree;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.GitNames;
import snaprepo.core.git.TreePath;
import snaprepo.rules.IgnorePatterns;

/**
 * Decides on strip and filter for one source. {@link Forecast} asks while the source is being read,
 * and {@link Shaping} once all of it is known.
 */
final class Placement {
  final Layer layer;
  final boolean dropsApple;

  Placement(Layer layer, boolean dropsApple) {
    this.layer = layer;
    this.dropsApple = dropsApple;
  }

  /**
   * Returns the single folder that wraps all that was scanned, if {@code --strip auto} removes one.
   */
  @Nullable TreePath wrapper(Folder scanned) {
    if (!layer.strip().isAuto()) {
      return null;
    }
    TreePath wrapper = null;
    for (Map.Entry<TreePath, Node> top : scanned.children.entrySet()) {
      if (isAppleFile(top.getKey(), top.getValue())) {
        continue;
      } else if (wrapper != null
          || top.getValue() instanceof Leaf
          || GitNames.isDotGit(top.getKey())) {
        return null;
      }
      wrapper = top.getKey();
    }
    return wrapper;
  }

  /** Returns how many leading folders are removed, given what has been scanned. */
  int levels(Folder scanned) {
    if (!layer.strip().isAuto()) {
      return layer.strip().levels();
    }
    return wrapper(scanned) == null ? 0 : 1;
  }

  boolean isAppleFile(TreePath name, Node node) {
    return dropsApple
        && (node instanceof Leaf leaf
            ? leaf.isAppleDouble && AppleFiles.hasDoubleName(name)
            : AppleFiles.isFolder(name));
  }

  boolean dropsClutter() {
    return layer.filter().dropsClutter();
  }

  boolean isPrivateKey(FileHead head) {
    PrivateKeys keys = layer.filter().keys();
    return keys != null && keys.isIn(head.latin1());
  }

  /**
   * Returns whether {@link Clutter} may take a path of the source out, which it may unless the
   * user's patterns speak of that path.
   */
  boolean mayBeClutter(TreePath path, boolean isFolder) {
    boolean isWrapper = isFolder && path.depth() <= layer.strip().levels();
    return dropsClutter()
        && !isWrapper
        && layer.filter().ignores().verdict(layer.filterBase().resolve(shown(path)), isFolder)
            == IgnorePatterns.Verdict.UNNAMED;
  }

  /** Returns whether the name alone shows that a path of the source is clutter. */
  boolean isClutter(TreePath path, boolean isFolder) {
    return dropsClutter()
        && Clutter.hasItsName(path.name(), isFolder)
        && mayBeClutter(path, isFolder);
  }

  /** Returns a path of the source without the folders that a fixed {@code --strip} removes. */
  TreePath shown(TreePath path) {
    int levels = Math.max(0, layer.strip().levels());
    return path.depth() > levels ? path.strip(levels) : path;
  }

  /**
   * Returns whether all that is below a folder of this name is left out, whatever the filter says.
   */
  boolean isShunned(TreePath name) {
    return GitNames.isDotGit(name) || (dropsApple && AppleFiles.isFolder(name));
  }

  /**
   * Returns whether the filter keeps a stripped path. The path is final, so a pattern that matches
   * it counts as used.
   */
  boolean keeps(TreePath stripped, boolean isFolder) {
    return layer.filter().keeps(layer.filterBase().resolve(stripped), isFolder);
  }

  /** Returns where a path of the source would go, or null if strip or filter would drop it. */
  @Nullable TreePath place(TreePath path, int levels) {
    TreePath stripped = path.strip(levels);
    return stripped.isRoot() || !layer.filter().wouldKeep(layer.filterBase().resolve(stripped))
        ? null
        : layer.prefix().resolve(stripped);
  }

  /**
   * Returns whether nothing below this folder of the source can be kept, whatever else the source
   * holds.
   */
  boolean skips(TreePath folder) {
    int levels = layer.strip().levels();
    return GitNames.isDotGit(folder.name())
        || isClutter(folder, true)
        || (levels >= 0
            && folder.depth() > levels
            && layer.filter().excludesAllBelow(layer.filterBase().resolve(folder.strip(levels))));
  }
}
