package snaprepo.sink;

import java.io.Closeable;
import java.io.IOException;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/** Takes entries, each folder before its contents. Closing finishes the output. */
public interface Sink extends Closeable {
  /** The content of a link is its target; that of a folder is not read. */
  void add(TreePath path, FileMode mode, Content content) throws IOException;

  static boolean isFolder(FileMode mode) {
    return mode.equals(FileMode.TREE) || mode.equals(FileMode.GITLINK);
  }
}
