package snaprepo.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.job.SeriesOptions;
import snaprepo.plan.Template;
import snaprepo.tree.PathFilter;
import snaprepo.tree.PathPattern;
import snaprepo.tree.Strip;

/**
 * The options of {@code import}. {@code verify} takes the same, so one command line serves both.
 */
abstract class SeriesCommand implements Subcommand {
  /** Where and how the commits are made. */
  static final class RepositoryOptions {
    @Option(
        names = {"-b", "--branch"},
        paramLabel = "BRANCH",
        description = "The branch (default: master).")
    String branch = "master";

    @Option(names = "--bare", description = "Make a bare repository, with no checkout.")
    boolean bare;

    @Option(
        names = "--append",
        description =
            "Add to an existing repository, or create it. Snapshots that are there already are"
                + " skipped.")
    boolean append;

    @Option(
        names = {"-n", "--dry-run"},
        description = "Write nothing; print the plan.")
    boolean dryRun;

    @Option(
        names = {"-m", "--message"},
        paramLabel = "TEMPLATE",
        description = "The message where there is no NAME.txt, with the fields of --tag.")
    String message = "{name}";

    @Option(names = "--annotate", description = "Make annotated tags.")
    boolean annotate;
  }

  @Option(
      names = "--order",
      paramLabel = "version|name|date",
      description = "The order if there is no mkrepo.order (default: version).")
  private @Nullable String order;

  @Option(
      names = "--tag",
      paramLabel = "TEMPLATE",
      description = "Tag names, with {name}, {version} and {date} (default: {name}).")
  private String tag = "{name}";

  @Option(
      names = "--strip",
      paramLabel = "N|auto",
      description =
          "Remove N leading folders from archives (default: auto, a single wrapper folder).")
  private String strip = "auto";

  @Option(
      names = "--include",
      paramLabel = "GLOB",
      description = "Keep only the paths that match; * also crosses /. Repeatable.")
  private List<String> includes = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      description = "Leave out the paths that match; DIR/ is a folder. Repeatable.")
  private List<String> excludes = new ArrayList<>();

  @Mixin(name = "Repository")
  final RepositoryOptions repository = new RepositoryOptions();

  @Mixin(name = "Content")
  final ContentOptions content = new ContentOptions();

  @Mixin(name = "People and dates")
  private final PeopleOptions people = new PeopleOptions();

  @Mixin(name = "General")
  final OutputOptions output = new OutputOptions();

  @Override
  public Verbosity verbosity() {
    return output;
  }

  SeriesOptions series(
      Environment env, String input, @Nullable String include, SeriesOptions.Habits habits) {
    if (tag.isEmpty()) {
      throw Failure.usage("--tag is empty; write a template such as v{version}");
    }
    PathFilter filter =
        new PathFilter(
            includes.stream().map(PathPattern::glob).toList(),
            excludes.stream().map(PathPattern::glob).toList());
    return new SeriesOptions(
        Values.path(env, "INPUT", input),
        // Scripts for mkrepo.sh pass an empty INCLUDE to mean none.
        include == null || include.isEmpty() ? null : env.path(include),
        Values.optional(
            "--order",
            order,
            text ->
                SeriesOptions.Order.valueOf(
                    Values.oneOf(text, "version", "name", "date").toUpperCase(Locale.ROOT))),
        Values.of("--strip", strip, Strip::parse),
        filter,
        Values.of("--tag", tag, Template::parse),
        Values.of("--message", repository.message, Template::parse),
        people.people(),
        content.read("keep", output.threads()),
        habits);
  }
}
