package snaprepo.history;

import static snaprepo.core.git.RefNames.R_REPLACE;

import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Warning;

/**
 * All that a series is to become, checked against the repository.
 *
 * @param commits one for each release of the input folder, parents first
 * @param branch the main branch, or under {@code --before} the one that the series goes under
 * @param grafts the grafts, of which there are none without {@code --before}
 * @param warnings what the user should know of the plan, the most important first
 */
public record HistoryPlan(
    List<PlannedCommit> commits,
    PossibleBases bases,
    String branch,
    List<BranchMove> moves,
    List<Graft> grafts,
    List<Warning> warnings) {
  /** The start of the name of a branch for work that the main branch lacks. */
  public static final String DIVERGED = "diverged/";

  /**
   * The change of one branch.
   *
   * @param from null if the branch is new
   * @param to null if the branch is deleted, because its line has grown into another
   */
  public record BranchMove(String branch, @Nullable Commit from, @Nullable Parent to) {}

  /**
   * A ref in {@code refs/replace} that gives the root of an existing history a parent.
   *
   * @param standIn what the ref holds now; null if it does not exist
   * @param isThere whether the ref already gives the root this parent
   */
  public record Graft(Commit root, @Nullable Commit standIn, Parent parent, boolean isThere) {
    public String ref() {
      return R_REPLACE + root.id().name();
    }
  }
}
