package snaprepo.history;

import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/**
 * What became of one snapshot.
 *
 * @param tag null if it goes untagged
 * @param commit null if there is none, as for a missing tag
 * @param files how many files and links the snapshot holds
 */
public record SnapshotResult(
    String name,
    @Nullable String tag,
    @Nullable ObjectId commit,
    ObjectId tree,
    List<ObjectId> parents,
    int files,
    Status status) {
  /**
   * What a command did with a snapshot, or found out about it. The constants' names, in lower case,
   * are part of the JSON output.
   */
  public enum Status {
    CREATED,
    EXISTS,
    PLANNED,
    SAME,
    DIFFERENT,
    MISSING,
    EXPORTED
  }

  public static List<ObjectId> parentsOf(RevCommit commit) {
    return List.<ObjectId>of(commit.getParents());
  }
}
