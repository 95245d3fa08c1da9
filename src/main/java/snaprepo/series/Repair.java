package snaprepo.series;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.eclipse.jgit.lib.Constants.OBJ_TREE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdSubclassMap;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreeReader;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.history.Commit;
import snaprepo.history.Recognised;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.store.Inserter;

/**
 * Stores again, from the input folder, what the commit of a release lacks.
 *
 * <p>Everything else takes a commit that a ref reaches to be complete. But snaprepo 1.1.0 could
 * move a tag to an incomplete commit when it was run again after a crash, and objects get lost in
 * other ways too.
 */
final class Repair {
  private final SeriesTrees reader;
  private final Destination destination;
  private final Listener listener;

  /** The trees and files of which the repository is known to have everything. */
  private final ObjectIdSubclassMap<ObjectId> whole = new ObjectIdSubclassMap<>();

  private final Set<Commit> seen = new HashSet<>();

  Repair(SeriesTrees reader, Destination destination, Listener listener) {
    this.reader = reader;
    this.destination = destination;
    this.listener = listener;
  }

  /** Completes those of the releases that the repository has, and warns of each that needed it. */
  void mend(List<Recognised> releases) throws IOException {
    Repo repo = destination.repo().orElse(null);
    if (repo == null || repo.isPartial()) {
      return;
    }
    try (ObjectReader objects = repo.jgit().newObjectReader()) {
      for (Recognised found : releases) {
        Commit commit = found.existing();
        if (commit == null || !seen.add(commit) || isWhole(objects, commit.tree())) {
          continue;
        }
        String source = DiskPaths.text(found.release().first().path());
        String outcome = "would be stored again from " + source;
        if (!(destination instanceof Destination.DryRun)) {
          storeAgain(found.release(), commit, repo);
          outcome =
              isWhole(objects, commit.tree())
                  ? "have now been stored again from " + source
                  : source + " cannot give back, since it has other content now; see git fsck";
        }
        listener.warn(
            Topic.REPAIRS,
            "the repository had lost files of " + found.name() + ", which " + outcome);
      }
    }
  }

  /** Stores what is missing of the commit's tree, and nothing if the release makes another tree. */
  private void storeAgain(Release release, Commit commit, Repo repo) throws IOException {
    try (Inserter inserter = destination.newInserter(0)) {
      reader.storeAgain(release, inserter);
      inserter.publish(List.of(commit.tree()), repo.sharing());
    }
  }

  private boolean isWhole(ObjectReader objects, ObjectId tree) throws IOException {
    if (whole.contains(tree)) {
      return true;
    } else if (!has(objects, tree)) {
      return false;
    }
    for (TreeReader.Child child : TreeReader.children(objects, tree)) {
      int type = child.mode().getObjectType();
      if (type == OBJ_TREE && !isWhole(objects, child.id())) {
        return false;
      } else if (type == OBJ_BLOB && !whole.contains(child.id())) {
        if (!has(objects, child.id())) {
          return false;
        }
        whole.add(child.id());
      }
    }
    whole.add(tree.copy());
    return true;
  }

  /** Returns whether an object is there. An empty file, as a power cut leaves it, is removed. */
  private boolean has(ObjectReader objects, ObjectId id) throws IOException {
    Path folder = destination.repo().orElseThrow().dir().objects();
    Path loose = folder.resolve(id.name().substring(0, 2)).resolve(id.name().substring(2));
    if (Os.isFile(loose) && Files.size(loose) == 0) {
      if (destination instanceof Destination.DryRun) {
        return false;
      }
      Files.delete(loose);
    }
    return objects.has(id);
  }
}
