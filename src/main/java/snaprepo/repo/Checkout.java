package snaprepo.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Content;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.TreePath;
import snaprepo.core.Workers;
import snaprepo.rules.Converter;
import snaprepo.sink.FolderSink;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;
import snaprepo.sink.TreeContent;

/** Writes the files of a commit to disk, on all threads. */
public final class Checkout {
  private static final int FILES_PER_TASK = 64;

  private final Repo repo;
  private final @Nullable Converter converter;
  private final int threads;
  private final Listener listener;

  /** Without a converter, files get their exact bytes. */
  public Checkout(Repo repo, @Nullable Converter converter, int threads, Listener listener) {
    this.repo = repo;
    this.converter = converter;
    this.threads = threads;
    this.listener = listener;
  }

  /** For comparing files that git checked out. Drivers run only if the user asked for them. */
  Converter comparing() {
    return converter != null ? converter : new Converter(repo.config(), null);
  }

  /** Fills an empty work tree and its index. */
  void fresh(ObjectId commit) throws IOException {
    Path top = requireNonNull(repo.dir().workTree());
    List<Item> items = items(repo.jgit(), commit);
    try {
      Map<TreePath, IndexFile.Stat> stats = write(repo.jgit(), items, items, top);
      IndexFile.write(repo.dir().path().resolve("index"), items, stats, Set.of());
    } catch (Failure e) {
      throw new Failure(e.message() + ", or import with --bare", e);
    }
  }

  static List<Item> items(Repository objects, @Nullable ObjectId commit) throws IOException {
    try (RevWalk walk = new RevWalk(objects)) {
      return commit == null
          ? List.of()
          : Item.list(
              walk.getObjectReader(),
              walk.parseCommit(commit).getTree(),
              "commit " + commit.name());
    }
  }

  /** Writes some items of a tree, their folders included, and returns what the index needs. */
  Map<TreePath, IndexFile.Stat> write(
      Repository objects, List<Item> tree, List<Item> wanted, Path top) throws IOException {
    // Git reads a file again if it is not older than the index, and attributes that the content
    // does not follow would then make it look changed.
    Sink sink = new FolderSink(top, Instant.now().minusSeconds(1));
    Map<TreePath, IndexFile.Stat> stats = new HashMap<>();
    List<List<Item>> tasks = new ArrayList<>();
    TreeContent content;
    try (ObjectReader reader = objects.newObjectReader()) {
      content =
          new TreeContent(TreeContent.rulesOf(tree, reader, repo.outsideAttributes()), converter);
      for (Item item : wanted) {
        if (item.isFolder()) {
          add(sink, item, item.content(reader), top);
        } else if (tasks.isEmpty() || tasks.get(tasks.size() - 1).size() == FILES_PER_TASK) {
          tasks.add(new ArrayList<>(List.of(item)));
        } else {
          tasks.get(tasks.size() - 1).add(item);
        }
      }
    }
    Progress progress = listener.begin("Checking out", tasks.size());
    Workers.forEach(
        tasks,
        Limits.threadsWithinHeap(threads),
        task -> {
          Map<TreePath, IndexFile.Stat> written = new HashMap<>();
          try (ObjectReader reader = objects.newObjectReader()) {
            for (Item item : task) {
              try (Content bytes = content.of(item, reader)) {
                if (add(sink, item, bytes, top)) {
                  written.put(item.path(), IndexFile.Stat.of(DiskPaths.resolve(top, item.path())));
                }
                progress.addBytes(bytes.size());
              }
            }
          }
          progress.advance(1);
          return written;
        },
        (task, written) -> stats.putAll(written));
    return stats;
  }

  /** False if the file system takes the name for one that it has already. */
  private boolean add(Sink sink, Item item, Content content, Path top) {
    try {
      sink.add(item.path(), item.mode(), content);
      return true;
    } catch (IOException e) {
      // Folders are made before any link, so one that exists already is a real folder.
      if (e instanceof FileAlreadyExistsException && top.equals(repo.dir().workTree())) {
        listener.warn(
            "names that clash",
            "this file system cannot tell "
                + item.path()
                + " from another name, so only one is checked out");
        return false;
      }
      throw new Failure(
          "cannot check out " + item.path() + ": " + Failure.reason(e) + "; make room for it", e);
    }
  }
}
