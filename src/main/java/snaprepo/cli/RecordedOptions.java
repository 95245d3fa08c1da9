package snaprepo.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.jgit.util.StringUtils;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Defaults;
import snaprepo.series.ImportRecord;
import snaprepo.series.ImportRecords;
import snaprepo.series.SeriesOptions;

/**
 * Turns the command line of an import into its {@link ImportRecord}, and back.
 *
 * <p>Both directions go by picocli's model, so a new option is recorded without a word here. Its
 * value counts as a path on disk if its label is FILE.
 */
final class RecordedOptions {
  /** The options that say where and whether one run writes, and do not shape what it writes. */
  private static final Set<String> FOR_ONE_RUN = Set.of("--dry-run", "--append", "--bare");

  private static final String PATH_LABEL = "FILE";

  private final ImportRecord record;
  private final Path repository;
  private final Path top;
  private final Environment env;

  RecordedOptions(ImportRecords.Found found, Environment env) {
    this.record = found.record();
    this.repository = found.repository();
    this.top = found.top();
    this.env = env;
  }

  /** Lists the options of a command that shape the history, by their keys in a record. */
  static Map<String, OptionSpec> shaping(SeriesCommand command) {
    Map<String, OptionSpec> options = new LinkedHashMap<>();
    for (OptionSpec option : command.own.spec.options()) {
      if (!command.isGeneral(option) && !FOR_ONE_RUN.contains(option.longestName())) {
        options.put(option.longestName().substring("--".length()), option);
      }
    }
    return options;
  }

