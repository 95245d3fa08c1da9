package snaprepo.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.history.ContentFacts;
import snaprepo.history.ExistingHistory;
import snaprepo.history.PlanRows;
import snaprepo.history.Planner;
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

  /** Returns the table as CSV. */
  public static String run(SeriesOptions options, Environment env, Listener listener) {
    InputFolder.requireFolder(options.input().folder());
    try {
      Series series = Series.read(options, Optional.empty(), env, listener);
      Planner planner = series.planner();
      ContentFacts facts =
          series.scan(
              release -> planner.needsTimes(release) || planner.isDatedByFiles(release),
              true,
              listener);
      Identity identity = new Identity(env, GitConfig.load(env, GitConfig.Scope.NONE), listener);
      List<Release> rows =
          PlanRows.of(
              series.plan(facts, ExistingHistory.NONE, identity, listener),
              options.history().people());
      return PlanWriter.format(rows.stream().map(release -> withStrips(release, options)).toList());
    } catch (IOException e) {
      throw Failure.reading(options.input().folder(), e);
    }
  }

  /** Writes into each row how it is stripped, where that is not the default. */
  private static Release withStrips(Release release, SeriesOptions options) {
    List<Artifact> artifacts = new ArrayList<>();
    for (Artifact artifact : release.artifacts()) {
      Strip strip = options.stripOf(release, artifact);
      boolean isUsual =
          strip.equals(artifact.isArchive() ? Strip.AUTO : Strip.NONE)
              && !release.metadata().has(Field.STRIP);
      artifacts.add(artifact.placed(isUsual ? null : strip, artifact.prefix()));
    }
    return release.madeOf(artifacts);
  }
}
