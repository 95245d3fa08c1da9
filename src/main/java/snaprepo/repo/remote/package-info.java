/**
 * Reads and pushes a branch of another repository, through the user's git. Start reading at {@link
 * snaprepo.repo.remote.Remote}.
 */
@NullMarked
package snaprepo.repo.remote;

import org.jspecify.annotations.NullMarked;
