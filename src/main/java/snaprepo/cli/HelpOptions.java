package snaprepo.cli;

import picocli.CommandLine.Option;

/** The options that every command line has. */
class HelpOptions {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = 90,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      order = 91,
      description = "Show the version.")
  boolean version;
}
