package snaprepo.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options that say how a command runs, and not what it does. */
final class GeneralOptions {
  private final Setting quiet;
  private final Setting verbose;
  private final Setting debug;
  private final @Nullable Setting json;
  private final @Nullable Setting jobs;

  /**
   * Adds the options to a section. A command without a result, such as {@code archive}, gets
   * neither {@code --json} nor {@code -j}.
   */
  GeneralOptions(OptionSection section, boolean hasResult) {
    json = hasResult ? section.flag("--json", "Print the result as one JSON document.") : null;
    jobs =
        hasResult
            ? section.option("-j --jobs", "N", "Threads to use (default: one for each processor).")
            : null;
    quiet = section.flag("-q --quiet", "Print only results, warnings and errors.");
    verbose = section.flag("-v --verbose", "List files, and every warning.");
    debug = section.flag("--debug", "Show stack traces.");
    section.addHelp();
  }

  Verbosity verbosity() {
    return new Verbosity(quiet.isOn(), verbose.isOn(), debug.isOn());
  }

  boolean json() {
    return json != null && json.isOn();
  }

  /** Returns the options that a command needs to run in place of this one, on the same console. */
  List<String> words() {
    List<String> words = new ArrayList<>(List.of("--jobs=" + threads()));
    if (json()) {
      words.add("--json");
    }
    return words;
  }

  int threads() {
    return jobs == null
        ? 1
        : jobs.or(Integer.toString(Runtime.getRuntime().availableProcessors()), Values::threads);
  }
}
