package snaprepo.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import snaprepo.core.Environment;
import snaprepo.core.Text;
import snaprepo.job.ExportJob;
import snaprepo.job.SnapshotResult;
import snaprepo.sink.ArchiveFormat;

@Command(
    customSynopsis = "snaprepo export [options] REPO OUTPUT [TAG...]",
    header = "Write tags out as a folder of snapshots.",
    description =
        "Each tag becomes a folder or an archive, with the sidecars and the mkrepo.order from which"
            + " import rebuilds the same history. The repository is not changed, and nothing in"
            + " OUTPUT is overwritten.",
    footer = {
      "snaprepo export project releases",
      "snaprepo export --format tar.gz project.git releases v1.0 v1.1"
    })
final class ExportCommand implements Subcommand {
  @Parameters(index = "0", paramLabel = "REPO", description = "The repository.")
  private String repository = "";

  @Parameters(
      index = "1",
      paramLabel = "OUTPUT",
      description = "The folder to write to; it may exist.")
  private String target = "";

  @Parameters(index = "2..*", paramLabel = "TAG", description = "The tags to write (default: all).")
  private List<String> tags = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "dir (default), tar, tar.gz, tar.xz, tar.zst or zip.")
  private String format = "dir";

  @Mixin(name = "General")
  private final OutputOptions output = new OutputOptions();

  @Override
  public Verbosity verbosity() {
    return output;
  }

  @Override
  public int run(Session session) {
    Environment env = session.env();
    String chosen =
        Values.of(
            "--format",
            format,
            text -> Values.oneOf(text, "dir", "tar", "tar.gz", "tgz", "tar.xz", "tar.zst", "zip"));
    ExportJob.Options options =
        new ExportJob.Options(
            Values.path(env, "REPO", repository),
            Values.path(env, "OUTPUT", target),
            tags,
            ArchiveFormat.named(chosen),
            output.threads());
    List<SnapshotResult> results = new ExportJob(options, env, session.console()).run();
    if (output.json) {
      Json.printSnapshots(session.console(), results);
    } else {
      session
          .console()
          .summary(
              "Exported "
                  + Text.count(results.size(), "tag")
                  + ", "
                  + Text.count(results.stream().mapToLong(SnapshotResult::files).sum(), "file")
                  + ", to "
                  + target);
    }
    return Main.DONE;
  }
}
