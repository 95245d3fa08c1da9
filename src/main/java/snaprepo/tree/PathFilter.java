package snaprepo.tree;

import java.util.List;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;

/** Keeps a path that matches an include, if there is any, and no exclude. */
public record PathFilter(List<PathPattern> includes, List<PathPattern> excludes) {
  public static final PathFilter ALL = new PathFilter(List.of(), List.of());

  public boolean keepsAll() {
    return includes.isEmpty() && excludes.isEmpty();
  }

  /**
   * Whether the filter keeps a path. An empty folder is tested as its path with a slash at the end.
   */
  boolean keeps(String path) {
    boolean excluded = anyMatches(excludes, path);
    return (anyMatches(includes, path) || includes.isEmpty()) && !excluded;
  }

  /**
   * Whether the filter would keep a path that is not final yet. No pattern counts as matched by it.
   */
  boolean wouldKeep(TreePath path) {
    if (keepsAll()) {
      return true;
    }
    String text = path.toString();
    return (includes.isEmpty() || includes.stream().anyMatch(pattern -> pattern.wouldMatch(text)))
        && excludes.stream().noneMatch(pattern -> pattern.wouldMatch(text));
  }

  boolean excludesAllBelow(TreePath folder) {
    return excludes.stream().anyMatch(pattern -> pattern.matchesAllBelow(folder));
  }

  /**
   * Whether any pattern matches. All are tried, so that none is reported later as matching nothing.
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
