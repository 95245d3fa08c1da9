package snaprepo.repo.worktree;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.process.Workers;
import snaprepo.repo.Checkout;
import snaprepo.repo.Repo;
import snaprepo.rules.AttributeRules;
import snaprepo.sink.FolderSink;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;
import snaprepo.sink.TreeContent;

/** Writes the files of a tree below a folder, on all threads. */
final class TreeWriter {
  private static final int FILES_PER_TASK = 64;

  /** What became of one file or folder. */
  private enum Outcome {
    WRITTEN,
    /** The drive takes its name for one that is there already, as when it ignores case. */
    NAME_TAKEN
  }

  private final Checkout checkout;
  private final Path top;
  private final boolean makesLinks;

  TreeWriter(Checkout checkout, Path top, boolean makesLinks) {
    this.makesLinks = makesLinks;
    this.checkout = checkout;
    this.top = top;
  }

  /** Fetches, in a partial clone, the content of these items. */
  static void complete(Repo repo, Repository objects, List<Item> items) throws IOException {
    repo.completeBlobs(
        objects, items.stream().filter(item -> !item.isFolder()).map(Item::id).toList());
  }

  /** Reads the attributes that apply to a tree, given all of its items. */
  static AttributeRules rules(Repo repo, Repository objects, List<Item> tree) throws IOException {
    List<Item> files =
        tree.stream().filter(item -> item.path().name().equals(AttributeRules.FILE_NAME)).toList();
    complete(repo, objects, files);
    try (ObjectReader reader = objects.newObjectReader()) {
      return TreeContent.rulesOf(files, reader, repo.outsideAttributes());
    }
  }

  /** Lists the files and folders of a commit, or nothing if there is no commit. */
  static List<Item> items(Repository objects, @Nullable ObjectId commit) throws IOException {
    if (commit == null) {
      return List.of();
    }
    try (RevWalk walk = new RevWalk(objects)) {
      return Item.list(
          walk.getObjectReader(), walk.parseCommit(commit).getTree(), "commit " + commit.name());
    }
  }

  /**
   * Warns of files whose names the drive forbids, and returns their flags for the index. As in a
   * sparse checkout, git then neither misses them nor drops them from the next commit.
   */
  static Map<TreePath, IndexFile.Flags> leaveOut(List<Item> forbidden, Checkout checkout) {
    Map<TreePath, IndexFile.Flags> flags = new HashMap<>();
    for (Item item : forbidden) {
      if (!item.mode().equals(FileMode.TREE)) {
        flags.put(item.path(), new IndexFile.Flags(true, false));
        checkout
            .listener()
            .warn(notCheckedOut(item.path(), Optional.of(Drive.whyForbidden(item.path()))));
      }
    }
    return flags;
  }

  /** Writes the wanted files and folders, and returns each file's status for the index. */
  Map<TreePath, IndexFile.Stat> write(
      Repository objects, List<Item> wanted, Function<Item, TreeContent> content)
      throws IOException {
    // The files are dated a second back. Git reads a file again if it is not older than the index,
    // and would then call it changed if its bytes do not follow its attributes.
    Sink sink = new FolderSink(top, Instant.now().minusSeconds(1), makesLinks);
    Map<TreePath, IndexFile.Stat> stats = new HashMap<>();
    List<List<Item>> tasks = new ArrayList<>();
    try (ObjectReader reader = objects.newObjectReader()) {
      for (Item item : wanted) {
        if (item.isFolder()) {
          add(sink, item, item.content(reader));
        } else if (tasks.isEmpty() || tasks.get(tasks.size() - 1).size() == FILES_PER_TASK) {
          tasks.add(new ArrayList<>(List.of(item)));
        } else {
          tasks.get(tasks.size() - 1).add(item);
        }
      }
    }
    Progress progress = checkout.listener().begin("Checking out", tasks.size());
    Workers.forEach(
        tasks,
        Limits.threadsWithinHeap(checkout.threads()),
        task -> {
          Map<TreePath, IndexFile.Stat> written = new HashMap<>();
          try (ObjectReader reader = objects.newObjectReader()) {
            for (Item item : task) {
              try (Content bytes = content.apply(item).of(item, reader)) {
                if (add(sink, item, bytes) == Outcome.WRITTEN) {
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

  private Outcome add(Sink sink, Item item, Content content) throws IOException {
    try {
      sink.add(item.path(), item.mode(), content);
      return Outcome.WRITTEN;
    } catch (IOException e) {
      if (Failure.isOfReading(e)) {
        throw e;
      }
      Optional<String> objection = Drive.objection(DiskPaths.resolve(top, item.path()), e);
      if (e instanceof FileAlreadyExistsException) {
        // Two folders whose names clash share one. That is safe, because folders are made before
        // any link, so the one that is there is a real folder.
        if (item.isFolder()) {
          return Outcome.NAME_TAKEN;
        }
        if (top.equals(checkout.repo().dir().workTree())) {
          checkout.listener().warn(notCheckedOut(item.path(), objection));
          return Outcome.NAME_TAKEN;
        }
      }
      String failed = "cannot check out " + item.path() + ": ";
      if (objection.isPresent()) {
        throw new Failure(failed + objection.get(), WorkTreeCheck.WITHOUT_WORK_TREE, e);
      }
      throw new Failure(failed + Failure.reason(e), "make room for it", e);
    }
  }

  private static Warning notCheckedOut(TreePath path, Optional<String> objection) {
    String clash = objection.orElse(Drive.clash(path.name().toString(), "another name"));
    return new Warning(
        Topic.NAMES_THAT_CLASH, path + " is committed but not checked out, because " + clash);
  }
}
