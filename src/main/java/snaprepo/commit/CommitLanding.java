package snaprepo.commit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.Landing;
import snaprepo.repo.RefGate;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.repo.Transaction;
import snaprepo.repo.Transaction.LastCondition;
import snaprepo.repo.remote.Remote;
import snaprepo.repo.remote.TrackingBranch;
import snaprepo.store.Inserter;

/**
 * Brings a finished commit to the remote, if there is one, and then to the local refs.
 *
 * <p>A run that has pushed has done its work, and to repeat it would push a second commit. So what
 * goes wrong from then on is a warning that says so.
 */
final class CommitLanding {
  private final CommitOptions options;
  private final Repo repo;
  private final Inserter inserter;
  private final CommitWriter writer;
  private final Checkout checkout;
  private final Listener listener;
  private final @Nullable String branch;
  private final @Nullable Remote remote;

  /** Prepares to land on the branch, which is a full ref name, or on none if it is null. */
  CommitLanding(
      CommitOptions options,
      Inserter inserter,
      CommitWriter writer,
      Checkout checkout,
      @Nullable String branch,
      @Nullable Remote remote) {
    this.options = options;
    this.repo = checkout.repo();
    this.inserter = inserter;
    this.writer = writer;
    this.checkout = checkout;
    this.listener = checkout.listener();
    this.branch = branch;
    this.remote = remote;
  }

  /** Lands the commit and its tag. Unless the result is {@code LANDED}, nothing has changed. */
  Landing land(CommitBase base, ObjectId commit, @Nullable RefMove tag, String reflogMessage)
      throws IOException {
    Optional<String> whyKept = remote == null ? Optional.empty() : whyLocalIsKept(remote, base);
    List<RefMove> moves = new ArrayList<>();
    if (tag != null) {
      moves.add(tag);
    }
    if (branch != null && whyKept.isEmpty() && !commit.equals(base.local())) {
      moves.add(new RefMove(branch, base.local(), commit, options.has(Flag.ORPHAN)));
    }
    if (options.has(Flag.DRY_RUN)) {
      if (!options.has(Flag.REMOTE_ONLY)) {
        RefGate.checkUnpublished(repo, moves, writer);
      }
      return Landing.LANDED;
    }

    Transaction transaction = new Transaction(inserter, writer, checkout, reflogMessage);
    if (remote == null) {
      Landing landing =
          transaction.land(moves, List.of(commit), base.replaced(), LastCondition.NONE);
      if (landing == Landing.LANDED && base.start() != null) {
        base.start().setAsUpstream(repo, listener);
      }
      return landing;
    }
    return pushAndLand(remote, transaction, base, commit, tag, moves, whyKept);
  }

  /** Pushes as the transaction's last condition, and warns if the local refs do not follow. */
  private Landing pushAndLand(
      Remote remote,
      Transaction transaction,
      CommitBase base,
      ObjectId commit,
      @Nullable RefMove tag,
      List<RefMove> moves,
      Optional<String> whyKept)
      throws IOException {
    boolean remoteOnly = options.has(Flag.REMOTE_ONLY);
    LastCondition isPushed = () -> push(remote, base, commit, tag) == Landing.LANDED;
    Optional<String> localProblem = Optional.empty();
    try {
      Landing landing =
          remoteOnly
              ? transaction.store(commit, isPushed)
              : transaction.land(moves, List.of(commit), base.replaced(), isPushed);
      if (landing != Landing.LANDED && !remote.hasPushed()) {
        return landing;
      }
      if (landing != Landing.LANDED && !areMade(moves)) {
        localProblem = Optional.of("another process has changed them");
      }
    } catch (IOException | RuntimeException e) {
      if (!remote.hasPushed()) {
        throw e;
      }
      localProblem = Optional.of(problemOf(e));
    }

    if (localProblem.isPresent()) {
      warn(remote, commit, "the local refs or work tree are not up to date", localProblem.get());
    } else if (whyKept.isPresent()) {
      listener.warn(Topic.BRANCHES, pushed(remote, commit) + whyKept.get());
    } else if (base.local() == null && base.remote() != null && !remoteOnly) {
      // A new local copy of a remote branch tracks it, as after git switch. A branch that is new
      // on both sides gets no upstream, because it may be pushed to several remotes.
      remote.setAsUpstream(listener);
    }
    recordPush(remote, commit, tag, localProblem.isEmpty());
    if (moves.isEmpty() || remoteOnly) {
      // Packing had to wait until the tracking ref protects the commit from being pruned.
      transaction.tidy();
    }
    remote.requireAllReached();
    return Landing.LANDED;
  }

