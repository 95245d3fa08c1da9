package snaprepo.tree;

import snaprepo.core.git.TreePath;
import snaprepo.source.Source;

/**
 * A source and what is done to its paths: first strip, then filter, then prefix.
 *
 * @param filterBase what the filter sees in front of each stripped path
 */
public record Layer(
    Source source, Strip strip, PathFilter filter, TreePath prefix, TreePath filterBase) {
  public Layer(Source source, Strip strip, PathFilter filter, TreePath prefix) {
    this(source, strip, filter, prefix, TreePath.ROOT);
  }

  /** Makes a layer that takes a source as it is. */
  public static Layer of(Source source) {
    return new Layer(source, Strip.NONE, PathFilter.ALL, TreePath.ROOT);
  }

  Layer below(TreePath folder) {
    return new Layer(source, strip, filter, folder.resolve(prefix), filterBase);
  }
}
