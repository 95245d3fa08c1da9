package snaprepo.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.os.Os;
import snaprepo.history.HistoryOptions;
import snaprepo.history.Template;
import snaprepo.input.Changes;
import snaprepo.input.Defaults;
import snaprepo.input.InputOptions;
import snaprepo.input.MatchPattern;
import snaprepo.naming.DateChoice;
import snaprepo.series.ChangelogChoice;
import snaprepo.series.SeriesOptions;
import snaprepo.tree.Modes;
import snaprepo.tree.PathFilter;
import snaprepo.tree.PrivateKeys;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeFolders;

/**
 * The options of {@code import}. {@code verify} and {@code plan} take the same, so one command line
 * serves all, but their help lists only those that they use.
 */
abstract class SeriesCommand extends Subcommand {
  private final Defaults defaults;
  final Setting input;

  final Setting dryRun = own.flag("-n --dry-run", "Write nothing; print the plan.");
  private final Setting tag =
      own.option(
          "--tag",
          "TEMPLATE",
          "Tag names, with {name}, {version}, {date}, {file} and {sha256} (default: {name}).");
  final Setting branch = own.option("-b --branch", "BRANCH", "The branch (default: master).");
  final Setting copies =
      own.flag(
          "--copies",
          "INPUT holds loose copies of one project: find their order, and leave out clutter and"
              + " likely secrets.");
  final Setting bare = own.flag("--bare", "Make a bare repository, with no checkout.");
  final Setting append =
      own.flag(
          "--append",
          "Add to an existing repository, or create it. Snapshots that are there already are"
              + " skipped.");

  private final OptionSection choice = section("Which snapshots, in what order");
  private final Setting matches =
      choice.option(
          "--match",
          "PATTERN",
          "Take only the files or folders that match, as in '*/lib-{version}.jar'. Repeatable.");
  private final Setting patches =
      choice.option(
          "--patches",
          "PATTERN",
          "The files that match are patches, each for the release before it. Repeatable.");
  private final Setting partials =
      choice.option(
          "--partial",
          "PATTERN",
          "The snapshots that match hold only the files that have changed. Repeatable.");
  private final Setting cumulative =
      choice.flag(
          "--cumulative",
          "Patches and partial drops each start from the last full snapshot before them.");
  private final Setting order;
  private final Setting table =
      choice.option("--plan", "FILE", "Follow this table, as snaprepo plan prints it.");

  private final OptionSection history = section("History");
  private final Setting branches =
      history.flag("--branches", "Find maintenance branches from the versions and dates.");
  private final Setting before =
      history.option(
          "--before",
          "BRANCH",
          "With --append: put the releases under the root of this branch, by a graft.");
  private final Setting message =
      history.option(
          "-m --message",
          "TEMPLATE",
          "The message where there is no NAME.txt, with the fields of --tag.");
  private final Setting changelog =
      history.optionalValue(
          "--changelog",
          "PATH",
          "Put each release's section of its own changelog below that message.");
  private final Setting changelogFrom =
      history.option(
          "--changelog-from",
          "FILE",
          "Take the sections that the snapshots lack from this changelog. Implies --changelog.");
  private final Setting annotate = history.flag("--annotate", "Make annotated tags.");
  private final PeopleOptions people;

  private final OptionSection files = section("Content");
  private final Setting strip =
      files.option(
          "--strip",
          "N|auto",
          "Remove N leading folders from archives (default: auto, a single wrapper folder).");
  private final Setting includes =
      files.option(
          "--include", "GLOB", "Keep only the paths that match; * also crosses /. Repeatable.");
  private final Setting excludes =
      files.option(
          "--exclude", "GLOB", "Leave out the paths that match; DIR/ is a folder. Repeatable.");
  private final ContentOptions content = new ContentOptions(files, "keep");

  SeriesCommand(
      Defaults defaults,
      String synopsis,
      String summary,
      List<String> paragraphs,
      List<String> examples,
      Set<String> unlisted,
      boolean needsInput) {
    super(synopsis, summary, paragraphs, examples, unlisted, true);
    this.defaults = defaults;
    input = own.argument("INPUT", needsInput ? "1" : "0..1", "The folder of snapshots.");
    boolean mkrepo = defaults == Defaults.MKREPO;
    order =
        choice.option(
            "--order",
            "version|decimal|name|date",
            "The order if there is no mkrepo.order (default: "
                + (mkrepo ? "name" : "version")
                + ").");
    people =
        PeopleOptions.ofSeries(
            section("People and dates"),
            mkrepo
                ? "GIT_AUTHOR_DATE and GIT_COMMITTER_DATE, then 'now'"
                : PeopleOptions.environmentThen("newest"));
  }

  final SeriesOptions series(Environment env, @Nullable Setting include) {
    if ("".equals(tag.get())) {
      throw Failure.usage("--tag is empty; write a template such as v{version}");
    } else if (shape().before() != null && !append.isOn()) {
      throw Failure.usage("--before adds to an existing repository; pass --append too");
    }
    for (Setting other : List.of(branches, before, order, patches, partials)) {
      if (copies.isOn() && (other.isOn() || other.get() != null)) {
        throw Failure.usage(
            "--copies finds the history from the whole pile, so it cannot be used with "
                + other.name()
                + "; drop one of them");
      }
    }
    PathFilter filter =
        new PathFilter(Values.globs(includes), Values.globs(excludes)).ignoring(content.ignores());
    boolean mkrepo = defaults == Defaults.MKREPO;
    ReadOptions read =
        content.read(
            mkrepo, copies.isOn() ? Modes.GUESS : Modes.KEEP_UNASKED, general.threads(), env);
    return new SeriesOptions(
        new InputOptions(
            input.path(env),
            matches.each(MatchPattern::new),
            new Changes(
                patches.each(MatchPattern::new),
                partials.each(MatchPattern::new),
                cumulative.isOn()),
            table.optionalPath(env),
            changelogFrom.optionalPath(env),
            mkrepo,
            copies.isOn(),
            Set.of(),
            defaults.zone(env),
            read.archives()),
        // Scripts for mkrepo.sh pass an empty INCLUDE to mean none.
        include == null || "".equals(include.get()) ? null : include.optionalPath(env),
        strip.or("auto", Strip::parse),
        copies.isOn() ? filter.withoutClutter(PrivateKeys.CURRENT) : filter,
        changelogChoice(),
        new HistoryOptions(
            order.get(text -> Values.constant(text, List.of(HistoryOptions.Order.values()))),
            tag.or("{name}", Template::parse),
            message.or("{name}", Template::parse),
            quotesChangelogs(),
            annotate.isOn(),
            people.people(),
            shape(),
            defaults),
        read);
  }

  private boolean quotesChangelogs() {
    return changelog.get() != null || changelogFrom.get() != null;
  }

  private Optional<ChangelogChoice> changelogChoice() {
    boolean givesDates = people.people().date() == DateChoice.Rule.CHANGELOG;
    if (givesDates && copies.isOn()) {
      throw Failure.usage(
          "--copies finds the dates itself, so it cannot be used with --date changelog; drop one of"
              + " them");
    } else if (!quotesChangelogs() && !givesDates) {
      return Optional.empty();
    }
    return Optional.of(
        new ChangelogChoice(
            Optional.of(changelog.or("", text -> TreeFolders.parse(Os.slashes(text))))
                .filter(path -> !path.isRoot())));
  }

  HistoryOptions.Shape shape() {
    return new HistoryOptions.Shape(
        branch.get(Values::branch), branches.isOn(), before.get(Values::branch));
  }
}
