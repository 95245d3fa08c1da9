package snaprepo.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import snaprepo.core.text.Spelling;
import snaprepo.core.text.Text;

/** Rewords picocli's errors, and suggests what a mistyped command or option was meant to be. */
final class UsageErrors {
  private UsageErrors() {}

  static String explain(CommandLine.ParameterException problem) {
    if (!(problem instanceof CommandLine.UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      String message = String.valueOf(problem.getMessage());
      return message.substring(0, 1).toLowerCase(Locale.ROOT) + message.substring(1);
    }
    String word = unmatched.getUnmatched().get(0);
    if (word.startsWith("-")) {
      String option = Text.split(word, '=').get(0);
      if (problem.getCommandLine().getCommand() instanceof UpdateCommand
          && Commands.parserFor(List.of("import"))
              .getCommandSpec()
              .optionsMap()
              .containsKey(option)) {
        return "update takes "
            + option
            + " from the last import; to change it, run import --append once with all options";
      }
      return "unknown option '"
          + option
          + "'"
          + suggestion(option, problem.getCommandLine().getCommandSpec().optionsMap().keySet());
    } else if (problem.getCommandLine().getCommand() instanceof SeriesCommand) {
      return "unexpected argument '"
          + word
          + "'; INPUT is one folder of snapshots, so give the folder that holds them, and choose"
          + " among them with --match";
    } else if (problem.getCommandLine().getCommand() instanceof Subcommand) {
      return "unexpected argument '" + word + "'";
    }
    return "unknown command '" + word + "'" + suggestion(word, Commands.CURRENT);
  }

  /** Returns "; did you mean X?", or nothing if no known word is close. */
  static String suggestion(String word, Collection<String> known) {
    return known.stream()
        .filter(other -> other.length() > 2 && word.length() > 2)
        .filter(
            other ->
                other.startsWith(word)
                    || Spelling.distance(word, other) <= Math.max(2, word.length() / 4))
        .min(
            Comparator.comparingInt((String other) -> Spelling.distance(word, other))
                .thenComparing(other -> other))
        .map(other -> "; did you mean " + other + "?")
        .orElse("");
  }
}
