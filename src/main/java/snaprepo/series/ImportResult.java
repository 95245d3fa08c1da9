package snaprepo.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.history.SnapshotResult;
import snaprepo.tree.TreeSummary;

/**
 * The outcome of an import.
 *
 * @param branch the main branch
 * @param hasBranch whether that branch exists afterwards
 * @param size about how many bytes the new objects take
 */
public record ImportResult(
    List<Row> rows, String branch, boolean hasBranch, long bytesRead, long size) {
  /**
   * A snapshot's result, and what a dry run shows of it besides.
   *
   * @param branches the branches that this run moves to the snapshot's commit
   */
  public record Row(
      SnapshotResult result, Header header, @Nullable TreePath stripped, List<String> branches) {}

  static ImportResult of(
      HistoryPlan plan,
      SeriesTrees.Made trees,
      SeriesCommits made,
      Destination destination,
      long size) {
    SnapshotResult.Status fresh =
        destination instanceof Destination.DryRun
            ? SnapshotResult.Status.PLANNED
            : SnapshotResult.Status.CREATED;
    Map<String, PlannedCommit> byName =
        plan.commits().stream().collect(Collectors.toMap(PlannedCommit::name, commit -> commit));
    List<Row> rows = new ArrayList<>();
    for (PlannedCommit commit : plan.commits()) {
      TreeSummary tree = trees.of(commit.release());
      SnapshotResult result =
          new SnapshotResult(
              commit.name(),
              commit.tag(),
              made.ids().get(commit.name()),
              commit.existing() == null ? tree.id() : commit.existing().tree(),
              made.shownParents(commit, byName),
              tree.files(),
              commit.isNew() ? fresh : SnapshotResult.Status.EXISTS);
      List<String> branches =
          plan.moves().stream()
              .filter(move -> commit.asParent().equals(move.to()))
              .map(HistoryPlan.BranchMove::branch)
              .toList();
      rows.add(new Row(result, commit.header(), tree.stripped(), branches));
    }
    boolean hasBranch =
        plan.moves().stream().anyMatch(move -> move.branch().equals(plan.branch()))
            || destination.history().branch(plan.branch()) != null;
    return new ImportResult(rows, plan.branch(), hasBranch, trees.bytesRead(), size);
  }
}
