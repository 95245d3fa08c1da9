package snaprepo.series;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.history.ExistingHistory;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.repo.remote.TrackingBranch;

/**
 * Tells the user of the refs that an import has changed without their being named, which the user
 * may not expect.
 */
final class RefNotes {
  private RefNotes() {}

  /**
   * Gives the notes on a plan that has landed. {@code named} is the branch that the user named, if
   * any.
   */
  static void tell(
      HistoryPlan plan,
      SeriesCommits made,
      @Nullable String named,
      Destination destination,
      Listener listener) {
    boolean isDryRun = destination instanceof Destination.DryRun;
    tellOfBranches(plan, made, requireNonNullElse(named, Constants.MASTER), isDryRun, listener);
    tellOfDuplicates(plan, listener);
    if (named == null && destination.history().equals(ExistingHistory.NONE)) {
      tellOfDefaultBranch(plan, destination.config(), listener);
    }
    tellOfGrafts(plan, isDryRun, listener);
  }

  private static void tellOfBranches(
      HistoryPlan plan, SeriesCommits made, String expected, boolean isDryRun, Listener listener) {
    for (HistoryPlan.BranchMove move : plan.moves()) {
      String branch = move.branch();
      TrackingBranch start = made.starts().get(branch);
      if (start != null) {
        listener.note(
            "There is no local branch " + branch + ", so it starts from " + start.shortName());
      }
      if (move.to() == null) {
        listener.note(
            String.format(
                "The branch %s %s, as a later release continues its line",
                branch, isDryRun ? "would go" : "is gone"));
      } else if (!branch.equals(expected) && !isDryRun) {
        Optional<String> tip =
            plan.commits().stream()
                .filter(commit -> commit.asParent().equals(move.to()))
                .map(PlannedCommit::name)
                .findFirst();
        listener.note(
            "The branch "
                + branch
                + tip.map(name -> " is at " + name).orElse(" keeps an earlier release"));
      }
    }
  }

  private static void tellOfDuplicates(HistoryPlan plan, Listener listener) {
    List<String> duplicates =
        plan.commits().stream()
            .filter(PlannedCommit::isDuplicate)
            .map(PlannedCommit::name)
            .toList();
    if (!duplicates.isEmpty()) {
      listener.note("Duplicates get a tag but no commit: " + Text.some(duplicates, 5));
    }
  }

  private static void tellOfDefaultBranch(HistoryPlan plan, GitConfig config, Listener listener) {
    String preferred = config.get("init.defaultbranch", Constants.MASTER);
    if (plan.branch().equals(Constants.MASTER) && !preferred.equals(Constants.MASTER)) {
      listener.note(
          String.format(
              "The branch is master, though your init.defaultBranch is %s; %s gives that",
              preferred, ShellWords.option("-b", preferred)));
    }
  }

  private static void tellOfGrafts(HistoryPlan plan, boolean isDryRun, Listener listener) {
    for (HistoryPlan.Graft graft : plan.grafts()) {
      listener.note(
          String.format(
              "The graft %s %s the root of %s to the older releases",
              graft.ref(), isDryRun && !graft.isThere() ? "would join" : "joins", plan.branch()));
    }
    if (!plan.grafts().isEmpty()) {
      listener.note("  to share it: git push origin --tags 'refs/replace/*'");
      listener.note("  to get it:   git fetch origin --tags 'refs/replace/*:refs/replace/*'");
    }
  }
}
