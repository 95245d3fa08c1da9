package snaprepo.cli;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.GitNames;
import snaprepo.core.Limits;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.plan.Dates;
import snaprepo.plan.TagNames;

/** Reads the values of options. A bad one is a usage error that names its option. */
final class Values {
  private static final Pattern SIZE =
      Pattern.compile("(?i)(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([kmgt])i?)?b?");

  private Values() {}

  static <T> T of(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (Failure e) {
      throw Failure.usage(option + ": " + e.message());
    }
  }

  static <T> @Nullable T optional(
      String option, @Nullable String text, Function<String, T> parser) {
    return text == null ? null : of(option, text, parser);
  }

  /** An empty path, as from an unset shell variable, would otherwise mean the current folder. */
  static Path path(Environment env, String what, String text) {
    if (text.isEmpty()) {
      throw Failure.usage(what + " is empty; name a path");
    }
    return env.path(text);
  }

  static String oneOf(String text, String... choices) {
    if (!List.of(choices).contains(text)) {
      throw new Failure("'" + text + "' is not one of " + String.join(", ", choices));
    }
    return text;
  }

  static long size(String text) {
    Matcher size = SIZE.matcher(text);
    if (!size.matches()) {
      throw new Failure("'" + text + "' is not a size; write it like 500M or 20G");
    }
    int power =
        size.group(2) == null ? 0 : 1 + "kmgt".indexOf(size.group(2).toLowerCase(Locale.ROOT));
    return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * power)));
  }

  /** The default is one for each processor. */
  static int threads(@Nullable String text) {
    if (text != null && !text.matches("[1-9]\\d{0,3}")) {
      throw Failure.usage("-j: '" + text + "' is not a number of threads; write 1 or more");
    }
    return text == null
        ? Runtime.getRuntime().availableProcessors()
        : Math.min(256, Integer.parseInt(text));
  }

  static Charset charset(String name) {
    try {
      // Python's name for it, which gittar's users know.
      return Charset.forName(name.equalsIgnoreCase("latin-1") ? "ISO-8859-1" : name);
    } catch (IllegalArgumentException e) {
      throw new Failure(
          "'"
              + name
              + "' is not a known encoding; write one like UTF-8, ISO-8859-1, CP866 or Shift_JIS",
          e);
    }
  }

  static String branch(String name) {
    String branch = name.replaceFirst("^refs/heads/", "");
    if (branch.equals(Constants.HEAD)) {
      throw new Failure("HEAD is not a branch; write the branch's own name");
    }
    return refName(branch);
  }

  static String refName(String name) {
    if (name.isEmpty()
        || name.startsWith("-")
        || Text.hasRawBytes(name)
        || !TagNames.escape(name).equals(name)) {
      throw new Failure(
          "git does not allow the name '"
              + name
              + "'; choose one without spaces, '..' or any of ~^:?*[\\");
    }
    return name;
  }

  /** A folder in a commit. */
  static TreePath folder(String text) {
    TreePath path = TreePath.normalize(Text.encode(text));
    if (path == null || path.names().stream().anyMatch(GitNames::isDotGit)) {
      throw new Failure(
          "'" + text + "' cannot be a folder in a commit; write a path without .. or .git");
    }
    Limits.checkPath("the folder", path);
    return path;
  }

  /** Checks a date that the job reads later, in its own zone. Bare digits are Unix seconds. */
  static String secondsOrDate(String text) {
    String date = text.matches("\\d+") ? "@" + text : text;
    Dates.parse(date, ZoneOffset.UTC);
    return date;
  }
}
