package snaprepo.repo.worktree;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Shutdown;
import snaprepo.core.TreePath;
import snaprepo.repo.Checkout;
import snaprepo.repo.GitDir;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;
import snaprepo.store.Inserter;

/** The work trees in which the refs of a transaction are checked out. */
public final class WorkTrees implements Closeable {
  private final Checkout checkout;
  private final Repo repo;
  private final Inserter inserter;
  private final List<RefMove> moves;
  private final Map<GitDir, WorkTreeUpdate> updates = new LinkedHashMap<>();

  /** The inserter has the objects that the repository does not have yet. */
  public WorkTrees(Checkout checkout, Inserter inserter, List<RefMove> moves) {
    this.checkout = checkout;
    this.repo = checkout.repo();
    this.inserter = inserter;
    this.moves = moves;
  }

  /** Fills the empty work tree of a new repository, and its index. */
  public static void fill(Checkout checkout, ObjectId commit) throws IOException {
    Repo repo = checkout.repo();
    List<Item> items = TreeWriter.items(repo.jgit(), commit);
    TreeContent content =
        new TreeContent(TreeWriter.rules(repo, repo.jgit(), items), checkout.converter());
    try {
      Map<TreePath, IndexFile.Stat> stats =
          new TreeWriter(checkout, requireNonNull(repo.dir().workTree()))
              .write(repo.jgit(), items, item -> content);
      IndexFile.write(repo.dir().path().resolve("index"), items, stats, Map.of());
    } catch (Failure e) {
      throw new Failure(e.message() + ", or import with --bare", e);
    }
  }

  /** Only call while no other snaprepo can be at work: a lock of ours is then a dead process's. */
  public void finishInterrupted() throws IOException {
    for (GitDir worktree : repo.worktrees()) {
      WorkTreeUpdate.finishInterrupted(checkout, worktree);
    }
  }

  /**
   * Refuses unless each work tree can follow, and writes its new files aside. A further call takes
   * in the branches that were checked out or left since.
   */
  public void prepare() throws IOException {
    for (GitDir worktree : repo.worktrees()) {
      RefMove move = moveOf(worktree);
      WorkTreeUpdate earlier = updates.get(worktree);
      if (earlier != null && !earlier.move().equals(move)) {
        updates.remove(worktree);
        earlier.close();
      }
      if (move != null && worktree.workTree() != null && !updates.containsKey(worktree)) {
        try (Repository objects = repo.withObjects(inserter.preview())) {
          WorkTreeUpdate update =
              new WorkTreeUpdate(checkout, worktree, move, newestOld(objects, move.to()));
          updates.put(worktree, update);
          update.prepare(objects);
        }
      }
    }
  }

  /** Moves the refs, and the work trees with them. False if another process moved a ref first. */
  public boolean follow(Refs refs) throws IOException {
    prepare();
    if (!Shutdown.whole(() -> lockAndApply(refs))) {
      return false;
    }
    for (GitDir worktree : repo.worktrees()) {
      RefMove move = worktree.workTree() == null && worktree.isLinked() ? headOf(worktree) : null;
      if (move != null) {
        checkout
            .listener()
            .warn(
                "work trees",
                Repository.shortenRefName(move.ref())
                    + " is checked out in the worktree "
                    + DiskPaths.name(worktree.path())
                    + ", whose folder is gone or no longer belongs to this repository, so that is"
                    + " not updated; see git worktree list");
      }
    }
    return true;
  }

  private boolean lockAndApply(Refs refs) throws IOException {
    try {
      for (WorkTreeUpdate update : updates.values()) {
        update.lock();
      }
      if (!refs.move(moves)) {
        return false;
      }
      for (Map.Entry<GitDir, WorkTreeUpdate> update : updates.entrySet()) {
        refs.logHead(update.getKey(), update.getValue().move());
        update.getValue().apply();
      }
      return true;
    } finally {
      for (WorkTreeUpdate update : updates.values()) {
        update.unlock();
      }
    }
  }

  /** The move of the ref that the worktree's HEAD leads to. */
  private @Nullable RefMove headOf(GitDir worktree) throws IOException {
    String head = repo.leaf(worktree.head());
    return moves.stream().filter(move -> move.ref().equals(head)).findFirst().orElse(null);
  }

  /** The same, but refuses if git is in the middle of changing a ref that is to move. */
  private @Nullable RefMove moveOf(GitDir worktree) throws IOException {
    RefMove move = headOf(worktree);
    Path top = worktree.workTree();
    if (top == null) {
      if (move != null
          && !worktree.isLinked()
          && repo.config().isFalse("core.bare")
          && Files.exists(worktree.path().resolve("index"))) {
        throw new Failure(
            Repository.shortenRefName(move.ref())
                + " is checked out, but "
                + DiskPaths.text(worktree.path())
                + " names no work tree of its own; name the work tree instead, or correct"
                + " core.worktree");
      }
      return move;
    }
    Path original = move == null ? null : worktree.original();
    if (original != null) {
      throw new Failure(
          DiskPaths.text(top)
              + " is a copy of the worktree "
              + DiskPaths.text(original)
              + ", and their one index cannot follow the branch in both; name that one with -r");
    }
    List<String> busy = new ArrayList<>();
    for (String file : List.of("rebase-merge/head-name", "rebase-apply/head-name")) {
      busy.add(GitDir.firstLine(worktree.path().resolve(file)));
    }
    if (move != null && Files.exists(worktree.path().resolve("MERGE_HEAD"))) {
      busy.add(move.ref());
    }
    for (RefMove any : moves) {
      if (busy.contains(any.ref())) {
        throw new Failure(
            Repository.shortenRefName(any.ref())
                + " is being rebased or merged in "
                + DiskPaths.text(top)
                + "; finish or abort that first");
      }
    }
    return move;
  }

  /** The newest commit along the first parents that this run did not make. */
  private @Nullable ObjectId newestOld(Repository objects, ObjectId tip) throws IOException {
    try (RevWalk walk = new RevWalk(objects)) {
      RevCommit commit = walk.parseCommit(tip);
      while (commit != null && !repo.jgit().getObjectDatabase().has(commit)) {
        commit = commit.getParentCount() == 0 ? null : walk.parseCommit(commit.getParent(0));
      }
      return commit;
    }
  }

  @Override
  public void close() {
    updates.values().forEach(WorkTreeUpdate::close);
  }
}
