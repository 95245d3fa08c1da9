package snaprepo.repo.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Topic;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.repo.Checkout;
import snaprepo.repo.GitDir;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.rules.Converter;
import snaprepo.rules.FilterDrivers;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;
import snaprepo.store.LockedFile;

/**
 * Makes one work tree follow its branch.
 *
 * <p>New files are written aside first, so that only renames remain once the branch has moved. The
 * user may be at work meanwhile, so all is checked again under the index's lock, and each file once
 * more just before it is replaced.
 */
final class WorkTreeUpdate implements Closeable {
  /** What became of a file or folder that was to be put into the work tree. */
  private enum Placement {
    PLACED,
    /** Something of the user's is at its path, and stays there. */
    BLOCKED
  }

  private final Checkout checkout;
  private final Repo repo;
  private final GitDir worktree;
  private final GitConfig config;
  private final IndexLock lock;
  private final Path top;
  private final Path index;
  private final Scratch scratch;
  private final Map<TreePath, Item> old = new LinkedHashMap<>();
  private final Map<TreePath, Item> now = new LinkedHashMap<>();
  private final List<Item> going = new ArrayList<>();
  private final List<Item> coming = new ArrayList<>();

  /** The items that would come, if the drive did not forbid their names. */
  private final List<Item> forbidden = new ArrayList<>();

  /** The files that may be deleted or overwritten, each with its status when it was checked. */
  private final Map<TreePath, IndexFile.Stat> replaceable = new HashMap<>();

  private final List<FilterDrivers> drivers = new ArrayList<>();
  private @Nullable WorkTreeCheck check;
  private boolean mayUnlock;
  private int removedFiles;

  /**
   * Starts an update. Files that come unchanged from the base commit are written as git would write
   * them, because snaprepo did not store them.
   */
  WorkTreeUpdate(Checkout checkout, GitDir worktree, RefMove move, @Nullable ObjectId base)
      throws IOException {
    this.checkout = checkout;
    this.repo = checkout.repo();
    this.worktree = worktree;
    this.config = repo.configOf(worktree);
    this.lock = new IndexLock(move, base);
    this.top = requireNonNull(worktree.workTree());
    this.index = worktree.path().resolve("index");
    this.scratch = Scratch.in(worktree.path());
  }

  /** Finishes the update that a killed run left in this worktree, if any, and removes its lock. */
  static void finishInterrupted(Checkout checkout, GitDir worktree) throws IOException {
    Repo repo = checkout.repo();
    Path index = worktree.path().resolve("index");
    IndexLock left = IndexLock.read(index);
    if (left == null || worktree.workTree() == null) {
      return;
    }
    RefMove move = left.move();
    if (repo.leaf(worktree.head()).equals(move.ref()) && move.to().equals(repo.read(move.ref()))) {
      try (WorkTreeUpdate update = new WorkTreeUpdate(checkout, worktree, move, left.base())) {
        update.resume();
      }
    }
    IndexLock.release(index);
  }

  RefMove move() {
    return lock.move();
  }

  /** Refuses if the work tree has uncommitted changes, and writes the new files aside. */
  void prepare(Repository objects) throws IOException {
    LockedFile.awaitFree(index);
    WorkTreeCheck first = compare(objects);
    first.requireIndex(old);
    first.requireFiles(old.values().stream().filter(item -> !isSpared(item, first)).toList());
    findRoom(first);
    stage(objects);
  }

  /**
   * Returns whether a file needs no check. Git looks at a file that is marked skip-worktree or
   * assume-unchanged only if it has to change it.
   */
  private boolean isSpared(Item item, WorkTreeCheck state) {
    return state.flags().containsKey(item.path()) && item.equals(now.get(item.path()));
  }

