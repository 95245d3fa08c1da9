package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;

import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * A change of one ref from an expected value to a new one.
 *
 * @param ref the full name, of a ref that is not symbolic
 * @param from what it must hold beforehand; null if it must not exist
 * @param to the zero id to delete it
 * @param isForced whether the user has asked for a move that may drop commits
 */
public record RefMove(String ref, @Nullable ObjectId from, ObjectId to, boolean isForced) {
  /** Makes a move that must drop no commit. */
  public RefMove(String ref, @Nullable ObjectId from, ObjectId to) {
    this(ref, from, to, false);
  }

  boolean deletes() {
    return to.equals(ObjectId.zeroId());
  }

  boolean isLogged() {
    return !deletes() && (ref.startsWith(R_HEADS) || ref.startsWith(R_REMOTES));
  }
}
