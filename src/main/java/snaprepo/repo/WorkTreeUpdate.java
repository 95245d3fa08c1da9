package snaprepo.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.Scratch;
import snaprepo.core.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.sink.Item;
import snaprepo.sink.TreeContent;

/**
 * Makes a clean work tree follow its branch.
 *
 * <p>New files are written aside first, so that only renames remain once the branch has moved. The
 * index lock names both commits, which lets the next run finish what {@code kill -9} cut short.
 */
final class WorkTreeUpdate implements Closeable {
  private static final Pattern OUR_LOCK =
      Pattern.compile("snaprepo (\\p{XDigit}{40}) (\\p{XDigit}{40}) (.+)");

  private final Repo repo;
  private final GitDir worktree;
  private final RefMove move;
  private final Path top;
  private final Path index;
  private final Path lock;
  private final Scratch scratch;
  private final List<Item> going = new ArrayList<>();
  private final List<Item> coming = new ArrayList<>();
  private final Map<TreePath, IndexFile.Stat> stats = new HashMap<>();
  private final Set<TreePath> sparse = new HashSet<>();
  private List<Item> items = List.of();
  private IndexFile.@Nullable Stat indexAsChecked;
  private boolean mayUnlock;

  WorkTreeUpdate(Repo repo, GitDir worktree, RefMove move) throws IOException {
    this.repo = repo;
    this.worktree = worktree;
    this.move = move;
    this.top = requireNonNull(worktree.workTree());
    this.index = worktree.path().resolve("index");
    this.lock = worktree.path().resolve("index.lock");
    this.scratch = Scratch.in(worktree.path());
  }

  /** Whether the branch is checked out there. Refuses if git is in the middle of changing it. */
  static boolean isNeeded(GitDir worktree, String ref, GitConfig config) throws IOException {
    Path top = worktree.workTree();
    boolean checkedOut = worktree.head().equals(ref);
    if (top == null
        && checkedOut
        && "false".equals(config.get("core.bare"))
        && Files.exists(worktree.path().resolve("index"))) {
      throw new Failure(
          Repository.shortenRefName(ref)
              + " is checked out, but "
              + DiskPaths.text(worktree.path())
              + " does not say where; name the work tree instead");
    } else if (top == null || !Files.isDirectory(top)) {
      return false;
    }
    boolean rebasing =
        Stream.of("rebase-merge/head-name", "rebase-apply/head-name")
            .anyMatch(name -> GitDir.firstLine(worktree.path().resolve(name)).equals(ref));
    if (rebasing || (checkedOut && Files.exists(worktree.path().resolve("MERGE_HEAD")))) {
      throw new Failure(
          Repository.shortenRefName(ref)
              + " is being rebased or merged in "
              + DiskPaths.text(top)
              + "; finish or abort that first");
    }
    return checkedOut;
  }

  /**
   * Only call during a {@link RepositoryLock}: a lock of ours is then known to be a dead process's.
   */
  static void finishInterrupted(Repo repo, GitDir worktree, Checkout checkout) throws IOException {
    Path lock = worktree.path().resolve("index.lock");
    Matcher ours = OUR_LOCK.matcher(GitDir.firstLine(lock));
    if (!ours.matches() || worktree.workTree() == null) {
      return;
    }
    ObjectId from = ObjectId.fromString(ours.group(1));
    RefMove move =
        new RefMove(
            ours.group(3),
            from.equals(ObjectId.zeroId()) ? null : from,
            ObjectId.fromString(ours.group(2)));
    if (worktree.head().equals(move.ref()) && move.to().equals(repo.read(move.ref()))) {
      try (WorkTreeUpdate update = new WorkTreeUpdate(repo, worktree, move)) {
        update.prepare(repo.jgit(), checkout, true);
        update.apply();
      }
    }
    Files.delete(lock);
  }

  GitDir worktree() {
    return worktree;
  }

  RefMove move() {
    return move;
  }

