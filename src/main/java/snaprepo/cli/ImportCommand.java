package snaprepo.cli;

import java.util.List;
import java.util.Locale;
import snaprepo.core.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Defaults;
import snaprepo.job.ImportJob;

/** {@code import}, and {@code mkrepo}. */
final class ImportCommand extends SeriesCommand {
  static final String MKREPO_DEFAULTS =
      "This is snaprepo import with the habits of mkrepo.sh, in place of the defaults below:"
          + " folders only, --order name, --date now, local time, --gitignore and --gitattributes.";

  private final Setting output = own.argument("OUTPUT", "1", "The repository to create.");
  private final Setting include =
      own.argument("INCLUDE", "0..1", "A folder to lay over every snapshot.");
  private final Defaults defaults;

  ImportCommand(Defaults defaults) {
    super(
        "snaprepo import [options] INPUT OUTPUT [INCLUDE]",
        "Turn a folder of snapshots into a tagged repository.",
        List.of(
            "Each folder and archive in INPUT becomes a commit and a tag, exact to the byte."
                + " Nothing is written unless all of it works.",
            "Files beside a snapshot NAME can say more: NAME.txt (message), NAME.branch and"
                + " NAME.merge (parents), NAME.author, NAME.committer, NAME.date, NAME.tag,"
                + " NAME.tag-message and NAME.strip. A file mkrepo.order lists the snapshots in"
                + " order."),
        List.of(
            "snaprepo import releases project",
            "snaprepo import --dry-run --tag 'v{version}' releases project",
            "snaprepo import --append --bare -b main releases project.git"));
    this.defaults = defaults;
  }

  @Override
  int run(Invocation call) {
    long began = System.nanoTime();
    ImportJob.Options options =
        new ImportJob.Options(
            series(call.env(), include, defaults),
            output.path(call.env()),
            branch.or("master", Values::branch),
            new ImportJob.Target(append.isOn(), bare.isOn()),
            annotate.isOn(),
            dryRun.isOn());
    Console console = call.console();
    ImportJob.Result result = new ImportJob(options, call.env(), console).run();
    if (general().json()) {
      Json.printSnapshots(console, result.rows().stream().map(ImportJob.Row::result).toList());
    } else if (dryRun.isOn()) {
      PlanTable.lines(result.rows()).forEach(console::result);
    } else {
      console.summary(
          summary(result) + ", " + ProgressLine.duration((System.nanoTime() - began) / 1e9));
    }
    return Main.DONE;
  }

  private static String summary(ImportJob.Result result) {
    List<SnapshotResult> created =
        result.rows().stream()
            .map(ImportJob.Row::result)
            .filter(snapshot -> snapshot.status() == SnapshotResult.Status.CREATED)
            .toList();
    int skipped = result.rows().size() - created.size();
    return String.format(
        Locale.ROOT,
        "Imported %s%s: %s, %s read, %s stored",
        Text.count(created.size(), "snapshot"),
        skipped == 0 ? "" : " (" + skipped + " there already)",
        Text.count(created.stream().mapToLong(SnapshotResult::files).sum(), "file"),
        Text.size(result.bytesRead()),
        Text.size(result.size()));
  }
}
