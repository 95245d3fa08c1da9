package snaprepo.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.commit.SourceSpec;
import snaprepo.compare.CompareJob;
import snaprepo.compare.Comparison;
import snaprepo.compare.Differences;
import snaprepo.compare.EachJob;
import snaprepo.compare.Finding;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;
import snaprepo.history.HistoryOptions;
import snaprepo.history.Template;
import snaprepo.input.Changes;
import snaprepo.input.Defaults;
import snaprepo.input.InputOptions;
import snaprepo.input.MatchPattern;
import snaprepo.rules.IgnorePatterns;
import snaprepo.series.SeriesOptions;
import snaprepo.tree.Modes;
import snaprepo.tree.PathFilter;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;

/** The command line of {@code compare}, and its JSON. */
final class CompareCommand extends Subcommand {
  private final Setting source =
      own.argument(
          "SOURCE",
          "1",
          "A folder or an archive, as for commit; with --each, a folder of releases.");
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
  private final OptionSection series = section("A folder of releases");
  private final Setting each =
      series.flag("--each", "Take SOURCE as import takes INPUT, and print a row for each release.");
  private final Setting matches =
      series.option(
          "--match",
          "PATTERN",
          "Take only the files or folders that match, as for import. Repeatable.");
  private final Setting tag =
      series.option(
          "--tag",
          "TEMPLATE",
          "Create the missing tags, such as v{version}, of the releases that match.");
  private final ArchiveSettings archives = new ArchiveSettings(section("Archives"));

  CompareCommand() {
    super(
        "snaprepo compare [options] SOURCE [REV]",
        "Find the commit of an archive or folder, and how it differs.",
        List.of(
            "Without REV, searches all branches and tags for the commit whose content is nearest,"
                + " also if every file has been edited, or if the project is only a folder of"
                + " either side. A single wrapper folder is stripped, unless strip= says"
                + " otherwise.",
            "Lists the files that are changed, added (only in the source) or removed (only in the"
                + " commit). What git archive does by the commit's attributes is explained, and is"
                + " no difference. The exit code is 0 if nothing differs, and 3 otherwise."),
        List.of(
            "snaprepo compare -r app app-1.3.tar.gz",
            "snaprepo compare --ignore /configure --patch app-1.3.tar.gz v1.3",
            "snaprepo compare -r app --each --tag 'v{version}' releases"));
  }

  @Override
  int run(Invocation call) {
    Environment env = call.env();
    Console console = call.console();
    requireFittingOptions();
    if (each.isOn()) {
      return runEach(call);
    }
    boolean isTerminal = !general.json() && ThisProcess.outputColumns(env) > 0;
    CompareJob.Detail detail = isTerminal ? CompareJob.Detail.COUNTS : CompareJob.Detail.PATHS;
    SourceSpec spec = SourceSyntax.parseUnwrapped(source.or("", text -> text), env);
    Optional<Comparison> found =
        new CompareJob(
                options(env, patch.isOn() ? CompareJob.Detail.PATCHES : detail), env, console)
            .run(spec, revision.get(), call.in());
    try (Comparison result = found.orElse(null)) {
      if (general.json()) {
        Json.print(console, found, this::write);
      } else if (result != null) {
        new CompareReport(result, general.verbosity().verbose(), isTerminal, console).print();
      } else {
        console.result("Nothing in common: no commit has any file of " + spec.label());
      }
    }
    return found.filter(Comparison::isExact).isPresent() ? Main.DONE : Main.DIFFERENT;
  }

  private void requireFittingOptions() {
    for (Setting other : each.isOn() ? List.of(revision, patch) : List.of(matches, tag)) {
      if (other.isOn() || other.get() != null) {
        throw Failure.usage(
            each.isOn()
                ? other.name()
                    + " is for one source; drop it, or compare that release without --each"
                : other.name() + " is for a folder of releases; pass --each too");
      }
    }
    if ("".equals(tag.get())) {
      throw Failure.usage("--tag is empty; write a template such as v{version}");
    }
  }

  private int runEach(Invocation call) {
    Environment env = call.env();
    CompareJob.Options options = options(env, CompareJob.Detail.PATHS);
    ReadOptions read = options.read();
    SeriesOptions input =
        new SeriesOptions(
            new InputOptions(
                source.path(env),
                matches.each(MatchPattern::new),
                Changes.NONE,
                null,
                null,
                false,
                false,
                Set.of(),
                Defaults.SNAPREPO.zone(env),
                read.archives()),
            null,
            Strip.AUTO,
            PathFilter.ALL,
            Optional.empty(),
            HistoryOptions.usual(tag.or("{name}", Template::parse)),
            read);
    List<EachJob.Row> rows =
        new EachJob(options, input, env, call.console()).run(tag.get() != null);
    if (general.json()) {
      Json.print(call.console(), rows, (json, all) -> json.objects("releases", all, this::write));
    } else {
      EachReport.print(rows, call.console());
    }
    return rows.stream().allMatch(EachJob.Row::isExact) ? Main.DONE : Main.DIFFERENT;
  }

  private CompareJob.Options options(Environment env, CompareJob.Detail detail) {
    return new CompareJob.Options(
        repository.optionalPath(env),
        read(env),
        IgnorePatterns.of(ignored.all()),
        subset.isOn(),
        detail);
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

  private void write(Json json, EachJob.Row row) throws IOException {
    json.string("name", row.name());
    write(json, row.comparison());
    if (row.tag().isPresent()) {
      EachJob.Tag made = row.tag().get();
      json.string("tag", made.name());
      json.string("tagging", made.status().name().toLowerCase(Locale.ROOT));
      json.string("reason", made.reason().isEmpty() ? null : made.reason());
    }
  }

  private void write(Json json, Optional<Comparison> found) throws IOException {
    Optional<Comparison.Place> place = found.map(Comparison::place);
    Differences.Result result = found.map(Comparison::found).orElse(Differences.Result.NONE);
    json.string("commit", place.map(at -> at.commit().name()).orElse(null));
    json.string("folder", place.map(at -> at.folder().toString()).orElse(null));
    json.strings(
        "tags", found.map(Comparison::tags).orElse(List.of()).stream().map(Text::unicode).toList());
    json.strings(
        "ties",
        found.map(Comparison::ties).orElse(List.of()).stream().map(ObjectId::name).toList());
    json.objects(
        "differences",
        result.differences(),
        (item, finding) -> {
          item.change(finding.path(), finding.kind().word());
          if (patch.isOn()) {
            item.string("patch", result.patch(finding));
          }
        });
    json.objects(
        "explained",
        result.explained(),
        (item, finding) -> {
          item.string("path", finding.path().toString());
          item.string("reason", finding.reason());
        });
    json.objects(
        "moves",
        result.moves(),
        (item, move) -> {
          item.string("from", move.from().toString());
          item.string("to", move.to().toString());
        });
    json.string("inside", place.map(at -> at.inside().toString()).orElse(null));
    json.bool("exact", found.filter(Comparison::isExact).isPresent());
    json.number("matching", result.matching());
    json.number("ignored", result.count(Finding.Kind.IGNORED));
    json.number("percent", result.percent());
  }
}
