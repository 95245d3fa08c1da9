package snaprepo.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import snaprepo.job.CommitOptions;
import snaprepo.plan.Dates;

/** People and dates for a single commit, with the flags that gittar has. */
final class GittarOptions extends PeopleOptions {
  @Option(
      names = "--author-time",
      paramLabel = "TIME",
      description = "Unix seconds or a date; wins over --date.")
  private @Nullable String authorTime;

  @Option(names = "--commit-time", paramLabel = "TIME", description = "Likewise.")
  private @Nullable String commitTime;

  @Option(
      names = "--author-timezone",
      paramLabel = "ZONE",
      description = "Such as +0130 or -0500 (default: the date's, else UTC).")
  private @Nullable String authorZone;

  @Option(names = "--commit-timezone", paramLabel = "ZONE", description = "Likewise.")
  private @Nullable String commitZone;

  CommitOptions.Moment authored() {
    return moment("--author", authorTime, authorZone);
  }

  CommitOptions.Moment committed() {
    return moment("--commit", commitTime, commitZone);
  }

  private static CommitOptions.Moment moment(
      String role, @Nullable String time, @Nullable String zone) {
    return new CommitOptions.Moment(
        Values.optional(role + "-time", time, Values::secondsOrDate),
        Values.optional(role + "-timezone", zone, Dates::parseOffset));
  }
}
