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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Shutdown;
import snaprepo.core.text.Text;
import snaprepo.repo.Checkout;
import snaprepo.repo.GitDir;
import snaprepo.repo.Landing;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.repo.remote.TrackingBranch;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;
import snaprepo.store.Inserter;

/** Updates the work trees in which the refs of a transaction are checked out. */
public final class WorkTrees implements Closeable {
  private final Checkout checkout;
  private final Repo repo;
  private final Inserter inserter;
  private final List<RefMove> moves;
  private final @Nullable ObjectId base;
  private final Map<GitDir, WorkTreeUpdate> updates = new LinkedHashMap<>();

  /**
   * Prepares to follow the moves, whose objects may still be unpublished in the inserter.
   *
   * @param base the commit that the new ones build on, whose files are checked out as git would
   *     write them; null to take the commit from which each branch starts
   */
  public WorkTrees(
      Checkout checkout, Inserter inserter, List<RefMove> moves, @Nullable ObjectId base) {
    this.checkout = checkout;
    this.repo = checkout.repo();
    this.inserter = inserter;
    this.moves = moves;
    this.base = base;
  }

  /** Fills the empty work tree of a new repository, and its index. */
  public static void fill(Checkout checkout, ObjectId commit) throws IOException {
    Repo repo = checkout.repo();
    List<Item> items = TreeWriter.items(repo.jgit(), commit);
    TreeContent content =
        new TreeContent(TreeWriter.rules(repo, repo.jgit(), items), checkout.converter());
    // Read the new config file, which says whether the drive holds links. The repository's settings
    // were loaded before that file existed.
    GitConfig probed = GitConfig.of(repo.env(), List.of(repo.dir().common().resolve("config")));
    boolean makesLinks = !probed.isFalse("core.symlinks") && repo.config().makesLinks();
    Path top = requireNonNull(repo.dir().workTree());
    Predicate<TreePath> isForbidden = Drive.forbiddenBelow(top);
    Map<Boolean, List<Item>> byForbidden =
        items.stream().collect(Collectors.partitioningBy(item -> isForbidden.test(item.path())));
    try {
      Map<TreePath, IndexFile.Stat> stats =
          new TreeWriter(checkout, top, makesLinks)
              .write(repo.jgit(), requireNonNull(byForbidden.get(false)), item -> content);
      IndexFile.write(
          repo.dir().path().resolve("index"),
          items,
          stats,
          TreeWriter.leaveOut(requireNonNull(byForbidden.get(true)), checkout));
    } catch (Failure e) {
      String remedy = e.remedy().isEmpty() ? "" : e.remedy() + ", or ";
      throw new Failure(e.problem(), remedy + "import with --bare", e);
    }
  }

