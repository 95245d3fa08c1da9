package snaprepo.job;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.TreePath;
import snaprepo.tree.PathFilter;
import snaprepo.tree.Strip;

/**
 * One SOURCE of {@code commit}.
 *
 * @param path null for standard input
 */
public record SourceSpec(
    Kind kind, @Nullable Path path, Strip strip, PathFilter filter, TreePath prefix) {
  /** What the user said that it is. Which archive format, the content always tells. */
  public enum Kind {
    FILES,
    ARCHIVE,
    UNSAID
  }

  /** What the default commit message calls it. */
  String label() {
    return path == null ? "standard input" : DiskPaths.name(path.toAbsolutePath().normalize());
  }
}
