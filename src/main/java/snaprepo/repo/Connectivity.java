package snaprepo.repo;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevWalkException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.RefDatabase;
import org.eclipse.jgit.revwalk.ObjectWalk;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;

/**
 * Checks that commits of a repository are complete.
 *
 * <p>As in git, whatever a ref reaches is taken to be complete. Any other commit proves nothing
 * about what it names, since a fetch that was cut short can leave it without its files or its
 * ancestors.
 */
final class Connectivity {
  private final Repo repo;
  private final PartialClone partial;
  private final Set<ObjectId> whole = new HashSet<>();

  Connectivity(Repo repo, PartialClone partial) {
    this.repo = repo;
    this.partial = partial;
  }

  /** Takes a commit to be complete because git has just fetched it, and has checked that. */
  void addFetched(ObjectId commit) {
    whole.add(commit.copy());
  }

  /**
   * Returns whether the repository has all that the commits reach. In a partial clone only the
   * commits are required.
   */
  boolean areWhole(Collection<ObjectId> commits) throws IOException {
    Set<ObjectId> open = new HashSet<>(commits);
    open.removeAll(whole);
    if (open.isEmpty()) {
      return true;
    }
    List<ObjectId> tips =
        repo.refs(RefDatabase.ALL).stream().map(Ref::getObjectId).filter(Objects::nonNull).toList();
    tips.forEach(open::remove);
    if (!open.isEmpty() && !areConnected(open, tips)) {
      return false;
    }
    whole.addAll(commits);
    return true;
  }

  /** Reads all that the commits reach and the tips do not. */
  private boolean areConnected(Set<ObjectId> commits, List<ObjectId> tips) throws IOException {
    try (ObjectWalk walk = new ObjectWalk(repo.jgit())) {
      for (ObjectId commit : commits) {
        walk.markStart(walk.parseCommit(commit));
      }
      for (ObjectId tip : tips) {
        RevObject object = walk.getObjectReader().has(tip) ? walk.peel(walk.parseAny(tip)) : null;
        if (object instanceof RevCommit known) {
          walk.markUninteresting(known);
        }
      }
      if (partial.isPartial()) {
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