  /** Checks, and writes the new files aside. When resuming, a file may be old, new or missing. */
  void prepare(Repository objects, Checkout checkout, boolean resuming) throws IOException {
    if (!resuming && Files.exists(lock)) {
      throw Refs.lockedOut(lock);
    }
    indexAsChecked = indexStat();
    List<Item> oldItems = Checkout.items(objects, move.from());
    items = Checkout.items(objects, move.to());
    Map<TreePath, Item> old = byPath(oldItems);
    Map<TreePath, Item> now = byPath(items);
    WorkTreeCheck check;
    try (ObjectReader reader = objects.newObjectReader()) {
      AttributeRules attributes = TreeContent.rulesOf(oldItems, reader, repo.outsideAttributes());
      check =
          new WorkTreeCheck(
              repo.config(),
              worktree,
              Repository.shortenRefName(move.ref()),
              checkout.comparing(),
              attributes);
    }
    if (!resuming) {
      check.requireClean(old);
    }
    check.sparse.stream().filter(now::containsKey).forEach(sparse::add);
    oldItems.stream().filter(item -> !item.equals(now.get(item.path()))).forEach(going::add);
    items.stream()
        .filter(item -> !item.equals(old.get(item.path())) && !sparse.contains(item.path()))
        .forEach(coming::add);
    Set<TreePath> replaceable = new HashSet<>();
    for (Item item : resuming ? Stream.concat(going.stream(), coming.stream()).toList() : going) {
      if (!item.isFolder() && (!resuming || check.holds(item))) {
        replaceable.add(item.path());
      }
    }
    going.removeIf(item -> !item.isFolder() && !replaceable.contains(item.path()));
    for (Item item : coming) {
      check.requireRoomFor(item, replaceable);
    }
    stats.putAll(check.stats);
    checkout.write(objects, items, coming, Files.createDirectory(scratch.resolve("files")));
  }

  private static Map<TreePath, Item> byPath(List<Item> items) {
    Map<TreePath, Item> map = new LinkedHashMap<>();
    items.forEach(item -> map.put(item.path(), item));
    return map;
  }

  private IndexFile.@Nullable Stat indexStat() throws IOException {
    return Files.exists(index) ? IndexFile.Stat.of(index) : null;
  }

  void lock() throws IOException {
    Path note = scratch.resolve("lock");
    Files.writeString(
        note,
        "snaprepo "
            + ObjectId.toString(move.from())
            + " "
            + move.to().name()
            + " "
            + move.ref()
            + "\n");
    try {
      Files.copy(note, lock);
    } catch (FileAlreadyExistsException e) {
      throw Refs.lockedOut(lock);
    }
    mayUnlock = true;
    if (!Objects.equals(indexStat(), indexAsChecked)) {
      throw new Failure(
          "git changed the index of " + DiskPaths.text(top) + " meanwhile; run the command again");
    }
  }

  /** If this fails, the lock stays, and the next run finishes the work. */
  void apply() throws IOException {
    mayUnlock = false;
    for (int i = going.size() - 1; i >= 0; i--) {
      Path file = DiskPaths.resolve(top, going.get(i).path());
      if (going.get(i).isFolder()
          ? DiskPaths.isEmptyFolder(file)
          : !Files.isDirectory(file, NOFOLLOW_LINKS)) {
        Files.deleteIfExists(file);
      }
    }
    for (Item item : coming) {
      Path file = DiskPaths.resolve(top, item.path());
      if (!item.isFolder()) {
        removeEmptyFolders(file);
        Files.move(
            DiskPaths.resolve(scratch.resolve("files"), item.path()), file, REPLACE_EXISTING);
        stats.put(item.path(), IndexFile.Stat.of(file));
      } else if (!Files.isDirectory(file, NOFOLLOW_LINKS)) {
        Files.deleteIfExists(file);
        Files.createDirectory(file);
      }
    }
    IndexFile.write(scratch.resolve("index"), items, stats, sparse);
    Files.move(scratch.resolve("index"), index, ATOMIC_MOVE);
    mayUnlock = true;
  }

  private static void removeEmptyFolders(Path path) throws IOException {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      for (Path name : DiskPaths.names(path)) {
        removeEmptyFolders(path.resolve(name));
      }
      Files.delete(path);
    }
  }

  void unlock() throws IOException {
    if (mayUnlock) {
      Files.deleteIfExists(lock);
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
