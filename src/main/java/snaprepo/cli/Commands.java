package snaprepo.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import snaprepo.input.Defaults;

/**
 * Finds the commands by name. Building a parser is slow, so only the one that is needed is built.
 */
final class Commands {
  static final List<String> CURRENT =
      List.of("import", "update", "plan", "commit", "verify", "compare", "export", "archive");
  static final List<String> OLD = List.of("mkrepo", "unmkrepo", "gittar");

  private Commands() {}

  /**
   * Puts the command first: {@code help X} is {@code X --help}, and {@code -q X} is {@code X -q}.
   */
  static List<String> inOrder(List<String> args) {
    List<String> ordered = new ArrayList<>(args);
    if (!args.isEmpty() && args.get(0).equals("help")) {
      ordered.remove(0);
      ordered.add("--help");
    }
    int at = 0;
    while (at < ordered.size()
        && List.of("-q", "--quiet", "-v", "--verbose", "--debug", "--json")
            .contains(ordered.get(at))) {
      at++;
    }
    if (at < ordered.size() && CURRENT.contains(ordered.get(at))) {
      ordered.add(0, ordered.remove(at));
    }
    return ordered;
  }

  /**
   * Returns the parser of the command that the first argument names, or else that of the program.
   */
  static CommandLine parserFor(List<String> args) {
    String name = args.isEmpty() ? "" : args.get(0);
    Subcommand command =
        switch (name) {
          case "import" -> ImportCommand.ofSnaprepo();
          case "mkrepo" -> ImportCommand.ofMkrepo();
          case "update" -> new UpdateCommand();
          case "plan" -> new PlanCommand();
          case "commit", "gittar" -> new CommitCommand();
          case "verify" -> new VerifyCommand(Defaults.SNAPREPO);
          case "compare" -> new CompareCommand();
          case "export", "unmkrepo" -> new ExportCommand();
          case "archive" -> new ArchiveCommand();
          default -> null;
        };
    String title = OLD.contains(name) ? name : "snaprepo " + name;
    return parserOf(command == null ? program() : command.model().name(title));
  }

  static CommandLine parserOf(CommandSpec model) {
    // The parser behaves as git's: "@name" is no file of arguments, and the last of a repeated
    // option wins.
    return new CommandLine(model).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  private static CommandSpec program() {
    CommandSpec spec = CommandSpec.create().name("snaprepo");
    spec.usageMessage()
        .customSynopsis("snaprepo COMMAND [options] ARGUMENTS")
        .header("Turns folders, tarballs and zips into git history.")
        .description(
            "snaprepo makes a commit and a tag of each release or old copy in a folder, finds the"
                + " commit that an archive was made from, and commits a folder to a branch without"
                + " checking it out. It keeps every byte, and it either finishes or changes"
                + " nothing.",
            "Run 'snaprepo COMMAND --help' for a command's options. The exit code is 0 when done, 1"
                + " on failure, 2 on wrong usage, and 3 if verify or compare finds a difference.")
        .footer(
            "snaprepo import releases project.git --bare",
            "snaprepo commit -b pages --keep CNAME --keep .nojekyll --push origin public",
            "snaprepo verify --strict project.git");
    new OptionSection(spec, Set.of()).addHelp();
    return spec;
  }

  static String version() {
    try (InputStream in = requireNonNull(Commands.class.getResourceAsStream("build.properties"))) {
      Properties build = new Properties();
      build.load(in);
      return build.getProperty("version", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
