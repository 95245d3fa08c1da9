package snaprepo.tree;

import snaprepo.core.git.TreePath;

/**
 * Something in a source that its tree does not hold.
 *
 * @param reason why it is left out, as in "a filter leaves it out"
 * @param isFiltered whether the user's patterns are the only reason
 */
public record Omission(String source, TreePath path, String reason, boolean isFiltered) {
  static final String FILTERED = "a filter leaves it out";
}
