package snaprepo.repo;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Shutdown;
import snaprepo.store.Inserter;

/**
 * Brings new objects, refs and any checked-out work tree into a repository together.
 *
 * <p>Everything that can be refused or run out of space comes first. Then the objects are made
 * durable, the refs move, and the work trees follow by renames alone.
 */
public final class Transaction {
  /** A last condition, such as a push, tried when all else is ready. */
  @FunctionalInterface
  public interface Gate {
    boolean pass() throws IOException;
  }

  private final Repo repo;
  private final Inserter inserter;
  private final Checkout checkout;
  private final PersonIdent who;
  private final String why;
  private long size;

  /** The reason is one line, for the reflog. */
  public Transaction(Repo repo, Inserter inserter, Checkout checkout, String why) {
    this.repo = repo;
    this.inserter = inserter;
    this.checkout = checkout;
    this.who =
        Identity.of("committer", repo.env(), repo.config()).at(OffsetDateTime.now(ZoneOffset.UTC));
    this.why = why;
  }

  /** About how many bytes the published objects take. */
  public long size() {
    return size;
  }

  /** For a repository that nobody else can see yet. */
  public void fillNew(List<RefMove> moves) throws IOException {
    size = inserter.publish(moves.stream().map(RefMove::to).toList());
    new Refs(repo, moves).move(who, why);
    for (RefMove move : moves) {
      if (move.isBranch() && repo.dir().workTree() != null) {
        checkout.fresh(move.to());
        Refs.logHead(repo.dir(), move, who, why);
      }
    }
  }

  /**
   * For an existing repository.
   *
   * @param commit what to publish even if no ref will point at it
   * @return false if another process moved a ref first or the gate refused; no ref has then moved
   */
  public boolean land(List<RefMove> moves, @Nullable ObjectId commit, Gate gate)
      throws IOException {
    RepositoryLock lock = RepositoryLock.await(repo.dir());
    List<WorkTreeUpdate> updates = new ArrayList<>();
    try (lock) {
      List<GitDir> worktrees = repo.dir().worktrees(repo.env());
      for (GitDir worktree : worktrees) {
        WorkTreeUpdate.finishInterrupted(repo, worktree, checkout);
      }
      Refs refs = new Refs(repo, moves);
      if (!refs.areAsExpected()) {
        return false;
      }
      List<ObjectId> tips = new ArrayList<>(commit == null ? List.of() : List.of(commit));
      for (RefMove move : moves) {
        tips.add(move.to());
        prepare(move, move.isBranch() ? worktrees : List.of(), updates);
      }
      if (!gate.pass()) {
        return false;
      }
      size += inserter.publish(tips);
      return moves.isEmpty() || Shutdown.whole(() -> finish(refs, updates));
    } finally {
      updates.forEach(WorkTreeUpdate::close);
    }
  }

  private void prepare(RefMove move, List<GitDir> worktrees, List<WorkTreeUpdate> updates)
      throws IOException {
    for (GitDir worktree : worktrees) {
      if (WorkTreeUpdate.isNeeded(worktree, move.ref(), repo.config())) {
        try (Repository preview = repo.withObjects(inserter.preview())) {
          WorkTreeUpdate update = new WorkTreeUpdate(repo, worktree, move);
          updates.add(update);
          update.prepare(preview, checkout, false);
        }
      }
    }
  }

  private boolean finish(Refs refs, List<WorkTreeUpdate> updates) throws IOException {
    try {
      for (WorkTreeUpdate update : updates) {
        update.lock();
      }
      if (!refs.move(who, why)) {
        return false;
      }
      for (WorkTreeUpdate update : updates) {
        update.apply();
        Refs.logHead(update.worktree(), update.move(), who, why);
      }
      return true;
    } finally {
      for (WorkTreeUpdate update : updates) {
        update.unlock();
      }
    }
  }
}
