package snaprepo.repo;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevWalkException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.RefDatabase;
import org.eclipse.jgit.revwalk.ObjectWalk;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;

/**
 * Checks that a commit is complete. A fetch that was cut short can leave a commit without its files
 * or its ancestors.
 */
final class Connectivity {
  private Connectivity() {}

  /**
   * Returns whether the repository has all that the commit reaches. As in git, whatever a ref
   * reaches is taken to be complete. In a partial clone only the commits are required.
   */
  static boolean isWhole(Repo repo, ObjectId commit, boolean partial) throws IOException {
    List<ObjectId> tips =
        repo.refs(RefDatabase.ALL).stream().map(Ref::getObjectId).filter(Objects::nonNull).toList();
    if (tips.contains(commit)) {
      return true;
    }
    try (ObjectWalk walk = new ObjectWalk(repo.jgit())) {
      walk.markStart(walk.parseCommit(commit));
      for (ObjectId tip : tips) {
        RevObject object = walk.getObjectReader().has(tip) ? walk.peel(walk.parseAny(tip)) : null;
        if (object instanceof RevCommit known) {
          walk.markUninteresting(known);
        }
      }
      if (partial) {
        walk.forEach(parsed -> {});
      } else {
        walk.checkConnectivity();
      }
      return true;
    } catch (MissingObjectException | RevWalkException e) {
      return false;
    }
  }
}
