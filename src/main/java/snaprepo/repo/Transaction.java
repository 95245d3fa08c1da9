package snaprepo.repo;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.repo.worktree.WorkTrees;
import snaprepo.store.Inserter;
import snaprepo.store.Sharing;

/**
 * Brings new objects, refs and any checked-out work tree into a repository together.
 *
 * <p>Everything that can be refused or run out of space comes first. Then the objects are made
 * durable, the refs move, and the work trees follow by renames alone.
 */
public final class Transaction {
  /** A last condition, such as a push, tried when all else is ready. It may take long. */
  @FunctionalInterface
  public interface Gate {
    boolean pass() throws IOException;
  }

  private final Repo repo;
  private final Inserter inserter;
  private final CommitWriter writer;
  private final Checkout checkout;
  private final Refs refs;
  private long size;

  /** The reason is for the reflog. */
  public Transaction(
      Repo repo, Inserter inserter, CommitWriter writer, Checkout checkout, String why) {
    this.writer = writer;
    this.repo = repo;
    this.inserter = inserter;
    this.checkout = checkout;
    this.refs = new Refs(repo, why, checkout.listener());
  }

  /** About how many bytes the published objects take. */
  public long size() {
    return size;
  }

  /** For a repository that nobody else can see yet. */
  public void fillNew(List<RefMove> moves) throws IOException {
    size = inserter.publish(moves.stream().map(RefMove::to).toList(), Sharing.NONE);
    refs.move(moves);
    String head = repo.dir().head();
    for (RefMove move : moves) {
      if (move.ref().equals(head) && repo.dir().workTree() != null) {
        WorkTrees.fill(checkout, move.to());
        refs.logHead(repo.dir(), move);
      }
    }
  }

  /** Publishes the commit if the gate lets it, and looks at no ref and no work tree. */
  public boolean store(ObjectId commit, Gate gate) throws IOException {
    boolean passed = gate.pass();
    size += passed ? inserter.publish(List.of(commit), repo.sharing()) : 0;
    return passed;
  }

  /** Lets git pack the repository if that is due. Landing does so whenever it moves a ref. */
  public void tidy() {
    Housekeeping.runIfDue(repo, checkout.listener());
  }

  /** Lands commits that build on nothing but their own branches. */
  public boolean land(List<RefMove> moves, @Nullable ObjectId commit, Gate gate)
      throws IOException {
    return land(moves, commit, null, gate);
  }

  /**
   * For an existing repository.
   *
   * @param commit what to publish even if no ref will point at it
   * @param base the commit whose files are other people's; null for where each branch starts
   * @return false if another process moved a ref first or the gate refused; no ref has then moved
   */
  public boolean land(
      List<RefMove> moves, @Nullable ObjectId commit, @Nullable ObjectId base, Gate gate)
      throws IOException {
    RepositoryLock lock = RepositoryLock.await(repo);
    try (lock;
        WorkTrees worktrees = new WorkTrees(checkout, inserter, moves, base)) {
      worktrees.finishInterrupted();
      if (!refs.areAsExpected(moves)) {
        return false;
      }
      RefGate.check(repo, moves, writer.written());
      worktrees.prepare();
      if (!gate.pass()) {
        return false;
      }
      List<ObjectId> tips = new ArrayList<>(commit == null ? List.of() : List.of(commit));
      moves.forEach(move -> tips.add(move.to()));
      size += inserter.publish(tips, repo.sharing());
      if (moves.isEmpty()) {
        return true;
      } else if (!refs.areAsExpected(moves) || !worktrees.follow(refs)) {
        return false;
      }
    }
    tidy();
    return true;
  }
}
