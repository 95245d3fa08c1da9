package snaprepo.rules;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import snaprepo.core.git.TreePath;

/** The {@code .gitignore} files of one tree. Not thread-safe. */
public final class IgnoreRules {
  public static final TreePath FILE_NAME = TreePath.of(".gitignore");

  private final Function<TreePath, byte[]> files;
  private final Map<TreePath, IgnorePatterns> byFolder = new HashMap<>();

  /**
   * Reads the rules through a function that gives the content of the file at a path, or no bytes if
   * there is none.
   */
  public IgnoreRules(Function<TreePath, byte[]> files) {
    this.files = files;
  }

  /**
   * Returns whether the rules name this path itself. The caller must also ask for the folders above
   * it.
   */
  public boolean ignores(TreePath path, boolean isFolder) {
    for (TreePath folder = path; !folder.isRoot(); ) {
      folder = folder.parent();
      IgnorePatterns patterns =
          byFolder.computeIfAbsent(
              folder, holder -> new IgnorePatterns(files.apply(holder.resolve(FILE_NAME))));
      IgnorePatterns.Verdict verdict =
          patterns.isEmpty()
              ? IgnorePatterns.Verdict.UNNAMED
              : patterns.verdict(path.strip(folder.depth()), isFolder);
      if (verdict != IgnorePatterns.Verdict.UNNAMED) {
        return verdict == IgnorePatterns.Verdict.IGNORED;
      }
    }
    return false;
  }
}
