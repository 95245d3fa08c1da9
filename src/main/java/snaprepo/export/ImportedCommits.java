package snaprepo.export;

import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.ReflogEntry;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;

/** Finds the commits that {@code import} has made, which only the reflogs of the branches tell. */
final class ImportedCommits {
  private ImportedCommits() {}

  /** Returns the commits that an import brought to a branch, without those that it built on. */
  static Set<ObjectId> of(Repo repo) throws IOException {
    Map<Boolean, List<ReflogEntry>> byImport =
        entries(repo).stream()
            .collect(
                Collectors.partitioningBy(
                    entry -> entry.getComment().strip().equals(Refs.IMPORT_MESSAGE)));
    Set<ObjectId> made = new HashSet<>();
    for (ReflogEntry imported : byImport.getOrDefault(true, List.of())) {
      try (RevWalk walk = new RevWalk(repo.jgit())) {
        List<ObjectId> older = new ArrayList<>(List.of(imported.getOldId()));
        for (ReflogEntry other : byImport.getOrDefault(false, List.of())) {
          if (cameFirst(other, imported)) {
            older.add(other.getNewId());
          }
        }
        for (ObjectId id : older) {
          if (repo.commit(id) != null) {
            walk.markUninteresting(walk.parseCommit(id));
          }
        }
        if (repo.commit(imported.getNewId()) != null) {
          walk.markStart(walk.parseCommit(imported.getNewId()));
          walk.forEach(commit -> made.add(commit.copy()));
        }
      }
    }
    return made;
  }

  private static List<ReflogEntry> entries(Repo repo) throws IOException {
    List<ReflogEntry> entries = new ArrayList<>();
    for (Ref branch : repo.refs(R_HEADS)) {
      entries.addAll(repo.reflog(branch.getName()));
    }
    entries.removeIf(entry -> entry.getWho() == null);
    return entries;
  }

  /**
   * Reflogs count in seconds, so within the same second only a commit or clone that does not build
   * on the import counts as earlier.
   */
  private static boolean cameFirst(ReflogEntry other, ReflogEntry imported) {
    int order = other.getWho().getWhenAsInstant().compareTo(imported.getWho().getWhenAsInstant());
    return order < 0
        || (order == 0
            && other.getComment().matches("(?s)(snaprepo )?(commit|clone).*")
            && !other.getOldId().equals(imported.getNewId()));
  }
}
