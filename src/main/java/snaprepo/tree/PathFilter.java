package snaprepo.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.rules.IgnorePatterns;

/**
 * Keeps a path that matches an include, if there is any, and neither an exclude nor an ignore
 * pattern.
 *
 * @param keys for a loose copy, of which {@link Clutter} is left out too, the test for private
 *     keys; null for any other source
 */
public record PathFilter(
    List<PathPattern> includes,
    List<PathPattern> excludes,
    IgnorePatterns ignores,
    @Nullable PrivateKeys keys) {
  public static final PathFilter ALL = new PathFilter(List.of(), List.of());

  public PathFilter(List<PathPattern> includes, List<PathPattern> excludes) {
    this(includes, excludes, IgnorePatterns.NONE, null);
  }

  /** Returns the same filter with the patterns of {@code --ignore}. */
  public PathFilter ignoring(List<String> patterns) {
    return new PathFilter(includes, excludes, IgnorePatterns.of(patterns), keys);
  }

  /** Returns the same filter for loose copies. */
  public PathFilter withoutClutter(PrivateKeys test) {
    return new PathFilter(includes, excludes, ignores, test);
  }

  public boolean dropsClutter() {
    return keys != null;
  }

  /**
   * Returns the part of the filter that works on a source whose wrapper folders are not known yet.
   */
  public PathFilter atAnyDepth() {
    return new PathFilter(List.of(), List.of(), ignores, keys);
  }

  /** Returns whether no pattern is given. */
  public boolean keepsAll() {
    return includes.isEmpty() && excludes.isEmpty() && ignores.isEmpty();
  }

  /**
   * Returns whether the filter keeps a file, or an empty folder, which patterns see with a slash at
   * the end.
   */
  boolean keeps(TreePath path, boolean isFolder) {
    String text = path + (isFolder ? "/" : "");
    boolean excluded = anyMatches(excludes, text);
    boolean kept =
        (anyMatches(includes, text) || includes.isEmpty())
            && !excluded
            && !ignores.covers(path, isFolder);
    if (kept) {
      excludes.forEach(pattern -> pattern.lookDeeper(text));
    }
    return kept;
  }

  /**
   * Returns whether the filter would keep a path that is not final yet. No pattern counts as
   * matched by it.
   */
  public boolean wouldKeep(TreePath path) {
    if (keepsAll()) {
      return true;
    }
    String text = path.toString();
    return (includes.isEmpty() || includes.stream().anyMatch(pattern -> pattern.wouldMatch(text)))
        && excludes.stream().noneMatch(pattern -> pattern.wouldMatch(text))
        && !ignores.covers(path, false);
  }

  boolean excludesAllBelow(TreePath folder) {
    return excludes.stream().anyMatch(pattern -> pattern.matchesAllBelow(folder))
        || ignores.covers(folder, true);
  }

  /**
   * Returns whether any pattern matches. All are tried, so that none is reported later as matching
   * nothing.
   */
  static boolean anyMatches(List<PathPattern> patterns, String path) {
    boolean any = false;
    for (PathPattern pattern : patterns) {
      any |= pattern.matches(path);
    }
    return any;
  }

  public void warnOfUnmatched(Listener listener) {
    includes.forEach(pattern -> pattern.warnIfUnmatched(listener));
    excludes.forEach(pattern -> pattern.warnIfUnmatched(listener));
  }
}
