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

  /** An empty folder is tested as its path and a slash. */
  boolean keeps(String path) {
    boolean excluded = anyMatches(excludes, path);
    return (anyMatches(includes, path) || includes.isEmpty()) && !excluded;
  }

  /** The same for a path that is only a guess, so that no pattern counts as matched. */
  boolean wouldKeep(TreePath path) {
    String text = keepsAll() ? "" : path.toString();
    return keepsAll()
        || ((includes.isEmpty() || includes.stream().anyMatch(pattern -> pattern.wouldMatch(text)))
            && excludes.stream().noneMatch(pattern -> pattern.wouldMatch(text)));
  }

  boolean excludesAllBelow(TreePath folder) {
    return excludes.stream().anyMatch(pattern -> pattern.matchesAllBelow(folder));
  }

  /** Tries every pattern, so that each learns whether it matches. */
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
