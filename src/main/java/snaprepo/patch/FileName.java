package snaprepo.patch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.ZoneOffset;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.naming.Dates;

/**
 * A file as a patch names it, with all its leading folders.
 *
 * @param stamp what a header has after the name, which is mostly a date
 */
record FileName(String path, String stamp) {
  /** Matches a name in double quotes, with the escapes of C. */
  static final String QUOTED = "\"(?:[^\"\\\\]++|\\\\.)*+\"";

  private static final Pattern HEADER =
      Pattern.compile("(?s) *(" + QUOTED + "|[^\t]*(?=\t)|\\S*)\\s*([^\t]*).*");
  private static final Pattern ESCAPE = Pattern.compile("(?s)\\\\(?:([0-3][0-7]{2})|(.))");
  private static final long DAY = 24 * 3600;

  /** Reads a header after its "--- ". A name holds spaces only if it is quoted or a tab ends it. */
  static FileName inHeader(String text) {
    Matcher header = HEADER.matcher(text);
    return header.matches()
        ? new FileName(of(header.group(1).stripTrailing()).path, header.group(2))
        : of(text);
  }

  /** Takes a name that stands alone, and may be quoted. */
  static FileName of(String name) {
    if (!name.matches("(?s)" + QUOTED)) {
      return new FileName(name, "");
    }
    Matcher escapes = ESCAPE.matcher(name.substring(1, name.length() - 1));
    return new FileName(
        escapes.replaceAll(
            escape -> Matcher.quoteReplacement(unescape(escape.group(1), escape.group(2)))),
        "");
  }

  private static String unescape(@Nullable String octal, String letter) {
    if (octal != null) {
      return Character.toString(Integer.parseInt(octal, 8));
    }
    int control = "abtnvfr".indexOf(letter);
    return control < 0 ? letter : Character.toString(7 + control);
  }

  boolean isDevNull() {
    return path.equals("/dev/null");
  }

  /** Returns the header's date in seconds since 1970. One without a zone is taken for UTC. */
  OptionalLong time() {
    try {
      return stamp.isEmpty()
          ? OptionalLong.empty()
          : OptionalLong.of(Dates.parse(stamp, ZoneOffset.UTC).toEpochSecond());
    } catch (Failure isNoDate) {
      // West of Greenwich the start of 1970 falls into 1969, which is no date for a commit.
      return stamp.contains("1969") ? OptionalLong.of(0) : OptionalLong.empty();
    }
  }

  /** Returns whether the file may not be there: {@code diff -N} dates such a file to 1970. */
  boolean mayBeAbsent() {
    return stamp.equals("(nonexistent)")
        || (stamp.matches(".*19(69|70).*") && time().orElse(DAY) < DAY);
  }

  /** Returns how many folders stand before the file's own name. */
  int folders() {
    return path.split("/+", -1).length - 1;
  }

  /** Returns the path without that many folders, or null if no path within the tree is left. */
  @Nullable TreePath strip(int levels) {
    String[] parts = path.split("/+", levels + 1);
    TreePath rest =
        parts.length <= levels
                || parts[levels].startsWith("/")
                || path.replaceFirst("^(\\.\\.?/+)+", "").contains("/../")
            ? null
            : TreePath.normalize(parts[levels].getBytes(ISO_8859_1));
    return rest == null || rest.isRoot() ? null : rest;
  }

  /** Returns whether the name is absolute, or leads upwards anywhere. */
  boolean pointsOutside() {
    return strip(0) == null;
  }

  /** Returns the name for messages. */
  @Override
  public String toString() {
    return Text.decode(path.getBytes(ISO_8859_1));
  }
}