  /**
   * Finishes an interrupted update. Each file may be old, new or missing, and one that the user has
   * edited since is kept.
   */
  private void resume() throws IOException {
    WorkTreeCheck state = compare(repo.jgit());
    for (Item item : Stream.concat(going.stream(), coming.stream()).toList()) {
      IndexFile.Stat stat = item.isFolder() ? null : state.find(item);
      if (stat != null) {
        replaceable.put(item.path(), stat);
      }
    }
    stage(repo.jgit());
    apply();
  }

  /** Compares the two commits, to find the items that go and those that come. */
  private WorkTreeCheck compare(Repository objects) throws IOException {
    repo.completeTrees(Stream.of(move().from(), lock.base()).filter(Objects::nonNull).toList());
    List<Item> oldItems = TreeWriter.items(objects, move().from());
    oldItems.forEach(item -> old.put(item.path(), item));
    TreeWriter.items(objects, move().to()).forEach(item -> now.put(item.path(), item));
    WorkTreeCheck state =
        new WorkTreeCheck(
            config,
            worktree,
            Repository.shortenRefName(move().ref()),
            asGit(true),
            TreeWriter.rules(repo, objects, oldItems));
    check = state;
    Predicate<TreePath> isForbidden = Drive.forbiddenBelow(top);
    oldItems.stream()
        .filter(item -> !item.equals(now.get(item.path())) && !state.isForbidden(item.path()))
        .forEach(going::add);
    now.values().stream()
        .filter(item -> !item.equals(old.get(item.path())))
        .filter(item -> item.isFolder() || !state.isLeftOut(item.path()))
        .forEach(item -> (isForbidden.test(item.path()) ? forbidden : coming).add(item));

    return state;
  }

  /** Starts a converter that treats files as git would in this worktree. */
  private Converter asGit(boolean readOnly) throws IOException {
    FilterDrivers started = repo.filters(worktree, readOnly, checkout.listener());
    drivers.add(started);
    return new Converter(config, started);
  }

  /** Notes which files may be replaced, and refuses if anything else is in a new file's way. */
  private void findRoom(WorkTreeCheck state) throws IOException {
    replaceable.clear();
    replaceable.putAll(state.requireFiles(going));
    state.requireRoomFor(coming, replaceable.keySet());
  }

  /** Writes the new files into the scratch folder. */
  private void stage(Repository objects) throws IOException {
    TreeWriter.complete(repo, objects, coming);
    TreeContent ours =
        new TreeContent(
            TreeWriter.rules(repo, objects, List.copyOf(now.values())), checkout.converter());
    // The base's files follow the base's own attributes, so that a snapshot's .gitattributes cannot
    // start a filter unless the user asked for that.
    List<Item> base =
        checkout.converter() != null || Objects.equals(lock.base(), move().from())
            ? List.of()
            : TreeWriter.items(objects, lock.base());
    TreeContent theirs = new TreeContent(TreeWriter.rules(repo, objects, base), asGit(false));
    Set<Item> others = new HashSet<>(base);
    Path aside = Files.createDirectory(scratch.resolve("files"));
    new TreeWriter(checkout, aside, config.makesLinks())
        .write(objects, coming, item -> others.contains(item) ? theirs : ours);
  }

  /** Locks the index, and refuses if the user has meanwhile changed what the update would undo. */
  void lock() throws IOException {
    lock.acquire(index, scratch.resolve("lock"));
    mayUnlock = true;
    WorkTreeCheck state = requireNonNull(check);
    state.readIndexAgain();
    state.requireIndex(old);
    findRoom(state);
  }

