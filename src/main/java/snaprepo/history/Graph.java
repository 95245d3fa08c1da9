package snaprepo.history;

import java.util.List;
import snaprepo.core.Failure;

/** Commits with their parents and branches, and where that takes each branch. */
record Graph(List<PlannedCommit> commits, List<HistoryPlan.BranchMove> moves) {
  static Failure noBranch(String tag, String branch) {
    return new Failure(
        "the repository has the tag " + tag + " but no branch " + branch,
        "name its branch with -b");
  }

  static Failure wouldLoseCommits(String branch, String release) {
    return new Failure(
        "moving " + branch + " to " + release + " would take commits off that branch",
        "give the release another parent or branch, or rename " + branch);
  }
}
