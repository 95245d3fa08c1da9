package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import snaprepo.core.Failure;
import snaprepo.core.io.Scratch;
import snaprepo.history.HistoryOptions;
import snaprepo.input.Defaults;
import snaprepo.series.PlanJob;

/** The command line of {@code plan}. */
final class PlanCommand extends SeriesCommand {
  private final Setting include =
      own.argument(
          "INCLUDE",
          "0..1",
          "The folder that import will lay over every snapshot, if it holds the changelog.");
  private final Setting file =
      own.option("-o --output", "FILE", "Write the table to this file, not to standard output.");

  PlanCommand() {
    super(
        Defaults.SNAPREPO,
        "snaprepo plan [options] INPUT [INCLUDE]",
        "Print what import would do, as a table to edit.",
        List.of(
            "Prints CSV with a row for each folder or archive: its name, tag, parent, branch, date,"
                + " author, message and more. Edit it in a spreadsheet, and give it to import and"
                + " verify with --plan. An empty cell means the default, rows with one name are one"
                + " release, and (none) is no tag, parent or branch.",
            "The options about content other than --strip are not in the table, and neither is"
                + " --copies, so give them to import again. These options of import do not apply"
                + " here: -n, --dry-run, --bare, --append, --before, --json, --sign and"
                + " --no-sign."),
        List.of(
            "snaprepo plan --branches --tag 'v{version}' -o plan.csv releases",
            "snaprepo import --plan plan.csv releases project"),
        Set.of("--dry-run", "--bare", "--append", "--before", "--sign", "--no-sign", "--json"),
        true);
  }

  @Override
  HistoryOptions.Shape shape() {
    return new HistoryOptions.Shape(super.shape().branch(), super.shape().infers(), null);
  }

  @Override
  int run(Invocation call) {
    if (general.json()) {
      throw Failure.usage("plan prints CSV; for JSON, use snaprepo import --dry-run --json");
    }
    Path target = file.optionalPath(call.env());
    String table = PlanJob.run(series(call.env(), include), call.env(), call.console());
    if (target == null) {
      call.console().print(table);
    } else {
      try {
        Scratch.write(target, out -> out.write(table.getBytes(UTF_8)));
      } catch (IOException e) {
        throw Failure.writing(target, e);
      }
    }
    return Main.DONE;
  }
}
