/**
 * Reads and pushes a branch of another repository, through the user's git. {@code Remote} is its
 * face, and {@code TrackingBranch} is what this repository remembers of one.
 */
@NullMarked
package snaprepo.repo.remote;

import org.jspecify.annotations.NullMarked;
