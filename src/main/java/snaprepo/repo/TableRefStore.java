package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdRef;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.SymbolicRef;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.store.Reftables;

/** Stores refs in git's reftable format. */
final class TableRefStore implements RefStore {
  private final Repo repo;
  private final Reason reason;

  TableRefStore(Repo repo, Reason reason) {
    this.repo = repo;
    this.reason = reason;
  }

  @Override
  public List<Path> filesToLock(List<RefMove> moves) {
    return List.of(Reftables.listOf(repo.dir().common()));
  }

  @Override
  public Landing move(List<RefMove> moves, Expectation expectation) throws IOException {
    try (Reftables tables = new Reftables(repo.dir().common(), repo.sharing());
        RevWalk walk = new RevWalk(repo.jgit())) {
      if (!expectation.holds()) {
        return Landing.LOST_RACE;
      }
      List<Ref> refs = new ArrayList<>();
      for (RefMove move : moves) {
        if (move.deletes()) {
          refs.add(new ObjectIdRef.Unpeeled(Ref.Storage.NEW, move.ref(), null));
          continue;
        }
        ObjectId peeled = walk.peel(walk.parseAny(move.to()));
        refs.add(
            peeled.equals(move.to())
                ? new ObjectIdRef.PeeledNonTag(Ref.Storage.PACKED, move.ref(), move.to())
                : new ObjectIdRef.PeeledTag(Ref.Storage.PACKED, move.ref(), move.to(), peeled));
      }
      tables.commit(
          refs,
          moves.stream().filter(RefMove::isLogged).map(move -> log(move.ref(), move)).toList());
      return Landing.LANDED;
    }
  }

  @Override
  public void logHead(GitDir worktree, RefMove move) throws IOException {
    try (Reftables tables = new Reftables(worktree.path(), repo.sharing())) {
      // HEAD is written again unchanged, because git puts a reflog entry in one table with its ref.
      String branch = worktree.head();
      if (!ObjectId.isId(branch)) {
        Ref target = new ObjectIdRef.Unpeeled(Ref.Storage.NEW, branch, null);
        tables.commit(
            List.of(new SymbolicRef(Constants.HEAD, target)), List.of(log(Constants.HEAD, move)));
      }
    }
  }

  private Reftables.Log log(String ref, RefMove move) {
    return new Reftables.Log(
        ref,
        requireNonNullElse(move.from(), ObjectId.zeroId()),
        move.to(),
        reason.who(),
        reason.why());
  }
}
