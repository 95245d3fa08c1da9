package snaprepo.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.dircache.DirCache;
import org.eclipse.jgit.dircache.DirCacheEntry;
import org.eclipse.jgit.errors.CorruptObjectException;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.util.FS;
import snaprepo.core.Content;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.TreePath;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.Converter;
import snaprepo.sink.Item;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;

/** Makes sure that bringing a work tree to another commit loses nothing. It changes nothing. */
final class WorkTreeCheck {
  /** Of the files that were found clean, as they were when they were compared. */
  final Map<TreePath, IndexFile.Stat> stats = new HashMap<>();

  /** The paths that a sparse checkout leaves out. */
  final Set<TreePath> sparse = new HashSet<>();

  private final GitConfig config;
  private final Path top;
  private final Path indexFile;
  private final String branch;
  private final Converter converter;
  private final AttributeRules attributes;
  private final Map<TreePath, DirCacheEntry> index = new LinkedHashMap<>();
  private final Inserter hasher = new HashingInserter();

  WorkTreeCheck(
      GitConfig config,
      GitDir worktree,
      String branch,
      Converter converter,
      AttributeRules attributes)
      throws IOException {
    this.config = config;
    this.top = requireNonNull(worktree.workTree());
    this.indexFile = worktree.path().resolve("index");
    this.branch = branch;
    this.converter = converter;
    this.attributes = attributes;
    DirCache cache;
    try {
      cache = DirCache.read(new File(DiskPaths.file(worktree.path()), "index"), FS.DETECTED);
    } catch (CorruptObjectException e) {
      throw refusal(
          "its index is split, sparse or damaged", "use another branch, or a bare repository");
    }
    for (int i = 0; i < cache.getEntryCount(); i++) {
      TreePath path = new TreePath(cache.getEntry(i).getRawPath());
      index.put(path, cache.getEntry(i));
      if (cache.getEntry(i).isSkipWorkTree()
          && !Files.exists(DiskPaths.resolve(top, path), NOFOLLOW_LINKS)) {
        sparse.add(path);
      }
    }
  }

  /** Requires that the index and the files are exactly these items. */
  void requireClean(Map<TreePath, Item> items) throws IOException {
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
      Path file = DiskPaths.resolve(top, item.path());
      if (!item.mode().equals(FileMode.TREE) && !index.containsKey(item.path())) {
        throw changed(item.path());
      } else if (item.isFolder()) {
        if (Files.exists(file, NOFOLLOW_LINKS) && !Files.isDirectory(file, NOFOLLOW_LINKS)) {
          throw changed(item.path());
        }
      } else if (!sparse.contains(item.path()) && !holds(item)) {
        throw changed(item.path());
      }
    }
  }

  /** Whether the work tree has this file or link. */
  boolean holds(Item item) throws IOException {
    Path file = DiskPaths.resolve(top, item.path());
    boolean link = Files.isSymbolicLink(file);
    if (!link && !Files.isRegularFile(file)) {
      return false;
    }
    IndexFile.Stat stat = IndexFile.Stat.of(file);
    Content content =
        link ? Content.of(DiskPaths.bytes(Files.readSymbolicLink(file))) : Content.of(file);
    boolean same =
        hasMode(file, link, item)
            && (hasher.matches(content, item.id()) || (!link && isConverted(item, stat, content)));
    // A file changed this very second could change again unnoticed, so git must read it itself.
    if (same && stat.modified().isBefore(Instant.now().minusSeconds(1))) {
      stats.put(item.path(), stat);
    }
    return same;
  }

  private boolean hasMode(Path file, boolean link, Item item) throws IOException {
    if (link || !item.isFile()) {
      return link ? !item.isFile() : isOff("core.symlinks");
    }
    return !DiskPaths.POSIX
        || isOff("core.filemode")
        || DiskPaths.isExecutable(file) == item.mode().equals(FileMode.EXECUTABLE_FILE);
  }

  private boolean isOff(String key) {
    return config.get(key) != null && !config.isTrue(key);
  }

  /** Whether git converted the file on checkout and it has not changed since. */
  private boolean isConverted(Item item, IndexFile.Stat stat, Content content) throws IOException {
    Attributes found = attributes.of(item.path(), false);
    try (Content clean = converter.toGit(item.path(), found, content, () -> false)) {
      if (hasher.matches(clean, item.id())) {
        return true;
      }
    }
    // No driver may have run, so for a filtered file the word of the index has to do.
    DirCacheEntry entry = index.get(item.path());
    return found.isCustom("filter")
        && entry != null
        && entry.getObjectId().equals(item.id())
        && entry.getLength() == (int) stat.size()
        && entry.getLastModifiedInstant().equals(stat.modified())
        && entry.getCreationTime() == stat.changed().toEpochMilli()
        && stat.modified().isBefore(Files.getLastModifiedTime(indexFile).toInstant());
  }

  /** Requires that whatever is at the item's path is among the files that are going anyway. */
  void requireRoomFor(Item item, Set<TreePath> going) throws IOException {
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
        requireGoing(path.resolve(new TreePath(DiskPaths.bytes(name))), file.resolve(name), going);
      }
    } else if (Files.exists(file, NOFOLLOW_LINKS) && !going.contains(path)) {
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
        "the branch "
            + branch
            + " is checked out in "
            + DiskPaths.text(top)
            + ", where "
            + why
            + "; "
            + remedy);
  }
}
