package snaprepo.sink;

import java.io.Closeable;
import java.io.IOException;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/**
 * A folder or archive that is being written. Each folder must be added before its contents, and
 * closing the sink finishes the output.
 */
public interface Sink extends Closeable {
  /** Writes one entry. The content of a link is its target, and that of a folder is empty. */
  void add(TreePath path, FileMode mode, Content content) throws IOException;

  static boolean isFolder(FileMode mode) {
    return mode.equals(FileMode.TREE) || mode.equals(FileMode.GITLINK);
  }
}
