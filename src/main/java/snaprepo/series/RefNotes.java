package snaprepo.series;

import static java.util.Objects.requireNonNullElse;

import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.history.HistoryPlan;
import snaprepo.repo.remote.TrackingBranch;

/**
 * Tells of the refs that an import has made, and that the user has not named and so may not expect.
 */
public final class RefNotes {
  private RefNotes() {}

  public static void tell(
      HistoryPlan plan,
      @Nullable RepoHistory history,
      SeriesOptions options,
      boolean dryRun,
      Listener listener) {
    HistoryPlan.Join join = plan.join();
    String named = requireNonNullElse(options.history().shape().branch(), Constants.MASTER);
    for (HistoryPlan.BranchMove move : plan.moves()) {
      TrackingBranch start = history == null ? null : history.startOf(move.branch());
      if (start != null) {
        listener.note(
            "There is no local branch "
                + move.branch()
                + ", so it starts from "
                + start.shortName());
      }
      if (move.to() == null) {
        listener.note(
            "The branch "
                + move.branch()
                + (dryRun ? " would go" : " is gone")
                + ", as a later release continues its line");
      } else if (!move.branch().equals(named) && !dryRun) {
        plan.commits().stream()
            .filter(commit -> commit.asParent().equals(move.to()))
            .findFirst()
            .ifPresentOrElse(
                commit -> listener.note("The branch " + move.branch() + " is at " + commit.name()),
                () -> listener.note("The branch " + move.branch() + " keeps an earlier release"));
      }
    }
    if (join != null) {
      listener.note(
          "The graft "
              + join.ref()
              + (dryRun && !join.isThere() ? " would join" : " joins")
              + " the root of "
              + plan.branch()
              + " to the older releases");
      listener.note("  to share it: git push origin --tags 'refs/replace/*'");
      listener.note("  to get it:   git fetch origin --tags 'refs/replace/*:refs/replace/*'");
    }
  }
}
