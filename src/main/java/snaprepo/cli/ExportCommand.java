package snaprepo.cli;

import java.util.List;
import snaprepo.core.Environment;
import snaprepo.core.text.Text;
import snaprepo.export.ExportJob;
import snaprepo.history.SnapshotResult;
import snaprepo.sink.ArchiveFormat;

/** The command line of {@code export}, which is also that of {@code unmkrepo}. */
final class ExportCommand extends Subcommand {
  private final Setting repository = own.argument("REPO", "1", "The repository.");
  private final Setting output =
      own.argument("OUTPUT", "1", "The folder to write to; it may exist.");
  private final Setting tags = own.argument("TAG", "0..*", "The tags to write (default: all).");
  private final Setting format =
      own.option(
          "--format", "dir|tar|tar.gz|tar.xz|tar.zst|zip", "What each tag becomes (default: dir).");

  ExportCommand() {
    super(
        "snaprepo export [options] REPO OUTPUT [TAG...]",
        "Write tags out as a folder of snapshots.",
        List.of(
            "Each tag becomes a folder or an archive, with the sidecars and the mkrepo.order from"
                + " which import rebuilds the same history. The repository is not changed, and"
                + " nothing in OUTPUT is overwritten."),
        List.of(
            "snaprepo export project releases",
            "snaprepo export --format tar.gz project.git releases v1.0 v1.1"));
  }

  @Override
  int run(Invocation call) {
    Environment env = call.env();
    String chosen =
        format.or(
            "dir",
            text -> Values.oneOf(text, "dir", "tar", "tar.gz", "tgz", "tar.xz", "tar.zst", "zip"));
    ExportJob.Options options =
        new ExportJob.Options(
            repository.path(env),
            output.path(env),
            tags.all(),
            ArchiveFormat.named(chosen),
            general.threads());
    Console console = call.console();
    List<SnapshotResult> results = new ExportJob(options, env, console).run();
    if (general.json()) {
      Json.printSnapshots(console, results);
    } else {
      String files = Text.count(results.stream().mapToLong(SnapshotResult::files).sum(), "file");
      long untagged = results.stream().filter(result -> result.tag() == null).count();
      console.summary(
          "Exported "
              + Text.count(results.size() - untagged, "tag")
              + (untagged == 0 ? "" : " and " + Text.count(untagged, "untagged release"))
              + ", "
              + files
              + ", to "
              + output.get());
    }
    return Main.DONE;
  }
}
