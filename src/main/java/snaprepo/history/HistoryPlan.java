package snaprepo.history;

import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/**
 * All that a series is to become, checked against the repository.
 *
 * @param commits parents first
 * @param branch the main one
 * @param join only under {@code --before}
 * @param tagged the repository's releases of this series, also those that have left the input
 *     folder
 * @param untagged commits of the repository that may be new releases whose tags it lacks
 */
public record HistoryPlan(
    List<PlannedCommit> commits,
    String branch,
    List<BranchMove> moves,
    @Nullable Join join,
    Map<String, Commit> tagged,
    List<Commit> untagged) {
  /**
   * A branch's change.
   *
   * @param from null if it is new
   * @param to null if it goes, because its line has grown into another
   */
  public record BranchMove(String branch, @Nullable ObjectId from, @Nullable Parent to) {}

  /**
   * A graft that gives the root of an existing history a parent.
   *
   * @param replacement what {@code refs/replace} holds for the root now
   * @param isThere whether that has the parent already
   */
  public record Join(Commit root, @Nullable ObjectId replacement, Parent parent, boolean isThere) {
    public String ref() {
      return refOf(root.id());
    }

    static String refOf(ObjectId replaced) {
      return "refs/replace/" + replaced.name();
    }
  }
}