  /**
   * Removes the old files, moves the new ones in, and writes the index. If this fails, the lock
   * stays, so that the next run finishes the work.
   */
  void apply() throws IOException {
    mayUnlock = false;
    WorkTreeCheck state = requireNonNull(check);
    for (int i = going.size() - 1; i >= 0; i--) {
      remove(going.get(i));
    }
    Map<TreePath, IndexFile.Stat> written = new HashMap<>();
    TreePath blocked = null;
    for (Item item : coming) {
      Path file = DiskPaths.resolve(top, item.path());
      if (blocked != null && item.path().startsWith(blocked)) {
        continue;
      }
      if (place(item, file) == Placement.BLOCKED) {
        blocked = item.path();
        warnOfKept(blocked);
      } else if (!item.isFolder()) {
        written.put(item.path(), IndexFile.Stat.of(file));
      }
    }
    Map<TreePath, IndexFile.Stat> stats = new HashMap<>(state.settled(now));
    stats.putAll(written);
    Path staged = scratch.resolve("index");
    Map<TreePath, IndexFile.Flags> flags = new HashMap<>(state.flags());
    flags.putAll(TreeWriter.leaveOut(forbidden, checkout));
    IndexFile.write(staged, List.copyOf(now.values()), stats, flags);
    Os.move(repo.sharing().apply(staged), index, ATOMIC_MOVE);
    mayUnlock = true;
    if (removedFiles + written.size() > 0) {
      checkout.listener().note(summary(written.size()));
    }
  }

  private String summary(int writtenFiles) {
    return String.format(
        "Updated the work tree %s: %s written, %s removed",
        DiskPaths.text(top), Text.count(writtenFiles, "file"), removedFiles);
  }

  /**
   * Deletes a file that the user has not changed, or a folder that is empty. A file that another
   * file will replace stays until then, and so does a folder that is still needed.
   */
  private void remove(Item item) throws IOException {
    Path file = DiskPaths.resolve(top, item.path());
    Item next = now.get(item.path());
    if (next != null && next.isFolder() == item.isFolder() && !forbidden.contains(next)) {
      return;
    }
    if (item.isFolder()) {
      if (requireNonNull(check).isInside(item.path()) && DiskPaths.isEmptyFolder(file)) {
        Files.delete(file);
      }
    } else if (isReplaceable(item.path(), file)) {
      if (Files.deleteIfExists(file)) {
        removedFiles++;
      }
    } else if (next == null
        && requireNonNull(check).isInside(item.path())
        && Files.exists(file, NOFOLLOW_LINKS)) {
      warnOfKept(item.path());
    }
  }

  /** Makes a folder, or renames a staged file into the work tree. */
  private Placement place(Item item, Path file) throws IOException {
    if (item.isFolder()) {
      // Create without testing first, because FUSE may still report a folder that was just deleted
      // under a name that differs only in case.
      try {
        Files.createDirectory(file);
        return Placement.PLACED;
      } catch (FileAlreadyExistsException e) {
        return Files.isDirectory(file, NOFOLLOW_LINKS) ? Placement.PLACED : Placement.BLOCKED;
      }
    }
    if (!isReplaceable(item.path(), file) && !DiskPaths.removeEmptyFolders(file)) {
      return Placement.BLOCKED;
    }
    Path staged = DiskPaths.resolve(scratch.resolve("files"), item.path());
    try {
      Os.move(staged, file, ATOMIC_MOVE);
    } catch (AtomicMoveNotSupportedException onAnotherFileSystem) {
      Os.move(staged, file, REPLACE_EXISTING);
    }
    return Placement.PLACED;
  }

  private boolean isReplaceable(TreePath path, Path file) throws IOException {
    IndexFile.Stat checked = replaceable.get(path);
    return checked != null
        && Files.exists(file, NOFOLLOW_LINKS)
        && checked.hasSameContentAs(IndexFile.Stat.of(file));
  }

  private void warnOfKept(TreePath path) {
    checkout
        .listener()
        .warn(
            Topic.WORK_TREES,
            DiskPaths.text(DiskPaths.resolve(top, path))
                + " was changed while its branch moved, so it is kept as it is; see git status");
  }

  void unlock() throws IOException {
    if (mayUnlock) {
      IndexLock.release(index);
    }
  }

  @Override
  public void close() {
    drivers.forEach(FilterDrivers::close);
    scratch.close();
  }
}
