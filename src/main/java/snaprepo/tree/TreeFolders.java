package snaprepo.tree;

import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.GitNames;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** Parses the path of a folder in a commit, as the user writes it. */
public final class TreeFolders {
  private TreeFolders() {}

  public static TreePath parse(String text) {
    TreePath path = TreePath.normalize(Text.encode(text));
    if (path == null || path.names().stream().anyMatch(GitNames::isDotGit)) {
      throw new Failure(
          "'" + text + "' cannot be a folder in a commit", "write a path without .. or .git");
    }
    Limits.checkPath("the folder", path);
    return path;
  }
}
