package snaprepo.commit;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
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
  /**
   * What the user declared the source to be. An archive's format is always told from its content.
   */
  public enum Kind {
    FILES,
    ARCHIVE,
    UNSAID
  }

  /** Returns the same source with the patterns of {@code --ignore}. */
  public SourceSpec ignoring(List<String> patterns) {
    return new SourceSpec(kind, path, written, strip, filter.ignoring(patterns), expected, prefix);
  }

  /** Returns the short name of this source, as in the default commit message. */
  public String label() {
    if (kind == Kind.FILES
        && Os.WINDOWS
        && Wildcards.areIn(written.replaceFirst("(?s).*[/\\\\]", ""))) {
      // The path of a pattern only stands in for it there.
      return written.replaceFirst("(?s).*[/\\\\]", "");
    }
    return path == null ? "standard input" : DiskPaths.name(path.toAbsolutePath().normalize());
  }
}
