package snaprepo.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A command: its picocli model, and what it does once that has parsed the arguments. */
abstract class Subcommand {
  /** The command's arguments, and the options that have no heading of their own. */
  final OptionSection own;

  /** The options that say how the command runs. They stand last in its help. */
  final GeneralOptions general;

  private final OptionSection generalSection;
  private final Set<String> unlisted;
  private final Map<String, OptionSection> sections = new LinkedHashMap<>();

  Subcommand(String synopsis, String summary, List<String> paragraphs, List<String> examples) {
    this(synopsis, summary, paragraphs, examples, Set.of(), true);
  }

  /**
   * Starts the model of a command.
   *
   * @param unlisted the long names of options that are accepted, but left out of the help
   * @param hasResult whether the command has {@code --json} and {@code -j}
   */
  Subcommand(
      String synopsis,
      String summary,
      List<String> paragraphs,
      List<String> examples,
      Set<String> unlisted,
      boolean hasResult) {
    this.unlisted = unlisted;
    generalSection = new OptionSection(CommandSpec.create(), unlisted);
    general = new GeneralOptions(generalSection, hasResult);
    own = new OptionSection(CommandSpec.wrapWithoutInspection(this), unlisted);
    own.spec
        .usageMessage()
        .customSynopsis(synopsis)
        .header(summary)
        .description(paragraphs.toArray(new String[0]))
        .footer(examples.toArray(new String[0]));
  }

  final OptionSection section(String heading) {
    return sections.computeIfAbsent(
        heading, missing -> new OptionSection(CommandSpec.create(), unlisted));
  }

  /** Completes the picocli model with the sections. Call it only once. */
  final CommandSpec model() {
    sections.put("General", generalSection);
    sections.forEach((heading, section) -> own.spec.addMixin(heading, section.spec));
    return own.spec;
  }

  final boolean isGeneral(OptionSpec option) {
    return generalSection.spec.options().contains(option);
  }

  /** Runs the command, and returns its exit code. */
  abstract int run(Invocation call);

  static Setting repositoryOption(OptionSection section) {
    return section.option("-r --repo", "PATH", "The repository (default: found as git finds it).");
  }
}
