package snaprepo.changelog;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.naming.VersionOrder;

/** Compares the versions in headings with each other, and with those in the names of releases. */
final class Versions {
  private static final Pattern NEEDLESS =
      Pattern.compile(
          "^[vr](?=\\d)|[-._](?:stable|final|release|ga)$|[-._~ (]+(?=[a-z])|(?<=[a-z])[-._~ ]");

  /**
   * An ending that tells how a release was packed. Only known words count, since an unknown one may
   * mean a pre-release, as in 1.0-canary.
   */
  private static final Pattern PACKING =
      Pattern.compile(
          "(?i)(?:[-._+~](?:trial|(?:dfsg|ds|repack|debian|nmu)(?:\\.?\\d+)?|orig|src|sources?|bin"
              + "|binary|dist|all|full|lite|docs?|javadoc|jre|android|incubating|linux|unix|macos"
              + "|win(?:32|64|dows)?|x64|x86(?:_64)?|amd64|arm64|noarch)){1,5}$");

  private static final Pattern NUMBERS = Pattern.compile("\\d++(?:\\.\\d++)*+");

  private Versions() {}

  /** Spells a version so that 1.0-rc1, 1.0~RC1, 1_0_rc1 and "1.0 rc 1" are equal. */
  static String comparable(String version) {
    return NEEDLESS.matcher(version.toLowerCase(Locale.ROOT)).replaceAll("").replace('_', '.');
  }

  /** Spells a release's version without what its heading may leave out: 2.5 for 2.5.0-src. */
  static String essential(String version) {
    return withoutZeros(comparable(PACKING.matcher(version).replaceFirst("")));
  }

  /** Drops the zeros after a comparable version's second number: 2.5.0rc1 becomes 2.5rc1. */
  static String withoutZeros(String version) {
    int end = 0;
    while (end < version.length()
        && (version.charAt(end) == '.' || Character.isDigit(version.charAt(end)))) {
      end++;
    }
    int cut = end;
    while (version.startsWith(".0", cut - 2) && version.indexOf('.') < cut - 2) {
      cut -= 2;
    }
    return cut == end ? version : version.substring(0, cut).concat(version.substring(end));
  }

  /** Returns what all spellings of a comparable version share: 2.5 for 2.5.0rc1. */
  static String numbers(String version) {
    Matcher numbers = NUMBERS.matcher(version);
    return numbers.lookingAt() ? withoutZeros(numbers.group()) : "";
  }

  /** Returns whether two versions could be of one project: their first numbers are neighbours. */
  static boolean areNear(String one, String other) {
    return Math.abs(major(one) - major(other)) <= 1;
  }

  /** Returns whether a version is that of a release or of one of its pre-releases. */
  static boolean isPartOf(String version, String release) {
    return version.equals(release)
        || (VersionOrder.haveSameNumbers(version, release)
            && NUMBERS.matcher(release).matches()
            && VersionOrder.compare(version, release) < 0);
  }

  /** Returns whether a version could come right after another, as 1.3 and 2.0 do after 1.2.5. */
  static boolean follows(String version, String older) {
    String[] newer = numbers(version).split("\\.", -1);
    String[] before = numbers(older).split("\\.", -1);
    if (before[0].isEmpty()) {
      return false;
    }
    boolean isRaised = false;
    for (int i = 0; i < newer.length; i++) {
      double from = i < before.length && !isRaised ? Double.parseDouble(before[i]) : 0;
      double step = Double.parseDouble(newer[i]) - from;
      if (step != 0 && (step != 1 || isRaised)) {
        return false;
      }
      isRaised |= step == 1;
    }
    return isRaised || before.length <= newer.length;
  }

  private static double major(String version) {
    String first = numbers(version).split("\\.", -1)[0];
    return first.isEmpty() ? Double.NaN : Double.parseDouble(first);
  }
}
