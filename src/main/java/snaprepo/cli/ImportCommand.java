package snaprepo.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Defaults;
import snaprepo.series.ImportJob;
import snaprepo.series.ImportRecord;
import snaprepo.series.ImportResult;
import snaprepo.series.SeriesOptions;

/** The command line of {@code import}, which with other defaults is that of {@code mkrepo}. */
final class ImportCommand extends SeriesCommand {
  private static final String SIDECARS =
      "Files beside a snapshot NAME can say more: NAME.txt (message), NAME.branch and NAME.merge"
          + " (parents), NAME.author, NAME.committer, NAME.date, NAME.tag, NAME.tag-message and"
          + " NAME.strip. A file mkrepo.order lists the snapshots in order.";

  private final Setting output =
      own.argument("OUTPUT", "1", "The repository to create: a new or empty folder.");
  private final Setting include =
      own.argument("INCLUDE", "0..1", "A folder to lay over every snapshot.");

  /** The record that this command repeats, which stays as the user may have edited it. */
  private @Nullable ImportRecord repeated;

  private ImportCommand(Defaults defaults, String name, String description, List<String> examples) {
    super(
        defaults,
        name + " [options] INPUT OUTPUT [INCLUDE]",
        "Turn a folder of snapshots into a tagged repository.",
        List.of(description, SIDECARS),
        examples,
        Set.of(),
        true);
  }

  static ImportCommand ofSnaprepo() {
    return new ImportCommand(
        Defaults.SNAPREPO,
        "snaprepo import",
        "Each folder and archive in INPUT becomes a commit and a tag, exact to the byte. Nothing is"
            + " written unless all of it works. The repository remembers INPUT and the options, for"
            + " update and verify.",
        List.of(
            "snaprepo import releases project",
            "snaprepo import -n --branches --match 'lib-{version}.tar.*' downloads lib",
            "snaprepo import --append --tag 'v{version}' -b main releases project.git"));
  }

  static ImportCommand ofMkrepo() {
    return new ImportCommand(
        Defaults.MKREPO,
        "mkrepo",
        "Each folder in INPUT becomes a commit and a tag, as under mkrepo.sh: archives are left"
            + " out, dates that name no zone are local, and --gitignore and --gitattributes are"
            + " always on. Nothing is written unless all of it works.",
        List.of("mkrepo releases project", "snaprepo verify project"));
  }

  /** Returns the command that has made a record, to run it again. */
  static ImportCommand repeating(ImportRecord record) {
    ImportCommand command = record.defaults() == Defaults.MKREPO ? ofMkrepo() : ofSnaprepo();
    command.repeated = record;
    return command;
  }

  @Override
  int run(Invocation call) {
    long began = System.nanoTime();
    SeriesOptions series = series(call.env(), include);
    ImportJob.Options options =
        new ImportJob.Options(
            series,
            output.path(call.env()),
            append.isOn(),
            bare.isOn(),
            dryRun.isOn(),
            repeated != null ? repeated.values() : RecordedOptions.of(this, series, call.env()));
    Console console = call.console();
    ImportResult result = new ImportJob(options, call.env(), console).run();
    if (general.json()) {
      Json.print(
          console,
          result,
          (json, made) -> {
            json.objects("snapshots", made.rows(), (item, row) -> item.snapshot(row.result()));
            json.string("branch", made.branch());
          });
    } else if (dryRun.isOn()) {
      PlanTable.lines(result.rows(), ThisProcess.outputColumns(call.env()))
          .forEach(console::result);
    } else {
      console.summary(
          summary(result) + ", " + ProgressLine.duration((System.nanoTime() - began) / 1e9));
      if (copies.isOn()) {
        tellNextSteps(console);
      }
    }
    return Main.DONE;
  }

  /**
   * Tells how to go on from an import of copies, and how to redo it. Their order is a best guess,
   * so the user should check it before publishing.
   */
  private void tellNextSteps(Console console) {
    String repository = requireNonNull(output.get());
    console.summary(
        "To look at it: " + ShellWords.command("git", "-C", repository, "log", "--stat"));
    console.summary(
        "To check it:   " + ShellWords.command("snaprepo", "verify", "--strict", repository));
    console.summary("To add copies: " + ShellWords.command("snaprepo", "update", repository));
    console.summary(
        "To redo it:    "
            + ShellWords.command(
                "snaprepo", "plan", "--copies", "-o", "plan.csv", requireNonNull(input.get()))
            + ", correct that table, and import with --copies --plan plan.csv into a new"
            + " OUTPUT; repeat your other options");
  }

  private static String summary(ImportResult result) {
    List<SnapshotResult> created =
        result.rows().stream()
            .map(ImportResult.Row::result)
            .filter(snapshot -> snapshot.status() == SnapshotResult.Status.CREATED)
            .toList();
    int skipped = result.rows().size() - created.size();
    return String.format(
        Locale.ROOT,
        "Imported %s%s: %s, %s read, %s stored%s",
        Text.count(created.size(), "snapshot"),
        skipped == 0 ? "" : " (" + skipped + " there already)",
        Text.count(created.stream().mapToLong(SnapshotResult::files).sum(), "file"),
        Text.size(result.bytesRead()),
        Text.size(result.size()),
        result.hasBranch() ? ", branch " + result.branch() : "");
  }
}
