package snaprepo.compare;

import java.util.List;
import snaprepo.core.git.TreePath;

/**
 * One way to lay a source over the repository: a folder of the one on a folder of the other.
 *
 * @param inside the folder of the source, such as {@code third_party/lib}
 * @param folder the folder of the repository
 * @param pairs the source's files, each with the path that it stands for, if any commit has that
 */
record Alignment(TreePath inside, PathHistory folder, List<Pair> pairs) {
  /** A file of the source, and the versions that it may be of. */
  record Pair(SourceFiles.File file, PathHistory versions) {}

  /**
   * Ranks the alignment by how simple it is: top on top is 0, and then comes a source that is a
   * folder of the repository.
   */
  int shifts() {
    return (inside.isRoot() ? 0 : 2) + (folder.path.isRoot() ? 0 : 1);
  }
}
