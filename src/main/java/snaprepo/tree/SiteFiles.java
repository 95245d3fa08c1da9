package snaprepo.tree;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.git.TreePath;

/**
 * The files that configure a site on GitHub Pages. They are often added to the branch by hand, so a
 * deployment that replaces the branch's tree can remove them unnoticed.
 */
public final class SiteFiles {
  /**
   * The paths of those files. GitHub Pages serves either the top of a branch or its folder docs.
   */
  private static final List<TreePath> PATHS =
      Stream.of(".nojekyll", "CNAME", "docs/.nojekyll", "docs/CNAME").map(TreePath::of).toList();

  private SiteFiles() {}

  /** Returns whether a pattern is just the path of one of the site's files. */
  static boolean isNamedBy(PathPattern pattern) {
    return PATHS.stream().anyMatch(path -> path.toString().equals(pattern.text()));
  }

  /**
   * Lists the site's files that an old tree has in the folder {@code into}, and the new tree lacks.
   */
  public static List<TreePath> removed(
      ObjectReader reader, ObjectId oldTree, Folder now, TreePath into) throws IOException {
    Folder old =
        Trees.read(
            reader,
            oldTree,
            TreePath.ROOT,
            folder -> PATHS.stream().anyMatch(path -> path.parent().equals(folder)));
    return PATHS.stream()
        .filter(path -> path.startsWith(into))
        .filter(path -> old.find(path) instanceof Leaf && !(now.find(path) instanceof Leaf))
        .toList();
  }
}
