package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import snaprepo.core.text.Text;

/**
 * Writes the bash completion during the build, by filling each command's options and arguments into
 * the script's template.
 */
public final class BashCompletion {
  private static final String MARK = "    # The build writes a case for each command here.\n";
  private static final Set<String> PATH_LABELS =
      Set.of("PATH", "PATHSPEC", "FILE", "FOLDER", "INPUT", "OUTPUT", "REPO", "INCLUDE", "SOURCE");

  private BashCompletion() {}

  /** Writes the scripts. The arguments are the template and the folder for the results. */
  public static void main(String[] args) throws IOException {
    List<String> commands = new ArrayList<>(List.of("snaprepo"));
    commands.addAll(Commands.CURRENT);
    commands.addAll(Commands.OLD);
    String cases = commands.stream().map(BashCompletion::caseOf).collect(Collectors.joining());
    String script = Files.readString(Path.of(args[0])).replace(MARK, cases);
    Path folder = Files.createDirectories(Path.of(args[1]));
    // Bash loads a completion by the name of the typed command, so each name gets a copy.
    for (String name :
        Stream.concat(Stream.of("snaprepo", "git-snaprepo"), Commands.OLD.stream()).toList()) {
      Files.writeString(folder.resolve(name), script);
    }
  }

  private static String caseOf(String command) {
    CommandSpec spec = Commands.parserFor(List.of(command)).getCommandSpec();
    List<String> flags = new ArrayList<>();
    List<String> options = new ArrayList<>();
    for (OptionSpec option : spec.options()) {
      if (option.hidden()) {
        continue;
      }
      for (String name : option.names()) {
        if (option.arity().min() == 0) {
          flags.add(name);
        } else {
          options.add("[" + name + "]=" + takes(option));
        }
      }
    }
    List<String> arguments = new ArrayList<>();
    String further =
        command.equals("snaprepo") ? "'" + String.join(" ", Commands.CURRENT) + " help'" : "''";
    for (PositionalParamSpec argument : spec.positionalParameters()) {
      if (argument.isMultiValue()) {
        further = takes(argument);
      } else {
        arguments.add(takes(argument));
      }
    }
    return String.join(
        "\n      ",
        "    " + command + ")",
        "flags=(" + String.join(" ", flags) + ")",
        "options=(" + String.join(" ", options) + ")",
        "arguments=(" + String.join(" ", arguments) + ") further=" + further,
        ";;\n");
  }

  /**
   * Returns the words that complete an argument: PATH if it takes a path, and its fixed values.
   * Those are the parts without capitals in a label such as {@code N|auto}.
   */
  private static String takes(ArgSpec argument) {
    return Text.split(argument.paramLabel(), '|').stream()
        .filter(part -> PATH_LABELS.contains(part) || part.matches("[-+.a-z0-9]+"))
        .map(part -> PATH_LABELS.contains(part) ? "PATH" : part)
        .collect(Collectors.joining(" ", "'", "'"));
  }
}
