package snaprepo.repo.worktree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.util.FS;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.os.Os;
import snaprepo.repo.GitDir;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.sink.Item;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/** Makes sure that bringing a work tree to another commit loses nothing. It changes nothing. */
final class WorkTreeCheck {
  /** The remedy where the drive cannot hold the new files. */
  static final String WITHOUT_WORK_TREE =
      "use another drive, or run git switch --detach so that the branch can move without its work"
          + " tree";

  private final GitConfig config;
  private final boolean ignoresCase;
  private final Path top;
  private final Path indexFile;
  private final String branch;
  private final Converter converter;
  private final AttributeRules attributes;
  private final Map<TreePath, DirCacheEntry> index = new LinkedHashMap<>();
  private final Map<TreePath, IndexFile.Flags> flags = new HashMap<>();

  /** The paths that a sparse checkout leaves out. */
  private final Set<TreePath> leftOut = new HashSet<>();

  /** The files that were found clean, and old enough for any change to show in their time. */
  private final Map<Item, IndexFile.Stat> settled = new HashMap<>();

  /** The paths that were found to be real folders, and not links to one. */
  private final Set<TreePath> folders = new HashSet<>();

  private final Predicate<TreePath> forbidden;
  private final Inserter hasher = new HashingInserter();

  WorkTreeCheck(
      GitConfig config,
      GitDir worktree,
      String branch,
      Converter converter,
      AttributeRules attributes)
      throws IOException {
    this.config = config;
    this.ignoresCase = config.isTrue("core.ignorecase");
    this.top = requireNonNull(worktree.workTree());
    this.indexFile = worktree.path().resolve("index");
    this.branch = branch;
    this.forbidden = Drive.forbiddenBelow(top);
    this.converter = converter;
    this.attributes = attributes;
    readIndex();
  }

  private void readIndex() throws IOException {
    DirCache cache;
    try {
      Path folder = requireNonNull(indexFile.getParent());
      cache = DirCache.read(new File(DiskPaths.file(folder), "index"), FS.DETECTED);
    } catch (CorruptObjectException | EOFException e) {
      throw refusal(
          "its index is split, sparse or damaged", "use another branch, or a bare repository");
    }
    for (int i = 0; i < cache.getEntryCount(); i++) {
      DirCacheEntry entry = cache.getEntry(i);
      TreePath path = new TreePath(entry.getRawPath());
      index.put(path, entry);
      if (entry.isSkipWorkTree() || entry.isAssumeValid()) {
        flags.put(path, new IndexFile.Flags(entry.isSkipWorkTree(), entry.isAssumeValid()));
      }
      if (entry.isSkipWorkTree()
          && !isForbidden(path)
          && !Files.exists(DiskPaths.resolve(top, path), NOFOLLOW_LINKS)) {
        leftOut.add(path);
      }
    }
  }

  /**
   * Reads the index anew, and refuses if the sparse checkout has changed. The file's time is no
   * guide to changes, because git rewrites it even for {@code git status}.
   */
  void readIndexAgain() throws IOException {
    Set<TreePath> before = new HashSet<>(leftOut);
    index.clear();
    flags.clear();
    leftOut.clear();
    folders.clear();
    readIndex();
    if (!leftOut.equals(before)) {
      throw refusal("the sparse checkout was changed meanwhile", "let that finish first");
    }
  }

  Map<TreePath, IndexFile.Flags> flags() {
    return flags;
  }

  /**
   * Returns whether the drive forbids a path. Linux can write some such names, such as aux.c on
   * exFAT, and a file that is there is treated as any other.
   */
  boolean isForbidden(TreePath path) {
    return forbidden.test(path)
        && (Os.WINDOWS || !Files.exists(DiskPaths.resolve(top, path), NOFOLLOW_LINKS));
  }

  boolean isLeftOut(TreePath path) {
    return leftOut.contains(path);
  }

  /** Returns the status of those items whose files were found clean, for the new index. */
  Map<TreePath, IndexFile.Stat> settled(Map<TreePath, Item> items) {
    Map<TreePath, IndexFile.Stat> stats = new HashMap<>();
    settled.forEach(
        (item, stat) -> {
          if (item.equals(items.get(item.path()))) {
            stats.put(item.path(), stat);
          }
        });
    return stats;
  }

  /** Requires that the index has exactly these items. */
  void requireIndex(Map<TreePath, Item> items) {
    for (Map.Entry<TreePath, DirCacheEntry> staged : index.entrySet()) {
      Item item = items.get(staged.getKey());
      DirCacheEntry entry = staged.getValue();
      if (item == null
          || entry.getStage() != 0
          || !item.id().equals(entry.getObjectId())
          || !item.mode().equals(entry.getFileMode())) {
        throw changed(staged.getKey());
      }
    }
    for (Item item : items.values()) {
      if (!item.mode().equals(FileMode.TREE) && !index.containsKey(item.path())) {
        throw changed(item.path());
      }
    }
  }

  /** Requires that the work tree has these items unchanged, and returns each file's status. */
  Map<TreePath, IndexFile.Stat> requireFiles(List<Item> items) throws IOException {
    Map<TreePath, IndexFile.Stat> found = new HashMap<>();
    for (Item item : items) {
      if (isForbidden(item.path())) {
        continue;
      }
      if (item.isFolder()) {
        Path file = DiskPaths.resolve(top, item.path());
        if (Files.exists(file, NOFOLLOW_LINKS) && !Files.isDirectory(file, NOFOLLOW_LINKS)) {
          throw changed(item.path());
        }
      } else if (!isLeftOut(item.path())) {
        IndexFile.Stat stat = find(item);
        if (stat == null) {
          throw changed(item.path());
        }
        found.put(item.path(), stat);
      }
    }
    return found;
  }

