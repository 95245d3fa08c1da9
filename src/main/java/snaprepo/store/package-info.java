/**
 * Stores git objects: the inserter that hashes, the one that writes a delta-compressed pack in one
 * pass, the move of new objects into a repository, and the locked files and tables that hold its
 * refs.
 *
 * <p>This is the only package that uses JGit's {@code internal} classes.
 */
@NullMarked
package snaprepo.store;

import org.jspecify.annotations.NullMarked;
