package snaprepo.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import snaprepo.core.Text;
import snaprepo.job.ImportJob;
import snaprepo.job.SeriesOptions;
import snaprepo.job.SnapshotResult;

@Command(
    customSynopsis = "snaprepo import [options] INPUT OUTPUT [INCLUDE]",
    header = "Turn a folder of snapshots into a tagged repository.",
    description = {
      "Each folder and archive in INPUT becomes a commit and a tag, exact to the byte. Nothing is"
          + " written unless all of it works.",
      "Files beside a snapshot NAME can say more: NAME.txt (message), NAME.branch and NAME.merge"
          + " (parents), NAME.author, NAME.committer, NAME.date, NAME.tag, NAME.tag-message and"
          + " NAME.strip. A file mkrepo.order lists the snapshots in order."
    },
    footer = {
      "snaprepo import releases project",
      "snaprepo import --dry-run --tag 'v{version}' releases project",
      "snaprepo import --append --bare -b main releases project.git"
    })
final class ImportCommand extends SeriesCommand {
  static final String MKREPO_HABITS =
      "This is snaprepo import with the habits of mkrepo.sh, in place of the defaults below:"
          + " folders only, --order name, --date now, local time, --gitignore and --gitattributes.";

  @Parameters(index = "0", paramLabel = "INPUT", description = "The folder of snapshots.")
  private String input = "";

  @Parameters(index = "1", paramLabel = "OUTPUT", description = "The repository to create.")
  private String target = "";

  @Parameters(
      index = "2",
      arity = "0..1",
      paramLabel = "INCLUDE",
      description = "A folder to lay over every snapshot.")
  private @Nullable String include;

  private final SeriesOptions.Habits habits;

  ImportCommand(SeriesOptions.Habits habits) {
    this.habits = habits;
  }

  @Override
  public int run(Session session) {
    long began = System.nanoTime();
    if (habits == SeriesOptions.Habits.MKREPO) {
      content.turnOnGitRules();
    }
    ImportJob.Options options =
        new ImportJob.Options(
            series(session.env(), input, include, habits),
            Values.path(session.env(), "OUTPUT", target),
            Values.of("--branch", repository.branch, Values::branch),
            new ImportJob.Target(repository.append, repository.bare),
            repository.annotate,
            repository.dryRun);
    Console console = session.console();
    ImportJob.Result result = new ImportJob(options, session.env(), console).run();
    List<SnapshotResult> results = result.rows().stream().map(ImportJob.Row::result).toList();
    if (output.json) {
      Json.printSnapshots(console, results);
    } else if (repository.dryRun) {
      PlanTable.lines(result.rows()).forEach(console::result);
    } else {
      List<SnapshotResult> created =
          results.stream()
              .filter(snapshot -> snapshot.status() == SnapshotResult.Status.CREATED)
              .toList();
      String skipped =
          created.size() == results.size()
              ? ""
              : " (" + (results.size() - created.size()) + " there already)";
      console.summary(
          "Imported "
              + Text.count(created.size(), "snapshot")
              + skipped
              + ": "
              + Text.count(created.stream().mapToLong(SnapshotResult::files).sum(), "file")
              + ", "
              + Text.size(result.bytesRead())
              + " read, "
              + Text.size(result.size())
              + " stored, "
              + ProgressLine.duration((System.nanoTime() - began) / 1e9));
    }
    return Main.DONE;
  }
}
