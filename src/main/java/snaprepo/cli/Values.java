package snaprepo.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;
import snaprepo.naming.DateChoice;
import snaprepo.naming.Dates;
import snaprepo.naming.WrittenDate;
import snaprepo.tree.PathPattern;

/** Parsers for the values of options. */
final class Values {
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([kmgt])i?)?b?");

  private Values() {}

  /**
   * Parses a path. An empty one, as from an unset shell variable, is refused rather than taken for
   * the current folder.
   */
  static Path path(Environment env, String text) {
    if (text.isEmpty()) {
      throw Failure.usage("the path is empty; name a file or folder");
    }
    return env.path(text);
  }

  static List<PathPattern> globs(Setting patterns) {
    return patterns.all().stream().map(PathPattern::glob).toList();
  }

  static String oneOf(String text, String... choices) {
    if (!List.of(choices).contains(text)) {
      throw new Failure("'" + text + "' is not one of " + String.join(", ", choices));
    }
    return text;
  }

  /** Returns the one of these constants whose name in lower case is the text. */
  static <E extends Enum<E>> E constant(String text, List<E> choices) {
    List<String> names =
        choices.stream().map(choice -> choice.name().toLowerCase(Locale.ROOT)).toList();
    return choices.get(names.indexOf(oneOf(text, names.toArray(String[]::new))));
  }

  static long size(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new Failure("'" + text + "' is not a size", "write it like 500M or 20G");
    }
    int power =
        size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT));
    return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * power)));
  }

  static int threads(String text) {
    if (text.length() > 4
        || !text.chars().allMatch(Character::isDigit)
        || text.replace("0", "").isEmpty()) {
      throw new Failure("'" + text + "' is not a number of threads", "write 1 or more");
    }
    return Math.max(1, Math.min(256, Integer.parseInt(text)));
  }

  static Charset commitEncoding(String name) {
    Charset charset = charset(name);
    if (!charset.canEncode()
        || !Arrays.equals("a <\n".getBytes(charset), "a <\n".getBytes(US_ASCII))) {
      throw new Failure(
          "git cannot read a commit in " + name, "choose an encoding that extends ASCII");
    }
    return charset;
  }

  static Charset charset(String name) {
    try {
      // Gittar's users know ISO-8859-1 by Python's name.
      return Charset.forName(name.equalsIgnoreCase("latin-1") ? "ISO-8859-1" : name);
    } catch (IllegalArgumentException e) {
      throw new Failure(
          "'" + name + "' is not a known encoding",
          "write one like UTF-8, ISO-8859-1, CP866 or Shift_JIS",
          e);
    }
  }

  static String branch(String name) {
    String branch = name.replaceFirst("^refs/heads/", "");
    if (branch.equals(Constants.HEAD)) {
      throw new Failure("HEAD is not a branch", "write the branch's own name");
    }
    return RefNames.require(branch);
  }

  static DateChoice dateChoice(String text, boolean hasNames) {
    for (DateChoice.Rule rule : DateChoice.Rule.values()) {
      if (text.equals(rule.name().toLowerCase(Locale.ROOT))
          && (hasNames || rule == DateChoice.Rule.NOW || rule == DateChoice.Rule.NEWEST)) {
        return rule;
      }
    }
    return Dates.parse(text);
  }

  /** Parses a date, of which bare digits are Unix seconds. */
  static WrittenDate secondsOrDate(String text) {
    return Dates.parse(text.matches("\\d+") ? "@" + text : text);
  }
}
