package snaprepo.tree;

import snaprepo.core.git.TreePath;

/**
 * Something in a source that its tree does not hold.
 *
 * @param reason as in "a filter excludes it"
 */
public record Omission(String source, TreePath path, String reason) {}