  /** Returns the values to record for a command that has been parsed into these options. */
  static Map<String, List<String>> of(
      SeriesCommand command, SeriesOptions series, Environment env) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    if (series.history().defaults() == Defaults.MKREPO) {
      values.put(ImportRecord.COMMAND, List.of(ImportRecord.MKREPO));
    }
    values.put(ImportRecord.INPUT, List.of(absolute(series.input().folder())));
    if (series.include() != null) {
      values.put(ImportRecord.INCLUDE, List.of(absolute(series.include())));
    }
    shaping(command)
        .forEach(
            (key, option) -> {
              if (Boolean.TRUE.equals(option.getValue())) {
                values.put(key, List.of(ImportRecord.ON));
              } else if (option.arity().max() > 0 && !option.originalStringValues().isEmpty()) {
                values.put(
                    key,
                    option.originalStringValues().stream()
                        .map(text -> stored(option, text, env))
                        .toList());
              }
            });
    values.computeIfPresent(
        ImportRecord.BRANCH, (key, all) -> List.of(Values.branch(all.get(all.size() - 1))));
    return values;
  }

  private static String stored(OptionSpec option, String text, Environment env) {
    if (option.paramLabel().equals(PATH_LABEL)) {
      return absolute(env.path(text));
    } else if (option.arity().min() > 0) {
      return text;
    }
    // This is a path that may be left out, and must not be mistaken for "on" or "off".
    if (text.isEmpty()) {
      return ImportRecord.ON;
    }
    return text.matches("true|false") ? "./" + text : text;
  }

  /** Makes a path absolute. It keeps its links, so that one such as "current" may be moved on. */
  private static String absolute(Path path) {
    try {
      Path plain = path.toAbsolutePath().normalize();
      Path real = DiskPaths.real(path);
      return DiskPaths.text(real.equals(DiskPaths.real(plain)) ? plain : real);
    } catch (IOException e) {
      throw Failure.reading(path, e);
    }
  }

  /**
   * Runs a command with the recorded options and arguments.
   *
   * @param command a command that has not parsed anything yet
   * @param runOptions the options of this run, such as {@code --json}
   * @param shown how the command line that is printed starts
   */
  int run(SeriesCommand command, List<String> runOptions, String shown, Invocation call) {
    CommandLine parser = Commands.parserOf(command.model());
    List<String> words = options(command);
    words.add(
        path(ImportRecord.INPUT, record.value(ImportRecord.INPUT).orElse(""), Files::isDirectory));
    words.add(typed(repository));
    record
        .value(ImportRecord.INCLUDE)
        .ifPresent(folder -> words.add(path(ImportRecord.INCLUDE, folder, Files::isDirectory)));
    call.console().note(shown + " " + ShellWords.command(words));
    words.addAll(0, runOptions);
    try {
      parser.parseArgs(words.toArray(String[]::new));
      return command.run(call);
    } catch (CommandLine.ParameterException e) {
      throw unusable(UsageErrors.explain(e));
    } catch (Failure e) {
      throw e.isUsage() ? unusable(e.message()) : e;
    }
  }

  private List<String> options(SeriesCommand command) {
    Map<String, OptionSpec> known = shaping(command);
    List<String> words = new ArrayList<>();
    if (record.value(ImportRecord.COMMAND).isPresent() && record.defaults() != Defaults.MKREPO) {
      throw unusable(ImportRecord.COMMAND + " can only be " + ImportRecord.MKREPO);
    }
    if (record.value(ImportRecord.BRANCH).isEmpty()) {
      words.addAll(List.of("-b", record.branch()));
    }
    for (Map.Entry<String, List<String>> entry : record.values().entrySet()) {
      String key = entry.getKey();
      OptionSpec option = known.get(key);
      if (option == null) {
        if (!List.of(ImportRecord.INPUT, ImportRecord.INCLUDE, ImportRecord.COMMAND)
            .contains(key)) {
          throw unusable(
              "'"
                  + key
                  + "' is no option that a record can have"
                  + UsageErrors.suggestion(key, known.keySet()));
        }
      } else if (option.arity().min() > 0) {
        entry.getValue().stream()
            .filter(value -> !canDoWithout(command, key, value))
            .forEach(value -> words.addAll(withValue(key, option, value)));
      } else {
        words.addAll(withoutValue(option, record.value(key).orElseThrow()));
      }
    }
    return words;
  }

  /** Verify compares no messages, and itself advises to move their changelog out of INPUT. */
  private boolean canDoWithout(SeriesCommand command, String key, String value) {
    return command instanceof VerifyCommand
        && key.equals("changelog-from")
        && !Os.isFile(resolve(value));
  }

  private Path resolve(String recorded) {
    return top.resolve(DiskPaths.of(env.expandHome(recorded)));
  }

  private List<String> withValue(String key, OptionSpec option, String value) {
    String text = option.paramLabel().equals(PATH_LABEL) ? path(key, value, Os::isFile) : value;
    return text.startsWith("-")
        ? List.of(option.longestName() + "=" + text)
        : List.of(option.shortestName(), text);
  }

  /** Writes an option that needs no value. Its key is on or off as any other in git's config. */
  private List<String> withoutValue(OptionSpec option, String value) {
    Boolean isOn = value.isEmpty() ? Boolean.FALSE : StringUtils.toBooleanOrNull(value);
    if (isOn != null) {
      return isOn ? List.of(option.longestName()) : List.of();
    } else if (option.arity().max() == 0) {
      throw unusable(option.longestName() + " is '" + value + "', and neither true nor false");
    }
    return List.of(option.longestName() + "=" + value);
  }

  /** Checks a recorded path. One that the user has made relative starts at the repository. */
  private String path(String key, String value, Predicate<Path> isThere) {
    if (value.isEmpty()) {
      throw unusable("it has no " + key);
    }
    Path path = resolve(value);
    if (!isThere.test(path)) {
      throw new Failure(
          String.format(
              "the last import into %s read %s, which is no longer there",
              record.branch(), DiskPaths.text(path)),
          ImportRecords.RENEW
              + ", or correct the path with "
              + ShellWords.command(
                  "git", "-C", typed(repository), "config", record.section() + "." + key)
              + " PATH");
    }
    return typed(path);
  }

  /** Writes a path as the user would: from the current folder, if it lies in that. */
  private String typed(Path path) {
    Path here = env.folder().toAbsolutePath();
    String text =
        DiskPaths.text(
            path.startsWith(here) && !here.equals(here.getRoot()) ? here.relativize(path) : path);
    return text.startsWith("-") ? "./" + text : text;
  }

  private Failure unusable(String problem) {
    return new Failure(
        "the record " + record.section() + " in the repository's config cannot be used: " + problem,
        "correct it with "
            + ShellWords.command("git", "-C", typed(repository), "config", "--edit"));
  }
}
