package snaprepo.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Model.CommandSpec;

/** A command: its picocli model, and what it does once that has parsed the arguments. */
abstract class Subcommand {
  /** The command's arguments, and the options that have no heading of their own. */
  final Section own;

  private final Set<String> unlisted;

  private final Map<String, Section> sections = new LinkedHashMap<>();

  Subcommand(String synopsis, String summary, List<String> paragraphs, List<String> examples) {
    this(synopsis, summary, paragraphs, examples, Set.of());
  }

  /** The options with the long names in {@code unlisted} are accepted, but left out of the help. */
  Subcommand(
      String synopsis,
      String summary,
      List<String> paragraphs,
      List<String> examples,
      Set<String> unlisted) {
    this.unlisted = unlisted;
    own = new Section(CommandSpec.wrapWithoutInspection(this), unlisted);
    own.spec
        .usageMessage()
        .customSynopsis(synopsis)
        .header(summary)
        .description(paragraphs.toArray(new String[0]))
        .footer(examples.toArray(new String[0]));
  }

  final Section section(String heading) {
    return sections.computeIfAbsent(
        heading, missing -> new Section(CommandSpec.create(), unlisted));
  }

  /** Completes the picocli model with the sections. Call it only once. */
  final CommandSpec model() {
    sections.forEach((heading, section) -> own.spec.addMixin(heading, section.spec));
    return own.spec;
  }

  abstract GeneralOptions general();

  /** Runs the command, and returns its exit code. */
  abstract int run(Invocation call);

  static Setting repositoryOption(Section section) {
    return section.option("-r --repo", "PATH", "The repository (default: found as git finds it).");
  }
}
