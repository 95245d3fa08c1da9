package snaprepo.changelog;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;

/** The usual names of changelogs, and the order in which to try them. */
public final class Changelogs {
  private static final Pattern USUAL =
      Pattern.compile(
          "(?:docs?/)?(?:news|changes|history|release[-_ ]?notes|change[-_]?log)"
              + "(?:\\.(?:md|markdown|mdown|mkd|txt|text|rst|adoc|asciidoc|rdoc|org))?",
          Pattern.CASE_INSENSITIVE);
  private static final int LONGEST = "docs/release-notes.markdown".length();

  /** The starts of the names, best first. A ChangeLog is last, as it often lists every commit. */
  private static final List<String> NAMES = List.of("news", "release", "changes", "history");

  /** The order in which candidates are tried: notes for users before a per-commit ChangeLog. */
  public static final Comparator<TreePath> PREFERENCE =
      Comparator.comparingInt(Changelogs::rank)
          .thenComparingInt(TreePath::depth)
          .thenComparing(path -> path.name().latin1().equals("ChangeLog"))
          .thenComparing(Comparator.naturalOrder());

  private Changelogs() {}

  /**
   * Returns whether a path in a snapshot is that of a usual changelog, at the top or in doc/ or
   * docs/.
   */
  public static boolean isCandidate(TreePath path) {
    return path.bytes().length <= LONGEST && USUAL.matcher(path.latin1()).matches();
  }

  private static int rank(TreePath path) {
    String name = path.name().latin1().toLowerCase(Locale.ROOT);
    return (int) NAMES.stream().takeWhile(start -> !name.startsWith(start)).count();
  }
}