  /**
   * Finishes the updates that killed runs have left. The caller must hold the repository's lock, so
   * that an index lock of snaprepo's can only be that of a dead process.
   */
  public void finishInterrupted() throws IOException {
    for (GitDir worktree : repo.worktrees()) {
      WorkTreeUpdate.finishInterrupted(checkout, worktree);
      Scratch.clearAbandoned(worktree.path());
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
          WorkTreeUpdate update = new WorkTreeUpdate(checkout, worktree, move, baseOf(move));
          updates.put(worktree, update);
          update.prepare(objects);
        }
      }
    }
  }

  /** Moves the refs, and the work trees with them, unless another process moved a ref first. */
  public Landing follow(Refs refs) throws IOException {
    prepare();
    if (Shutdown.whole(() -> lockAndApply(refs)) == Landing.LOST_RACE) {
      return Landing.LOST_RACE;
    }
    for (GitDir worktree : repo.worktrees()) {
      if (worktree.workTree() == null && worktree.isLinked()) {
        RefMove move = headOf(worktree);
        if (move != null) {
          checkout.listener().warn(folderIsGone(worktree, move));
        }
      }
    }
    return Landing.LANDED;
  }

  private Landing lockAndApply(Refs refs) throws IOException {
    try {
      for (WorkTreeUpdate update : updates.values()) {
        update.lock();
      }
      if (refs.move(moves) == Landing.LOST_RACE) {
        return Landing.LOST_RACE;
      }
      for (Map.Entry<GitDir, WorkTreeUpdate> update : updates.entrySet()) {
        refs.logHead(update.getKey(), update.getValue().move());
        update.getValue().apply();
      }
      return Landing.LANDED;
    } finally {
      for (WorkTreeUpdate update : updates.values()) {
        update.unlock();
      }
    }
  }

  /** Returns the move of the branch that the worktree has checked out, or null if that stays. */
  private @Nullable RefMove headOf(GitDir worktree) throws IOException {
    String head = repo.leaf(worktree.head());
    return moves.stream().filter(move -> move.ref().equals(head)).findFirst().orElse(null);
  }

  /**
   * Returns the move as {@link #headOf} does, but refuses if the worktree cannot safely follow it.
   */
  private @Nullable RefMove moveOf(GitDir worktree) throws IOException {
    RefMove move = headOf(worktree);
    requireIdle(worktree, move);
    Path top = worktree.workTree();
    if (top == null) {
      if (move != null
          && !worktree.isLinked()
          && repo.config().isFalse("core.bare")
          && Files.exists(worktree.path().resolve("index"))) {
        throw noWorkTree(worktree, move);
      }
      return move;
    }
    Path original = move == null ? null : worktree.original();
    if (original != null) {
      throw copiedWorktree(top, original);
    }
    return move;
  }

  /**
   * Refuses to move a ref that an unfinished rebase, merge or the like is using, because git will
   * move that ref, or return to it, when it finishes.
   */
  private void requireIdle(GitDir worktree, @Nullable RefMove head) {
    Path folder = worktree.path();
    List<String> busy = new ArrayList<>();
    for (String file :
        List.of("rebase-merge/head-name", "rebase-apply/head-name", "rebase-merge/update-refs")) {
      busy.addAll(Text.decode(DiskPaths.readIfExists(folder.resolve(file))).lines().toList());
    }
    busy.add(Constants.R_HEADS + GitDir.firstLine(folder.resolve("BISECT_START")));
    if (head != null
        && (Stream.of("MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD").anyMatch(worktree::has)
            || Stream.of("sequencer", "rebase-apply")
                .map(folder::resolve)
                .anyMatch(Files::exists))) {
      busy.add(head.ref());
    }
    for (RefMove move : moves) {
      if (busy.contains(move.ref())) {
        throw gitIsBusy(worktree, move);
      }
    }
  }

  private @Nullable ObjectId baseOf(RefMove move) throws IOException {
    if (base != null) {
      return base;
    }
    if (move.from() != null) {
      return move.from();
    }
    List<TrackingBranch> starts = TrackingBranch.named(repo, move.ref());
    return starts.size() == 1 ? repo.commit(repo.read(starts.get(0).ref())) : null;
  }

  private static Warning folderIsGone(GitDir worktree, RefMove move) {
    return new Warning(
        Topic.WORK_TREES,
        String.format(
            "%s is checked out in the worktree %s, whose folder is gone or no longer belongs to"
                + " this repository, so that is not updated; see git worktree list",
            Repository.shortenRefName(move.ref()), DiskPaths.name(worktree.path())));
  }

  private static Failure noWorkTree(GitDir worktree, RefMove move) {
    return new Failure(
        String.format(
            "%s is checked out, but %s names no work tree of its own",
            Repository.shortenRefName(move.ref()), DiskPaths.text(worktree.path())),
        "name the work tree instead, or correct core.worktree");
  }

  private static Failure copiedWorktree(Path copy, Path original) {
    return new Failure(
        DiskPaths.text(copy)
            + " is a copy of the worktree "
            + DiskPaths.text(original)
            + ", and their one index cannot follow the branch in both",
        "name that one with -r");
  }

  private static Failure gitIsBusy(GitDir worktree, RefMove move) {
    return new Failure(
        Repository.shortenRefName(move.ref())
            + " is part of a rebase, merge, cherry-pick, revert, am or bisect in "
            + DiskPaths.text(worktree.top()),
        "finish or abort that first");
  }

  @Override
  public void close() {
    updates.values().forEach(WorkTreeUpdate::close);
  }
}
