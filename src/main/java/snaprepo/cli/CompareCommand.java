package snaprepo.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.compare.CompareJob;
import snaprepo.compare.Comparison;
import snaprepo.core.Environment;
import snaprepo.core.text.Text;
import snaprepo.rules.IgnorePatterns;
import snaprepo.tree.Modes;
import snaprepo.tree.ReadOptions;

/** The command line of {@code compare}, and its JSON. */
final class CompareCommand extends Subcommand {
  private final Setting source =
      own.argument("SOURCE", "1", "A folder or an archive, as for commit.");
  private final Setting revision =
      own.argument("REV", "0..1", "A commit, or REV:PATH for one folder of it (default: search).");
  private final Setting repository = repositoryOption(own);
  private final Setting subset = own.flag("--subset", "Let the source leave files out.");
  private final Setting ignored =
      own.option(
          "--ignore",
          "PATTERN",
          "Pass over the paths that match, in gitignore syntax. Repeatable.");
  private final Setting patch = own.flag("-p --patch", "Print unified diffs.");
  private final ArchiveSettings archives = new ArchiveSettings(section("Archives"));

  CompareCommand() {
    super(
        "snaprepo compare [options] SOURCE [REV]",
        "Find the commit of an archive or folder, and how it differs.",
        List.of(
            "Without REV, searches all branches and tags for the commit, and the folder in it, that"
                + " has most of the source's files. A single wrapper folder is stripped, unless"
                + " strip= says otherwise.",
            "Lists the files that are changed, added (only in the source) or removed (only in the"
                + " commit). What git archive does by the commit's attributes is explained, and is"
                + " no difference. The exit code is 0 if nothing differs, and 3 otherwise."),
        List.of(
            "snaprepo compare -r app app-1.3.tar.gz",
            "snaprepo compare --ignore /configure --patch app-1.3.tar.gz v1.3",
            "snaprepo compare --subset core-2.0.tgz v2.0:packages/core"));
  }

  @Override
  int run(Invocation call) {
    Environment env = call.env();
    Console console = call.console();
    CompareJob.Options options =
        new CompareJob.Options(
            repository.optionalPath(env),
            SourceSyntax.parseUnwrapped(source.or("", text -> text), env),
            revision.get(),
            read(env),
            IgnorePatterns.of(ignored.all()),
            subset.isOn(),
            patch.isOn());
    Optional<Comparison> found = new CompareJob(options, env, console).run(call.in());
    if (general.json()) {
      Json.print(console, found, this::write);
    } else if (found.isPresent()) {
      new CompareReport(found.get(), general.verbosity().verbose(), console).print();
    } else {
      console.result("Nothing in common: no commit has any file of " + options.source().label());
    }
    return found.isPresent() && found.get().differences().isEmpty() ? Main.DONE : Main.DIFFERENT;
  }

  private ReadOptions read(Environment env) {
    int threads = general.threads();
    return new ReadOptions(
        archives.tree(false, Modes.KEEP),
        false,
        archives.archives(threads, env),
        Set.of(),
        threads);
  }

  private void write(Json json, Optional<Comparison> found) throws IOException {
    json.string("commit", found.map(result -> result.commit().name()).orElse(null));
    json.string("folder", found.map(result -> result.folder().toString()).orElse(null));
    json.strings(
        "tags", found.map(Comparison::tags).orElse(List.of()).stream().map(Text::unicode).toList());
    json.strings(
        "ties",
        found.map(Comparison::ties).orElse(List.of()).stream().map(ObjectId::name).toList());
    json.objects(
        "differences",
        found.map(Comparison::differences).orElse(List.of()),
        (item, finding) -> {
          item.change(finding.path(), CompareReport.word(finding.kind()));
          if (patch.isOn()) {
            item.string("patch", finding.patch());
          }
        });
    json.objects(
        "explained",
        found.map(Comparison::explained).orElse(List.of()),
        (item, finding) -> {
          item.string("path", finding.path().toString());
          item.string("reason", finding.reason());
        });
  }
}
