package snaprepo.cli;

import picocli.CommandLine.Option;

/** How much a command says. */
class Verbosity extends HelpOptions {
  @Option(
      names = {"-q", "--quiet"},
      description = "Print only results, warnings and errors.")
  boolean quiet;

  @Option(
      names = {"-v", "--verbose"},
      description = "List files, and every warning.")
  boolean verbose;

  @Option(names = "--debug", description = "Show stack traces.")
  boolean debug;
}
