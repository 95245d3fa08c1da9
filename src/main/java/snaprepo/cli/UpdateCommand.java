package snaprepo.cli;

import java.util.List;
import snaprepo.core.Environment;
import snaprepo.series.ImportRecords;

/** The command line of {@code update}. */
final class UpdateCommand extends Subcommand {
  private final Setting repository =
      own.argument("REPO", "0..1", "The repository (default: found as git finds it).");
  private final Setting branch =
      own.option("-b --branch", "BRANCH", "The branch, if imports have filled several.");
  private final Setting dryRun = own.flag("-n --dry-run", "Write nothing; print the plan.");

  UpdateCommand() {
    super(
        "snaprepo update [options] [REPO]",
        "Add what is new in INPUT, exactly as the last import did.",
        List.of(
            "Each import records INPUT, INCLUDE and its options in the repository's git config."
                + " This command prints that import, and repeats it with --append.",
            "To change an option, or in a clone, which has no record, run import --append once with"
                + " all options."),
        List.of("snaprepo update project", "snaprepo update -n -b vendor"));
  }

  @Override
  int run(Invocation call) {
    List<String> runOptions = general.words();
    runOptions.add("--append");
    if (dryRun.isOn()) {
      runOptions.add(dryRun.name());
    }
    Environment env = call.env();
    ImportRecords.Found found =
        ImportRecords.find(repository.optionalPath(env), branch.get(Values::branch), env);
    String shown = "Repeating: " + found.record().command() + " --append";
    return new RecordedOptions(found, env)
        .run(ImportCommand.repeating(found.record()), runOptions, shown, call);
  }
}
