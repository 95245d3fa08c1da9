package snaprepo.commit;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.tree.PathFilter;
import snaprepo.tree.PathPattern;
import snaprepo.tree.Strip;

/**
 * One SOURCE of {@code commit}.
 *
 * @param path null for standard input
 * @param written the path as the user wrote it, but for a leading tilde
 * @param expected those of the filter's patterns that should match something
 */
public record SourceSpec(
    Kind kind,
    @Nullable Path path,
    String written,
    Strip strip,
    PathFilter filter,
    List<PathPattern> expected,
    TreePath prefix) {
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