  /**
   * Returns whether the way to the path leads through folders alone, and so stays in the work tree.
   */
  boolean isInside(TreePath path) {
    TreePath parent = path.parent();
    if (parent.isRoot() || folders.contains(parent)) {
      return true;
    }
    return isInside(parent)
        && Files.isDirectory(DiskPaths.resolve(top, parent), NOFOLLOW_LINKS)
        && folders.add(parent);
  }

  /** Returns the status of the item's file or link, or null if that is missing or differs. */
  IndexFile.@Nullable Stat find(Item item) throws IOException {
    Path file = DiskPaths.resolve(top, item.path());
    boolean link = Files.isSymbolicLink(file);
    if (!isInside(item.path()) || (!link && !Os.isFile(file))) {
      return null;
    }
    try {
      // A file changed this very second could change again unnoticed, so git must read it itself.
      Instant recent = Instant.now().minusSeconds(1);
      IndexFile.Stat stat = IndexFile.Stat.of(file);
      if (!stat.equals(settled.get(item)) && !holds(item, file, link, stat)) {
        return null;
      } else if (stat.modified().isBefore(recent)) {
        settled.put(item, stat);
      }
      return stat;
    } catch (NoSuchFileException | EOFException changingRightNow) {
      return null;
    } catch (IOException e) {
      throw refusal(item.path() + " cannot be read: " + Failure.reason(e), "make it readable");
    }
  }

  private boolean holds(Item item, Path file, boolean link, IndexFile.Stat stat)
      throws IOException {
    Content content = link ? Content.of(DiskPaths.target(file)) : Content.of(file);
    return hasMode(file, link, item)
        && (hasher.matches(content, item.id()) || (!link && isConverted(item, stat, content)));
  }

  private boolean hasMode(Path file, boolean link, Item item) throws IOException {
    if (link) {
      return !item.isFile();
    }
    if (!item.isFile()) {
      // Where links are turned off, git checks one out as a plain file.
      return !config.makesLinks();
    }
    return Os.WINDOWS
        || config.isFalse("core.filemode")
        || DiskPaths.isExecutable(file) == item.mode().equals(FileMode.EXECUTABLE_FILE);
  }

  /** Returns whether git converted the file on checkout and it has not changed since. */
  private boolean isConverted(Item item, IndexFile.Stat stat, Content content) throws IOException {
    Attributes found = attributes.of(item.path(), false);
    // As git does, trust the index if it matches the file, which spares running the filter.
    if (found.isCustom("filter") && isVouchedFor(item, stat)) {
      return true;
    }
    try (Content clean = converter.toGit(item.path(), found, content, () -> false)) {
      return hasher.matches(clean, item.id());
    }
  }

  /**
   * Returns whether the index records this very file, by its size and times, as holding the item.
   */
  private boolean isVouchedFor(Item item, IndexFile.Stat stat) throws IOException {
    DirCacheEntry entry = index.get(item.path());
    return entry != null
        && entry.getObjectId().equals(item.id())
        && entry.getLength() == (int) stat.size()
        && entry.getLastModifiedInstant().equals(stat.modified())
        && entry.getCreationTime() == stat.changed().toEpochMilli()
        && stat.modified().isBefore(Files.getLastModifiedTime(indexFile).toInstant());
  }

  /** Requires that the items' paths are free, or hold only files that will be removed anyway. */
  void requireRoomFor(List<Item> items, Set<TreePath> going) throws IOException {
    // Where case is ignored, a file that is renamed from Readme to README is found at both paths.
    Set<TreePath> spellings = new TreeSet<>(Comparator.comparing(this::asOnDrive));
    spellings.addAll(going);
    for (Item item : items) {
      // A path that will be freed is not even looked at, because FUSE would cache that it exists.
      if (!spellings.contains(item.path())) {
        requireRoomFor(item, spellings);
      }
    }
  }

  private String asOnDrive(TreePath path) {
    return ignoresCase ? Drive.fold(path.toString()) : path.latin1();
  }

  private void requireRoomFor(Item item, Set<TreePath> going) throws IOException {
    Path file = DiskPaths.resolve(top, item.path());
    boolean belowGoingLink = false;
    for (TreePath above = item.path().parent(); !above.isRoot(); above = above.parent()) {
      belowGoingLink |=
          going.contains(above)
              && !Files.isDirectory(DiskPaths.resolve(top, above), NOFOLLOW_LINKS);
    }
    if (!belowGoingLink && !(item.isFolder() && Files.isDirectory(file, NOFOLLOW_LINKS))) {
      requireGoing(item.path(), file, going);
    }
  }

  private void requireGoing(TreePath path, Path file, Set<TreePath> going) throws IOException {
    if (Files.isDirectory(file, NOFOLLOW_LINKS)) {
      for (Path name : DiskPaths.names(file)) {
        requireGoing(path.resolve(DiskPaths.inTree(name)), file.resolve(name), going);
      }
    } else if (Files.exists(file, NOFOLLOW_LINKS) && !going.contains(path)) {
      for (TreePath tracked : index.keySet()) {
        if (!tracked.equals(path) && asOnDrive(tracked).equals(asOnDrive(path))) {
          throw refusal(Drive.clash(path.toString(), tracked.toString()), WITHOUT_WORK_TREE);
        }
      }
      throw refusal(
          "the untracked file " + path + " is in the way", "move it, or use another branch");
    }
  }

  private Failure changed(TreePath path) {
    return refusal(
        path + " has uncommitted changes", "commit or stash them, or use another branch");
  }

  private Failure refusal(String why, String remedy) {
    return new Failure(
        "the branch " + branch + " is checked out in " + DiskPaths.text(top) + ", where " + why,
        remedy);
  }
}
