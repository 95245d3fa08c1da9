package snaprepo.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The general options of the commands that have a result to print. */
final class OutputOptions extends Verbosity {
  @Option(names = "--json", description = "Print the result as one JSON document.")
  boolean json;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "Threads to use (default: one for each processor).")
  private @Nullable String jobs;

  int threads() {
    return Values.threads(jobs);
  }
}
