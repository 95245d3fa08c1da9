package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.OptionSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.history.HistoryOptions;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Defaults;
import snaprepo.series.ImportRecords;
import snaprepo.series.SeriesOptions;
import snaprepo.series.verify.VerifyJob;

/** The command line of {@code verify}, and the wording of its result. */
final class VerifyCommand extends SeriesCommand {
  private final Setting repository =
      own.argument("REPO", "0..1", "The repository (default: found as git finds it).");
  private final Setting include =
      own.argument("INCLUDE", "0..1", "The folder that was laid over every snapshot.");
  private final Setting strict =
      own.flag(
          "--strict",
          "Also list, and fail on, all else that deleting INPUT would lose, and wrong checksums.");

  VerifyCommand(Defaults defaults) {
    super(
        defaults,
        "snaprepo verify [options] [REPO | INPUT REPO [INCLUDE]]",
        "Check that each tag holds exactly its snapshot.",
        List.of(
            "Reads every snapshot and every tag's content, writes nothing, and lists each path that"
                + " is missing from the tag, extra in it, or different in content or mode. The exit"
                + " code is 3 if there is any. Before you delete INPUT, use --strict.",
            "Without INPUT, it takes INPUT and the options from the repository's record of the last"
                + " import, and -b chooses among several. With INPUT, give it the options that you"
                + " gave import, so that it finds the same snapshots, files and tags. These options"
                + " of import are accepted too, but do not change which files are compared: -n,"
                + " --dry-run, --bare, --append, --branches, --before, --changelog,"
                + " --changelog-from, --annotate, --author, --committer, --sign and --no-sign."),
        List.of(
            "snaprepo verify --strict project",
            "snaprepo verify --tag 'v{version}' --json releases project.git"),
        Set.of(
            "--dry-run",
            "--bare",
            "--append",
            "--branches",
            "--before",
            "--changelog",
            "--changelog-from",
            "--annotate",
            "--author",
            "--committer",
            "--sign",
            "--no-sign"),
        false);
  }

  @Override
  HistoryOptions.Shape shape() {
    return new HistoryOptions.Shape(super.shape().branch(), false, null);
  }

  @Override
  int run(Invocation call) {
    if (repository.get() == null) {
      return runAsRecorded(call);
    }
    Console console = call.console();
    SeriesOptions options = series(call.env(), include);
    if (Os.isFile(options.input().folder())) {
      String file = DiskPaths.text(options.input().folder());
      throw new Failure(
          file + " is a file, not a folder of snapshots",
          "to check one archive, run "
              + ShellWords.command(
                  "snaprepo", "compare", "-r", DiskPaths.text(repository.path(call.env())), file));
    }
    VerifyJob.Result result =
        new VerifyJob(options, repository.path(call.env()), strict.isOn(), call.env(), console)
            .run();
    long failed =
        result.checks().stream()
            .filter(check -> check.result().status() != SnapshotResult.Status.SAME)
            .count();
    if (general.json()) {
      Json.print(console, result, VerifyCommand::write);
    } else {
      list(result, console);
      console.summary(summary(result, failed));
    }
    if (strict.isOn()) {
      console.flushResults();
      console.note(
          "Git does not keep file times, permissions other than the executable bit, or the"
              + " archives' own bytes, so their checksums and signatures will not fit again");
    }
    boolean unsafe = strict.isOn() && !(result.losses().isEmpty() && result.mismatches().isEmpty());
    return failed > 0 || unsafe ? Main.DIFFERENT : Main.DONE;
  }

  /** Runs the short form, in which the first argument, if there is one, is the repository. */
  private int runAsRecorded(Invocation call) {
    Map<String, OptionSpec> shaping = RecordedOptions.shaping(this);
    List.of(branch, strict).forEach(allowed -> shaping.values().remove(allowed.spec()));
    for (OptionSpec option : shaping.values()) {
      if (Boolean.TRUE.equals(option.getValue()) || !option.originalStringValues().isEmpty()) {
        throw Failure.usage(
            "without INPUT, verify takes its options from the last import; drop "
                + option.longestName()
                + ", or give both INPUT and REPO");
      }
    }
    List<String> runOptions = general.words();
    if (strict.isOn()) {
      runOptions.add(strict.name());
    }
    Environment env = call.env();
    Path named = new Setting("REPO", input.spec()).optionalPath(env);
    ImportRecords.Found found = ImportRecords.find(named, branch.get(Values::branch), env);
    String shown = "Checking against: " + found.record().command();
    return new RecordedOptions(found, env)
        .run(new VerifyCommand(found.record().defaults()), runOptions, shown, call);
  }

  private static void write(Json document, VerifyJob.Result result) throws IOException {
    document.objects(
        "snapshots",
        result.checks(),
        (json, check) -> {
          json.snapshot(check.result());
          json.objects(
              "differences",
              check.findings(),
              (item, finding) ->
                  item.change(finding.path(), finding.fault().name().toLowerCase(Locale.ROOT)));
        });
    document.objects(
        "losses",
        result.losses(),
        (json, loss) -> {
          json.string("path", loss.path());
          json.string("reason", loss.reason());
        });
    document.objects(
        "mismatches",
        result.mismatches(),
        (json, mismatch) -> {
          json.string("path", DiskPaths.text(mismatch.archive()));
          json.string("list", DiskPaths.text(mismatch.list()));
        });
  }

  private void list(VerifyJob.Result result, Console console) {
    for (VerifyJob.Check check : result.checks()) {
      SnapshotResult snapshot = check.result();
      if (snapshot.status() == SnapshotResult.Status.MISSING) {
        console.result(
            snapshot.name()
                + (snapshot.tag() == null
                    ? ": no commit has its message"
                    : ": missing tag " + snapshot.tag()));
      }
      check
          .findings()
          .forEach(
              finding ->
                  console.result(
                      snapshot.name() + ": " + phrase(finding.fault()) + ": " + finding.path()));
    }
    if (strict.isOn()) {
      result
          .losses()
          .forEach(
              loss ->
                  console.result(
                      "not in the repository: " + loss.path() + " (" + loss.reason() + ")"));
      result
          .mismatches()
          .forEach(
              mismatch ->
                  console.result(
                      String.format(
                          "wrong checksum: %s (in %s)",
                          DiskPaths.text(mismatch.archive()), DiskPaths.text(mismatch.list()))));
    }
  }

  private String summary(VerifyJob.Result result, long failed) {
    String snapshots = Text.count(result.checks().size(), "snapshot");
    long files = result.checks().stream().mapToLong(check -> check.result().files()).sum();
    String line =
        String.format(
            "Verified %s, %s: each tag holds exactly its snapshot",
            snapshots, Text.count(files, "file"));
    if (failed > 0) {
      line = "Found differences in " + failed + " of " + snapshots;
    }
    int losses = result.losses().size();
    if (losses > 0) {
      line +=
          String.format(
              "; %s in INPUT %s not in the repository%s",
              Text.count(losses, "thing"),
              losses == 1 ? "is" : "are",
              strict.isOn() ? "" : " (see --strict)");
    }
    if (!result.mismatches().isEmpty()) {
      line += "; " + Text.count(result.mismatches().size(), "wrong checksum");
    }
    return strict.isOn() && failed == 0 && losses == 0 && result.mismatches().isEmpty()
        ? line + ", and INPUT holds nothing else"
        : line;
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
