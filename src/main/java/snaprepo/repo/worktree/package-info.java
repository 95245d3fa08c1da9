/**
 * Makes the work trees and indexes of a repository follow their branches, and loses nothing in
 * them. {@code WorkTrees} is its face.
 */
@NullMarked
package snaprepo.repo.worktree;

import org.jspecify.annotations.NullMarked;
