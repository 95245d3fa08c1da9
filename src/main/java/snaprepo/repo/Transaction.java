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
  /**
   * A condition that is tested when all else is ready and nothing has changed yet, such as that a
   * push succeeds. The test may take long.
   */
  @FunctionalInterface
  public interface LastCondition {
    /** The condition of a transaction that depends on nothing outside the repository. */
    LastCondition NONE = () -> true;

    boolean holds() throws IOException;
  }

  private final Repo repo;
  private final Inserter inserter;
  private final CommitWriter writer;
  private final Checkout checkout;
  private final Refs refs;
  private long size;

  /** Prepares a transaction in the checkout's repository. */
  public Transaction(
      Inserter inserter, CommitWriter writer, Checkout checkout, String reflogMessage) {
    this.writer = writer;
    this.repo = checkout.repo();
    this.inserter = inserter;
    this.checkout = checkout;
    this.refs = new Refs(repo, reflogMessage, checkout.listener());
  }

  /** Returns about how many bytes the published objects take. */
  public long size() {
    return size;
  }

  /**
   * Publishes the objects, makes the refs and fills the work tree of a new repository. Nobody else
   * can see that repository yet, so there is no race to lose.
   */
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

  /** Publishes the commit if the condition holds. No ref and no work tree is read or changed. */
  public Landing store(ObjectId commit, LastCondition condition) throws IOException {
    if (!condition.holds()) {
      return Landing.REFUSED;
    }
    size += inserter.publish(List.of(commit), repo.sharing());
    return Landing.LANDED;
  }

  /** Lets git pack the repository if that is due. Landing does so whenever it moves a ref. */
  public void tidy() {
    Housekeeping.runIfDue(repo, checkout.listener());
  }

  /** Publishes what the moves need in an existing repository, and makes the moves. */
  public Landing land(List<RefMove> moves) throws IOException {
    return land(moves, List.of(), null, LastCondition.NONE);
  }

  /**
   * Publishes objects in an existing repository and makes the moves, if the condition holds.
   *
   * @param commits the commits to publish even if no ref will point at them
   * @param base the commit that the new ones build on, whose files are checked out as git would
   *     write them; null to take the commit from which each branch starts
   */
  public Landing land(
      List<RefMove> moves, List<ObjectId> commits, @Nullable ObjectId base, LastCondition condition)
      throws IOException {
    RepositoryLock lock = RepositoryLock.await(repo);
    try (lock;
        WorkTrees worktrees = new WorkTrees(checkout, inserter, moves, base)) {
      worktrees.finishInterrupted();
      if (!refs.areAsExpected(moves)) {
        return Landing.LOST_RACE;
      }
      RefGate.checkUnpublished(repo, moves, writer);
      worktrees.prepare();
      if (!condition.holds()) {
        return Landing.REFUSED;
      }
      List<ObjectId> tips = new ArrayList<>(commits);
      moves.forEach(move -> tips.add(move.to()));
      size += inserter.publish(tips, repo.sharing());
      if (moves.isEmpty()) {
        return Landing.LANDED;
      }
      if (!refs.areAsExpected(moves) || worktrees.follow(refs) == Landing.LOST_RACE) {
        return Landing.LOST_RACE;
      }
    }
    tidy();
    return Landing.LANDED;
  }
}
