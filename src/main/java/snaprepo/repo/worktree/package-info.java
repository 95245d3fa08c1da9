/**
 * Makes the work trees and indexes of a repository follow their branches, and loses nothing in
 * them. Start reading at {@link snaprepo.repo.worktree.WorkTrees}.
 */
@NullMarked
package snaprepo.repo.worktree;

import org.jspecify.annotations.NullMarked;
