/**
 * Stores git objects: the inserter that hashes, the one that writes a delta-compressed pack in one
 * pass, and the move of new objects into a repository.
 *
 * <p>This is the only package that uses JGit's {@code internal} classes.
 */
@NullMarked
package snaprepo.store;

import org.jspecify.annotations.NullMarked;
