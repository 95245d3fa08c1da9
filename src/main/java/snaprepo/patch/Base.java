package snaprepo.patch;

import java.io.IOException;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/** The tree that a patch is applied to. */
public interface Base {
  /** Returns the mode at a path: {@code TREE} for a folder, and {@code MISSING} for nothing. */
  FileMode mode(TreePath path) throws IOException;

  /** Returns the content of a file, or the target of a link. */
  Content content(TreePath path) throws IOException;

  /** Returns whether the user keeps the project's own file at this path out of the tree. */
  default boolean leavesOut(TreePath path) throws IOException {
    return false;
  }

  /** Returns whether all files lie in one folder, as they do if a wrapper has been kept. */
  default boolean isOneFolder() {
    return false;
  }

  /** Returns whether files may have had CRLF where the tree has LF. */
  default boolean convertsLineEnds() {
    return false;
  }

  default boolean hasFile(TreePath path) throws IOException {
    FileMode mode = mode(path);
    return !mode.equals(FileMode.MISSING) && !mode.equals(FileMode.TREE);
  }
}
