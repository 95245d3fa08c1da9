package snaprepo.repo.remote;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.treewalk.filter.TreeFilter;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.rules.AttributeRules;

/**
 * Finds out whether a push holds Git LFS pointers, so that other pushes need no Git LFS installed.
 */
final class LfsPointers {
  private static final int MAX_SIZE = 1024;
  private static final Pattern POINTER =
      Pattern.compile(
          "\\s*version https?://(?:git-lfs|hawser|git-media)\\S*\\s.*oid"
              + " sha256:(\\p{XDigit}{64})\\s.*",
          Pattern.DOTALL);

  private final Repo repo;
  private final Repository objects;
  private final ObjectReader reader;

  private LfsPointers(Repo repo, Repository objects, ObjectReader reader) {
    this.objects = objects;
    this.repo = repo;
    this.reader = reader;
  }

  /** Asks the remote for the tips of its branches. */
  @FunctionalInterface
  interface Tips {
    Collection<ObjectId> list() throws IOException;
  }

  /**
   * Returns whether the commits of the push add an LFS pointer. The folders hold the objects that
   * are not published yet.
   */
  static boolean areIn(Repo repo, List<Path> folders, RefMove push, Tips remote)
      throws IOException {
    try (Repository objects = repo.withObjects(folders);
        RevWalk walk = new RevWalk(objects)) {
      RevCommit tip = walk.parseCommit(push.to());
      RevCommit known = push.from() == null ? null : walk.parseCommit(push.from());
      walk.markStart(tip);
      if (known != null) {
        walk.markUninteresting(known);
      }
      // The push also sends earlier commits, except those that the remote has on another branch.
      if (!tip.equals(known)
          && Stream.of(tip.getParents()).anyMatch(parent -> !parent.equals(known))) {
        for (ObjectId other : remote.list()) {
          if (repo.commit(other) != null) {
            walk.markUninteresting(walk.parseCommit(other));
          }
        }
      }
      List<RevCommit> commits = new ArrayList<>();
      walk.forEach(commits::add);
      // A partial clone fetches what the search reads. Git would need all of it for the push
      // anyway.
      repo.completeTrees(
          Stream.concat(
                  Stream.ofNullable(known),
                  commits.stream().flatMap(commit -> Stream.of(commit.getParents())))
              .toList());
      repo.complete(commits.stream().filter(commit -> !commit.equals(tip)).toList());
      LfsPointers search = new LfsPointers(repo, objects, walk.getObjectReader());
      for (RevCommit commit : commits) {
        RevCommit before =
            commit.getParentCount() == 0 ? known : walk.parseCommit(commit.getParent(0));
        if (search.isAdded(before, commit)) {
          return true;
        }
      }
      return false;
    }
  }

  private boolean isAdded(@Nullable RevCommit before, RevCommit commit) throws IOException {
    try (TreeWalk walk = new TreeWalk(reader)) {
      walk.addTree(commit.getTree());
      if (before != null) {
        walk.addTree(before.getTree());
        walk.setFilter(TreeFilter.ANY_DIFF);
      }
      walk.setRecursive(true);
      while (walk.next()) {
        if ((walk.getRawMode(0) & FileMode.TYPE_MASK) == FileMode.TYPE_FILE
            && isPointer(commit, new TreePath(walk.getRawPath()), walk.getObjectId(0))) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * Returns whether the blob is an LFS pointer. A file that only looks like one is told apart by
   * having neither the attribute {@code filter=lfs} nor an object in the local LFS store.
   */
  private boolean isPointer(RevCommit commit, TreePath path, ObjectId blob) throws IOException {
    if (!reader.has(blob) || reader.getObjectSize(blob, OBJ_BLOB) >= MAX_SIZE) {
      return false;
    }
    Matcher pointer = POINTER.matcher(new String(reader.open(blob).getCachedBytes(), ISO_8859_1));
    if (!pointer.matches()) {
      return false;
    }
    Path store = repo.dir().common().resolve(DiskPaths.of(repo.config().get("lfs.storage", "lfs")));
    String object = pointer.group(1).replaceFirst("(..)(..).*", "objects/$1/$2/$0");
    return Files.exists(store.resolve(object))
        || "lfs"
            .equals(
                new AttributeRules(repo.outsideAttributes(), file -> read(commit, file))
                    .of(path, false)
                    .getValue("filter"));
  }

  private byte[] read(RevCommit commit, TreePath file) {
    try (TreeWalk found = TreeWalk.forPath(reader, file.toString(), commit.getTree())) {
      if (found == null || found.getFileMode(0).getObjectType() != OBJ_BLOB) {
        return new byte[0];
      }
      repo.completeBlobs(objects, List.of(found.getObjectId(0)));
      return Content.of(reader.open(found.getObjectId(0))).bytes();
    } catch (IOException e) {
      throw Failure.writing(repo.dir().common(), e);
    }
  }
}
