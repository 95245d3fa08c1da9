package snaprepo.cli;

import java.util.List;
import java.util.Locale;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.history.Template;
import snaprepo.input.Defaults;
import snaprepo.job.SeriesOptions;
import snaprepo.tree.PathFilter;
import snaprepo.tree.Strip;

/**
 * The options of {@code import}. {@code verify} takes the same, so one command line serves both.
 */
abstract class SeriesCommand extends Subcommand {
  private final Setting input = own.argument("INPUT", "1", "The folder of snapshots.");
  private final Setting order =
      own.option(
          "--order", "ORDER", "version (default), name or date, if there is no mkrepo.order.");
  private final Setting tag =
      own.option(
          "--tag", "TEMPLATE", "Tag names, with {name}, {version} and {date} (default: {name}).");
  private final Setting strip =
      own.option(
          "--strip",
          "N|auto",
          "Remove N leading folders from archives (default: auto, a single wrapper folder).");
  private final Setting includes =
      own.option(
          "--include", "GLOB", "Keep only the paths that match; * also crosses /. Repeatable.");
  private final Setting excludes =
      own.option(
          "--exclude", "GLOB", "Leave out the paths that match; DIR/ is a folder. Repeatable.");

  private final Section commits = section("Repository");
  final Setting branch = commits.option("-b --branch", "BRANCH", "The branch (default: master).");
  final Setting bare = commits.flag("--bare", "Make a bare repository, with no checkout.");
  final Setting append =
      commits.flag(
          "--append",
          "Add to an existing repository, or create it. Snapshots that are there already are"
              + " skipped.");
  final Setting dryRun = commits.flag("-n --dry-run", "Write nothing; print the plan.");
  final Setting annotate = commits.flag("--annotate", "Make annotated tags.");
  private final Setting message =
      commits.option(
          "-m --message",
          "TEMPLATE",
          "The message where there is no NAME.txt, with the fields of --tag.");

  private final ContentOptions content = new ContentOptions(section("Content"), "keep");
  private final PeopleOptions people = new PeopleOptions(section("People and dates"), "newest");
  private final GeneralOptions general = new GeneralOptions(section("General"), true);

  SeriesCommand(String synopsis, String summary, List<String> paragraphs, List<String> examples) {
    super(synopsis, summary, paragraphs, examples);
  }

  @Override
  final GeneralOptions general() {
    return general;
  }

  final SeriesOptions series(Environment env, Setting include, Defaults defaults) {
    if ("".equals(tag.get())) {
      throw Failure.usage("--tag is empty; write a template such as v{version}");
    }
    return new SeriesOptions(
        input.path(env),
        // Scripts for mkrepo.sh pass an empty INCLUDE to mean none.
        "".equals(include.get()) ? null : include.optionalPath(env),
        order.get(
            text ->
                SeriesOptions.Order.valueOf(
                    Values.oneOf(text, "version", "name", "date").toUpperCase(Locale.ROOT))),
        strip.or("auto", Strip::parse),
        new PathFilter(Values.globs(includes), Values.globs(excludes)),
        tag.or("{name}", Template::parse),
        message.or("{name}", Template::parse),
        people.people(),
        content.read(defaults == Defaults.MKREPO, general.threads(), env),
        defaults);
  }
}