  /**
   * Returns the reason why the local branch must not move to the pushed commit, or nothing if it
   * may.
   */
  private Optional<String> whyLocalIsKept(Remote to, CommitBase base) throws IOException {
    ObjectId local = base.local();
    if (options.has(Flag.REMOTE_ONLY)) {
      return Optional.empty();
    }
    if (local == null) {
      return Optional.ofNullable(to.namesake(base.remote())).map(this::wouldHide);
    }
    boolean orphan = options.has(Flag.ORPHAN);
    boolean isPushed = base.remote() == null ? !orphan : repo.contains(base.remote(), local);
    if (isPushed || (orphan && to.onceHad(local))) {
      return Optional.empty();
    }
    return Optional.of(
        "the local branch "
            + options.history().branch()
            + " has commits that the remote lacks, so it stays where it is");
  }

  private String wouldHide(TrackingBranch hidden) {
    return String.format(
        "no local branch %s is made, since it would hide %s, which has another history; pass"
            + " --remote-only to say that this is meant",
        options.history().branch(), hidden.shortName());
  }

  private Landing push(Remote to, CommitBase base, ObjectId commit, @Nullable RefMove tag)
      throws IOException {
    listener.begin("Pushing", 1);
    RefMove move = new RefMove(requireNonNull(branch), base.remote(), commit);
    Landing landing = to.push(inserter.preview(), move, tag, options.has(Flag.ORPHAN));
    if (to.hasPushed()) {
      listener.note("Pushed " + options.history().branch() + " to " + to.label());
    }
    return landing;
  }

  /**
   * Returns whether the refs have their new values already, as after a {@code git pull} that was
   * quicker.
   */
  private boolean areMade(List<RefMove> moves) throws IOException {
    for (RefMove move : moves) {
      if (!move.to().equals(repo.read(move.ref()))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Moves the remote-tracking branch to the pushed commit. If the local refs could not be updated,
   * this also makes the tag, which would have been made together with the branch.
   */
  private void recordPush(
      Remote to, ObjectId commit, @Nullable RefMove tag, boolean landedLocally) {
    try {
      if (landedLocally || repo.isWhole(commit)) {
        to.track(commit, listener);
        if (tag != null && !landedLocally && !options.has(Flag.REMOTE_ONLY)) {
          new Refs(repo, "", listener).move(List.of(tag));
        }
      }
    } catch (IOException | RuntimeException e) {
      warn(to, commit, "a ref that records this could not be updated", problemOf(e));
    }
  }

  private void warn(Remote to, ObjectId commit, String consequence, String problem) {
    listener.warn(
        Topic.BRANCHES,
        String.format(
            "%s: %s; catch up with git fetch or git pull",
            pushed(to, commit) + consequence, problem));
  }

  /** Returns the start of a warning, which says that the push has happened if it has. */
  private static String pushed(Remote to, ObjectId commit) {
    return to.hasPushed() ? "pushed " + commit.name() + " to " + to.label() + ", but " : "";
  }

  private String problemOf(Exception e) {
    if (e instanceof IOException io) {
      return Failure.writing(repo.dir().common(), io).problem();
    }
    return e instanceof Failure failure ? failure.problem() : e.toString();
  }
}
