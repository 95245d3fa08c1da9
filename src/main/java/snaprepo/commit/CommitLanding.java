package snaprepo.commit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.RefGate;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.repo.Transaction;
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

  /** The branch is a full ref. */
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

  /** False if another process was first, and nothing has changed. The reason is for the reflog. */
  boolean land(CommitBase base, ObjectId commit, @Nullable RefMove tag, String why)
      throws IOException {
    String whyKept = remote == null ? null : whyLocalIsKept(remote, base);
    List<RefMove> moves = localMoves(base, whyKept == null ? commit : null, tag);
    if (options.has(Flag.DRY_RUN)) {
      RefGate.check(repo, options.has(Flag.REMOTE_ONLY) ? List.of() : moves, writer.written());
      return true;
    }
    Transaction transaction = new Transaction(repo, inserter, writer, checkout, why);
    if (remote == null) {
      boolean landed = transaction.land(moves, commit, base.base(), () -> true);
      if (landed && base.start() != null) {
        base.start().setAsUpstream(repo, listener);
      }
      return landed;
    }
    Transaction.Gate push = () -> push(remote, base, commit, tag);
    String problem;
    try {
      boolean landed =
          options.has(Flag.REMOTE_ONLY)
              ? transaction.store(commit, push)
              : transaction.land(moves, commit, base.base(), push);
      if (!landed && !remote.hasPushed()) {
        return false;
      }
      problem = landed || areMade(moves) ? null : "another process has changed them";
    } catch (IOException | RuntimeException e) {
      if (!remote.hasPushed()) {
        throw e;
      }
      problem = problemOf(e);
    }
    conclude(remote, base, commit, problem, whyKept);
    record(remote, commit, problem == null ? null : tag, problem == null);
    if (moves.isEmpty() || options.has(Flag.REMOTE_ONLY)) {
      // Only now does the tracking ref keep the commit.
      transaction.tidy();
    }
    remote.requireAllReached();
    return true;
  }

  /** Without a commit, the branch stays. */
  private List<RefMove> localMoves(
      CommitBase base, @Nullable ObjectId commit, @Nullable RefMove tag) {
    List<RefMove> moves = new ArrayList<>(tag == null ? List.of() : List.of(tag));
    if (branch != null && commit != null && !commit.equals(base.local())) {
      moves.add(new RefMove(branch, base.local(), commit, options.has(Flag.ORPHAN)));
    }
    return moves;
  }

  /** Says why the local branch has not followed the push, or gives a new one its upstream. */
  private void conclude(
      Remote to,
      CommitBase base,
      ObjectId commit,
      @Nullable String problem,
      @Nullable String whyKept) {
    if (problem != null) {
      warn(to, commit, "the local refs or work tree are not up to date", problem);
    } else if (whyKept != null) {
      listener.warn("branches", pushed(to, commit) + whyKept);
    } else if (base.local() == null && base.remote() != null && !options.has(Flag.REMOTE_ONLY)) {
      // As git switch would. A branch that starts here belongs to no remote, and may go to several.
      to.setAsUpstream(listener);
    }
  }

  /** Why the local branch does not follow the push; null if it does, or was never meant to. */
  private @Nullable String whyLocalIsKept(Remote to, CommitBase base) throws IOException {
    String name = options.history().branch();
    ObjectId local = base.local();
    if (local == null) {
      TrackingBranch hidden = options.has(Flag.REMOTE_ONLY) ? null : to.namesake(base.remote());
      return hidden == null
          ? null
          : "no local branch "
              + name
              + " is made, since it would hide "
              + hidden.shortName()
              + ", which has another history; pass --remote-only to say that this is meant";
    }
    boolean orphan = options.has(Flag.ORPHAN);
    boolean isPushed = base.remote() == null ? !orphan : repo.contains(base.remote(), local);
    return isPushed || (orphan && to.onceHad(local))
        ? null
        : "the local branch "
            + name
            + " has commits that the remote lacks, so it stays where it is";
  }

  private boolean push(Remote to, CommitBase base, ObjectId commit, @Nullable RefMove tag)
      throws IOException {
    listener.begin("Pushing", 1);
    RefMove move = new RefMove(requireNonNull(branch), base.remote(), commit);
    boolean done = to.push(inserter.preview(), move, tag, options.has(Flag.ORPHAN));
    if (to.hasPushed()) {
      listener.note("Pushed " + options.history().branch() + " to " + to.label());
    }
    return done;
  }

  /** A {@code git pull} may have been quicker. */
  private boolean areMade(List<RefMove> moves) throws IOException {
    for (RefMove move : moves) {
      if (!move.to().equals(repo.read(move.ref()))) {
        return false;
      }
    }
    return true;
  }

  /** Moves the tracking ref, and makes a tag that was held back together with its branch. */
  private void record(Remote to, ObjectId commit, @Nullable RefMove tag, boolean isStored) {
    try {
      if (isStored || repo.isWhole(commit)) {
        to.track(commit, listener);
        if (tag != null && !options.has(Flag.REMOTE_ONLY)) {
          new Refs(repo, "", listener).move(List.of(tag));
        }
      }
    } catch (IOException | RuntimeException e) {
      warn(to, commit, "a ref that records this could not be updated", problemOf(e));
    }
  }

  private void warn(Remote to, ObjectId commit, String consequence, String problem) {
    listener.warn(
        "branches",
        pushed(to, commit)
            + consequence
            + ": "
            + problem
            + "; catch up with git fetch or git pull");
  }

  private static String pushed(Remote to, ObjectId commit) {
    return to.hasPushed() ? "pushed " + commit.name() + " to " + to.label() + ", but " : "";
  }

  private String problemOf(Exception e) {
    return e instanceof IOException io
        ? Failure.writing(repo.dir().common(), io).problem()
        : e instanceof Failure failure ? failure.problem() : e.toString();
  }
}
