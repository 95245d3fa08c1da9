/**
 * Turns sources into git trees: strip, filter, prefix, overlay, placeholders and what git cannot
 * hold. {@link snaprepo.tree.TreeMaker} is the one path that {@code import}, {@code commit} and
 * {@code verify} share.
 */
@NullMarked
package snaprepo.tree;

import org.jspecify.annotations.NullMarked;
