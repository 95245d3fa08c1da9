package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.ObjectId;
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
 * @param branch the main one
 * @param size about how many bytes the new objects take
 */
public record ImportResult(List<Row> rows, String branch, long bytesRead, long size) {
  /**
   * A snapshot's result, and what a plan shows of it besides.
   *
   * @param branches those that this run takes to it
   */
  public record Row(
      SnapshotResult result, Header header, @Nullable TreePath stripped, List<String> branches) {}

  public static ImportResult of(
      HistoryPlan plan,
      Map<String, Header> headers,
      SeriesTrees.Made trees,
      SeriesCommits.Made made,
      boolean dryRun,
      long size) {
    SnapshotResult.Status fresh =
        dryRun ? SnapshotResult.Status.PLANNED : SnapshotResult.Status.CREATED;
    List<Row> rows = new ArrayList<>();
    for (PlannedCommit commit : plan.commits()) {
      TreeSummary tree = trees.of(commit);
      ObjectId id = requireNonNull(made.commits().get(commit.name()));
      rows.add(
          new Row(
              new SnapshotResult(
                  commit.name(),
                  commit.tag(),
                  id,
                  tree.id(),
                  made.parents(commit),
                  tree.files(),
                  commit.isNew() ? fresh : SnapshotResult.Status.EXISTS),
              requireNonNull(headers.get(commit.name())),
              tree.stripped(),
              plan.moves().stream()
                  .filter(move -> commit.asParent().equals(move.to()))
                  .map(HistoryPlan.BranchMove::branch)
                  .toList()));
    }
    return new ImportResult(rows, plan.branch(), trees.bytesRead(), size);
  }
}
