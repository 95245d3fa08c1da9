package snaprepo.cli;

import java.util.List;
import java.util.Locale;
import snaprepo.core.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Defaults;
import snaprepo.job.SeriesOptions;
import snaprepo.job.VerifyJob;

/** {@code verify}. */
final class VerifyCommand extends SeriesCommand {
  private final Setting repository = own.argument("REPO", "1", "The repository.");
  private final Setting include =
      own.argument("INCLUDE", "0..1", "The folder that was laid over every snapshot.");

  VerifyCommand() {
    super(
        "snaprepo verify [options] INPUT REPO [INCLUDE]",
        "Check that each tag holds exactly its snapshot.",
        List.of(
            "Reads every snapshot and every tag's content, writes nothing, and lists each path that"
                + " is missing from the tag, extra in it, or different in content or mode. The exit"
                + " code is 3 if there is any.",
            "Give it the options that you gave import. Those that only shape commits are accepted"
                + " and have no effect."),
        List.of(
            "snaprepo verify releases project",
            "snaprepo verify --tag 'v{version}' --json releases project.git"));
  }

  @Override
  int run(Invocation call) {
    Console console = call.console();
    SeriesOptions options = series(call.env(), include, Defaults.SNAPREPO);
    List<VerifyJob.Check> checks =
        new VerifyJob(options, repository.path(call.env()), call.env(), console).run();
    long failed =
        checks.stream()
            .filter(check -> check.result().status() != SnapshotResult.Status.SAME)
            .count();
    if (general().json()) {
      Json.print(
          console,
          checks,
          (document, all) ->
              document.objects(
                  "snapshots",
                  all,
                  (json, check) -> {
                    json.snapshot(check.result());
                    json.objects(
                        "differences",
                        check.findings(),
                        (item, finding) -> item.change(finding.path(), word(finding)));
                  }));
    } else {
      for (VerifyJob.Check check : checks) {
        if (check.result().status() == SnapshotResult.Status.MISSING) {
          console.result(check.result().name() + ": missing tag " + check.result().tag());
        }
        check
            .findings()
            .forEach(
                finding ->
                    console.result(
                        check.result().name()
                            + ": "
                            + phrase(finding.fault())
                            + ": "
                            + finding.path()));
      }
      long files = checks.stream().mapToLong(check -> check.result().files()).sum();
      console.summary(
          failed == 0
              ? "Verified "
                  + Text.count(checks.size(), "snapshot")
                  + ", "
                  + Text.count(files, "file")
                  + ": each tag holds exactly its snapshot"
              : "Found differences in " + failed + " of " + Text.count(checks.size(), "snapshot"));
    }
    return failed == 0 ? Main.DONE : Main.DIFFERENT;
  }

  private static String word(VerifyJob.Finding finding) {
    return finding.fault().name().toLowerCase(Locale.ROOT);
  }

  private static String phrase(VerifyJob.Fault fault) {
    return switch (fault) {
      case MISSING -> "missing from the tag";
      case EXTRA -> "extra in the tag";
      case CONTENT -> "different content";
      case MODE -> "different mode";
      case DAMAGED -> "damaged in the repository";
    };
  }
}
