package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.eclipse.jgit.lib.Constants.OBJ_TREE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.TreeReader;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/** Fetches what a blobless or treeless clone has left on its remote, which JGit cannot do. */
final class PartialClone {
  private final Repo repo;
  private final List<String> promisors = new ArrayList<>();

  /**
   * Finds the remotes that promise objects in the repository's own config, even an untrusted one.
   */
  PartialClone(Repo repo, GitConfig own) {
    this.repo = repo;
    for (String remote : own.subsections("remote", "promisor")) {
      if (own.isTrue("remote." + remote + ".promisor")) {
        promisors.add(remote);
      }
    }
    String first = own.get("extensions.partialclone");
    if (first != null && !promisors.contains(first)) {
      promisors.add(first);
    }
  }

  boolean isPartial() {
    return !promisors.isEmpty();
  }

  /**
   * Fetches the missing trees of these commits, tags or trees, and their blobs if wanted. That
   * takes one request for the trees, which come with their subtrees, and one for all blobs.
   */
  void complete(Collection<? extends ObjectId> treeishes, boolean withBlobs) throws IOException {
    if (!isPartial()) {
      return;
    }
    fetch(repo.jgit(), treeishes);
    Set<ObjectId> level = new LinkedHashSet<>();
    Set<ObjectId> blobs = new LinkedHashSet<>();
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      for (ObjectId id : treeishes) {
        RevObject object = walk.peel(walk.parseAny(id));
        if (object instanceof RevCommit commit) {
          level.add(commit.getTree());
        } else if (object.getType() == OBJ_TREE) {
          level.add(object);
        }
      }
      Set<ObjectId> seen = new HashSet<>(level);
      while (!level.isEmpty()) {
        fetch(repo.jgit(), level);
        Set<ObjectId> below = new LinkedHashSet<>();
        for (ObjectId tree : level) {
          for (TreeReader.Child child : TreeReader.children(walk.getObjectReader(), tree)) {
            if (child.mode().equals(FileMode.TREE) && seen.add(child.id())) {
              below.add(child.id());
            } else if (withBlobs && child.mode().getObjectType() == OBJ_BLOB) {
              blobs.add(child.id());
            }
          }
        }
        level = below;
      }
    }
    fetch(repo.jgit(), blobs);
  }

  /** Fetches those of the objects that are missing from this view of the repository. */
  void fetch(Repository view, Collection<? extends ObjectId> ids) throws IOException {
    if (!isPartial()) {
      return;
    }
    List<ObjectId> missing = missing(view, ids);
    StringBuilder errors = new StringBuilder();
    for (int i = 0; i < promisors.size() && !missing.isEmpty(); i++) {
      errors.append(
          repo.git()
              .withSetting("fetch.negotiationAlgorithm", "noop")
              .fetch(
                  List.of("--filter=blob:none"),
                  promisors.get(i),
                  missing.stream().map(ObjectId::name).toList())
              .err());
      missing = missing(view, missing);
    }
    if (!missing.isEmpty()) {
      throw cannotFetch(missing.size()).withDetails(errors.toString());
    }
  }

  private Failure cannotFetch(int objects) {
    return new Failure(
        DiskPaths.text(repo.dir().common())
            + " is a partial clone, and git could not fetch "
            + Text.count(objects, "object")
            + " that it lacks from "
            + String.join(" or ", promisors),
        "check the remote and your access to it");
  }

  private static List<ObjectId> missing(Repository view, Collection<? extends ObjectId> ids)
      throws IOException {
    List<ObjectId> missing = new ArrayList<>();
    for (ObjectId id : ids) {
      if (!view.getObjectDatabase().has(id)) {
        missing.add(id);
      }
    }
    return missing;
  }
}
