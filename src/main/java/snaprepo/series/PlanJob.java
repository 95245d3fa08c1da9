package snaprepo.series;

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
import snaprepo.tree.Strip;

/**
 * Runs {@code plan}, which works out what {@code import} would do, as releases that a table can
 * hold.
 */
public final class PlanJob {
  private PlanJob() {}

  /** Returns the table as CSV. */
  public static String run(SeriesOptions options, Environment env, Listener listener) {
    InputFolder.requireFolder(options.input().folder());
    try {
      Series series =
          Pile.arrange(
              Series.read(options, Optional.empty(), env, listener),
              ExistingHistory.NONE,
              Optional.empty(),
              env,
              listener);
      GitConfig config = GitConfig.load(env, GitConfig.Scope.NONE);
      ContentFacts facts =
          facts(series, new Destination.DryRun(Optional.empty(), config), listener);
      Identity identity = new Identity(env, config, listener);
      List<Release> rows =
          PlanRows.of(
              series.plan(facts, ExistingHistory.NONE, identity, listener),
              options.history().people());
      return PlanWriter.format(rows.stream().map(release -> withStrips(release, options)).toList());
    } catch (IOException e) {
      throw Failure.reading(options.input().folder(), e);
    }
  }

  /**
   * Reads what planning needs of the snapshots. Trees are made only for copies, where they show the
   * duplicates and what is left out, and where patches may change a changelog.
   */
  private static ContentFacts facts(Series series, Destination nowhere, Listener listener)
      throws IOException {
    Planner planner = series.planner();
    boolean changesChangelogs =
        series.input().hasChanges() && series.options().changelog().isPresent();
    if (!series.options().filter().dropsClutter() && !changesChangelogs) {
      return series.scan(
          release ->
              series.options().changelog().isPresent()
                  || planner.needsTimes(release)
                  || planner.isDatedByFiles(release),
          true,
          listener);
    }
    SeriesTrees.Made trees =
        SeriesTrees.forImport(series, nowhere, null, listener)
            .store(nowhere.newInserter(0), nowhere);
    TreeReport.tell(series, planner.ordered(trees.facts()), trees, null, listener);
    return trees.facts();
  }

  /** Writes into each row how it is stripped, where that is not the default. */
  private static Release withStrips(Release release, SeriesOptions options) {
    if (release.isChange()) {
      return release;
    }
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
