package snaprepo.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Defaults;

/**
 * How a branch was last imported. It stands in the repository's config, as in:
 *
 * <pre>
 * [snaprepo "main"]
 *   input = /home/me/releases
 *   tag = v{version}
 *   annotate = true
 * </pre>
 *
 * @param values the values by their keys. Apart from those below, a key is the long name of an
 *     option.
 */
public record ImportRecord(String branch, Map<String, List<String>> values) {
  public static final String INPUT = "input";

  /** The key for INCLUDE, which {@code --include} has left no better name. */
  public static final String INCLUDE = "include-folder";

  /** The key that says {@code mkrepo} if the import had the defaults of that command. */
  public static final String COMMAND = "command";

  public static final String MKREPO = "mkrepo";

  /** The key for {@code -b}. It is there only if that names another branch, as with --before. */
  public static final String BRANCH = "branch";

  /** The value of an option that has none of its own. */
  public static final String ON = "true";

  static final String SECTION = "snaprepo";

  /** Returns the key's last value, which is the one that counts. */
  public Optional<String> value(String key) {
    return values.getOrDefault(key, List.of()).stream().reduce((earlier, later) -> later);
  }

  public Defaults defaults() {
    return value(COMMAND).equals(Optional.of(MKREPO)) ? Defaults.MKREPO : Defaults.SNAPREPO;
  }

  /** Returns the command of the import, as the user types it. */
  public String command() {
    return defaults() == Defaults.MKREPO ? MKREPO : "snaprepo import";
  }

  /** Returns the name of the record's section, as {@code git config} takes it. */
  public String section() {
    return SECTION + "." + branch;
  }

  /**
   * Lists what this record has and a later run lacks, as the user would type it. Another value is
   * meant, and so is {@code --no-sign} in place of {@code --sign}.
   */
  List<String> lackedBy(Map<String, List<String>> run) {
    List<String> lacked = new ArrayList<>();
    values.forEach(
        (key, all) -> {
          String opposite = key.startsWith("no-") ? key.substring("no-".length()) : "no-" + key;
          // A graft is for one folder of older releases, and says nothing of any other folder.
          boolean isSpent = key.equals("before") && !hasInputOf(run);
          boolean isSpeltOut =
              key.equals(COMMAND)
                  && run.containsKey("gitignore")
                  && run.containsKey("gitattributes");
          if (!run.containsKey(key) && !run.containsKey(opposite) && !isSpent && !isSpeltOut) {
            all.stream()
                .filter(value -> !value.matches("(?i)false|no|off"))
                .forEach(value -> lacked.add(typed(key, value)));
          }
        });
    return lacked;
  }

  boolean hasInputOf(Map<String, List<String>> run) {
    return Objects.equals(values.get(INPUT), run.get(INPUT));
  }

  private static String typed(String key, String value) {
    if (key.equals(COMMAND)) {
      return "the defaults of mkrepo (--gitignore --gitattributes)";
    } else if (key.equals(INCLUDE)) {
      return "the INCLUDE folder " + ShellWords.command(value);
    }
    // The equals sign suits every option, even one whose value may be left out.
    return "--" + key + (value.equals(ON) ? "" : "=" + ShellWords.command(value));
  }
}
