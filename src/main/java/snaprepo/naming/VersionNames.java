package snaprepo.naming;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.source.Archives;

/** The parts of a release's name: what stands before the version, the version, and its kind. */
public final class VersionNames {
  private static final Pattern DOTTED = Pattern.compile("(?:^|[-_ ])[vV]?(?=\\d+\\.\\d)");
  private static final Pattern SEPARATE =
      Pattern.compile("(?:^|[-_ ])[vV]?(?=\\d++(?![a-zA-Z]+[-_ ]\\d))");
  private static final Pattern ANY = Pattern.compile("(?=\\d)");

  /**
   * Matches a version that is glued to the project's name, as in perl5.004_05 and tool1_2_3. Three
   * numbers of their own are a version already, as in bzip2_1_0_8, and 32, 64 and 86 belong to a
   * name.
   */
  private static final Pattern GLUED =
      Pattern.compile(
          "(?<![-_"
              + " \\d])(?:\\d+\\.\\d|(?!32|64|86)\\d\\d?(?:_\\d{1,3}(?:_\\d++)?+|-\\d{1,3}-\\d++)(?![-_]?\\d))");

  /** Matches an ending that tells one download of a release from another. */
  private static final Pattern KIND =
      Pattern.compile(
          "(?i)(?<=.)[-_.](?:orig|src|sources?|bin|docs?|javadoc|(?:test-)?sources|tests|linux|win(?:32|64|dows)?|macos)$");

  private static final Pattern PATCH_LEVEL = Pattern.compile("\\p{L}+(\\d)(\\d+[a-z]?)-0*(\\d+)");

  private VersionNames() {}

  /** Returns the version of a patch that is named as those of bash are: 4.4.1 for bash44-001. */
  public static Optional<String> ofPatchLevel(String name) {
    Matcher level = PATCH_LEVEL.matcher(name);
    return level.matches() ? Optional.of(level.replaceFirst("$1.$2.$3")) : Optional.empty();
  }

  /** Returns the name of the release that an archive of this file name holds. */
  public static String nameOfFile(String file) {
    return Archives.withoutEnding(file);
  }

  public static boolean hasNumber(String name) {
    return ANY.matcher(name).find();
  }

  /** Returns whether the name holds a version such as 1.2, and not just any number. */
  public static boolean isDotted(String name) {
    return DOTTED.matcher(name).find();
  }

  /**
   * Returns the version in a name: "1.2" for {@code foo-1.2}, {@code v1.2} and {@code
   * foo_1.2.orig}. A name without one is its own version.
   */
  public static String version(String name) {
    return from(name, versionStart(name));
  }

  /** Returns the name from that position on, without Debian's {@code .orig}. */
  public static String from(String name, int start) {
    int end = name.endsWith(".orig") ? name.length() - ".orig".length() : name.length();
    return name.substring(start, end > start ? end : name.length());
  }

  /** Returns the part of a name that stands before the version. */
  public static String stem(String name) {
    return name.substring(0, versionStart(name));
  }

  /**
   * Returns the name without an ending that tells the kind of download, such as {@code -src} or
   * {@code -javadoc}.
   */
  public static String withoutKind(String name) {
    return KIND.matcher(name).replaceFirst("");
  }

  public static int versionStart(String name) {
    int start = likeliestNumber(name);
    Matcher glued = GLUED.matcher(name);
    if (!isDotted(name)
        && glued.find()
        && glued.start() < start
        && (glued.group().contains(".") || glued.end() > start)) {
      return glued.start();
    }
    return NameDates.startOfDateAt(name, start);
  }

  /** Finds a dotted number after a separator, else any number after one, else any number at all. */
  public static int likeliestNumber(String name) {
    for (Pattern start : List.of(DOTTED, SEPARATE, ANY)) {
      Matcher found = start.matcher(name);
      if (found.find()) {
        return found.end();
      }
    }
    return 0;
  }
}
