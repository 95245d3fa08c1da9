package snaprepo.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlanRows;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.InputFolder;
import snaprepo.input.PlanWriter;
import snaprepo.input.Release;
import snaprepo.repo.Identity;
import snaprepo.series.Series;
import snaprepo.series.SeriesOptions;
import snaprepo.tree.Strip;

/** {@code plan}: what {@code import} would do, as releases that a table can hold. */
public final class PlanJob {
  private PlanJob() {}

  /** The table as CSV. */
  public static String run(SeriesOptions options, Environment env, Listener listener) {
    InputFolder.requireFolder(options.input().folder());
    try {
      Series series = Series.read(options, null, Series.Purpose.TABLE, env, listener);
      HistoryPlan plan = series.planner().plan(series.survey(), ExistingHistory.NONE);
      Identity identity = new Identity(env, GitConfig.load(env, GitConfig.Scope.NONE), listener);
      Map<String, Header> headers = series.headers(plan, series.survey().times(), identity);
      List<Release> rows = PlanRows.of(plan, headers, series.planner(), options.history().people());
      return PlanWriter.format(rows.stream().map(release -> withStrips(release, options)).toList());
    } catch (IOException e) {
      throw Failure.reading(options.input().folder(), e);
    }
  }

  private static Release withStrips(Release release, SeriesOptions options) {
    List<Artifact> artifacts = new ArrayList<>();
    for (Artifact artifact : release.artifacts()) {
      Strip strip = options.stripOf(release, artifact);
      boolean usual =
          strip.equals(artifact.isArchive() ? Strip.AUTO : Strip.NONE)
              && !release.metadata().has(Field.STRIP);
      artifacts.add(
          new Artifact(
              artifact.source(),
              artifact.path(),
              artifact.kind(),
              usual ? null : strip,
              artifact.prefix()));
    }
    return new Release(release.name(), null, artifacts, List.of(), release.metadata());
  }
}
