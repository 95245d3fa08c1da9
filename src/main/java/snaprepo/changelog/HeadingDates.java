package snaprepo.changelog;

import java.util.Collection;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.naming.Dates;
import snaprepo.naming.Months;
import snaprepo.naming.WrittenDate;

/** Finds dates in headings, and reads those that can mean only one day. */
final class HeadingDates {
  private static final String MONTH = "(?:" + Months.SHORT + ")[a-z]*";
  private static final String DAY = "\\d\\d?(?:st|nd|rd|th)?";
  private static final String YEAR = "(?:19|20)\\d\\d";
  private static final String TIME =
      "\\d\\d:\\d\\d(?::\\d\\d)?(?: ?(?:[-+]\\d\\d:?\\d\\d|" + Dates.ZONE_NAMES + "))?";

  /** Matches what looks like a date in lower-case text, even if it is too vague to be read. */
  static final Pattern DATE =
      Pattern.compile(
          "(?<![\\w.])(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[,.]? )?(?:(?<whole>(?:"
              + String.join(
                  "|",
                  YEAR + "[-/.](?:\\d\\d?|" + MONTH + ")[-/.]\\d\\d?",
                  "\\d\\d?[-/.]\\d\\d?[-/.]" + YEAR,
                  DAY + "(?: of)?[-/. ]{0,2}" + MONTH + "[-/., ]{0,2}" + YEAR,
                  MONTH
                      + "[-. ]{1,2}"
                      + DAY
                      + "(?:[-, ]{1,2}| "
                      + TIME
                      + "(?: [a-z]{3,5})? )"
                      + YEAR,
                  YEAR + " " + MONTH + " " + DAY)
              + ")(?:[ t]"
              + TIME
              + ")?)|"
              + String.join(
                  "|",
                  "\\d\\d?[-/](?:\\d\\d?|" + MONTH + ")[-/]\\d\\d",
                  "(?:" + DAY + " )?" + MONTH + ",? (?:" + YEAR + "|\\d\\d)")
              + ")(?!\\w|\\.\\d)");

  private static final Pattern YEAR_LAST = Pattern.compile("(\\d\\d?)[-/.](\\d\\d?)[-/.](\\d{4})");

  /** A zone's name that {@link Dates} does not know. The day is right without it. */
  private static final Pattern UNKNOWN_ZONE =
      Pattern.compile("(?<=:\\d\\d) (?!(?:" + Dates.ZONE_NAMES + ") )[a-z]+(?= \\d{4})");

  private HeadingDates() {}

  /** Returns the first date in a line as it is written, or nothing. */
  static String first(String line) {
    Matcher date = DATE.matcher(Heading.words(line));
    return date.find() ? date.group() : "";
  }

  /** Returns whether a line holds a date and no other word. */
  static boolean standsAlone(String line) {
    if (line.length() > Heading.LONGEST) {
      return false;
    }
    Matcher date = DATE.matcher(Heading.words(line));
    return date.find() && date.replaceFirst("").chars().noneMatch(Character::isLetterOrDigit);
  }

  /** Reads the first date in a line. The headings nearby settle whether day or month is first. */
  static Optional<WrittenDate> read(String line, Collection<Heading> headings) {
    Matcher date = DATE.matcher(line);
    if (!date.find() || date.group("whole") == null) {
      return Optional.empty();
    }
    boolean dayFirst = false;
    boolean monthFirst = false;
    for (Heading heading : headings) {
      Matcher other = YEAR_LAST.matcher(heading.date());
      if (other.find()) {
        dayFirst |= Integer.parseInt(other.group(1)) > 12;
        monthFirst |= Integer.parseInt(other.group(2)) > 12;
      }
    }
    String text = UNKNOWN_ZONE.matcher(date.group("whole")).replaceFirst("");
    if (dayFirst != monthFirst) {
      text = YEAR_LAST.matcher(text).replaceFirst(dayFirst ? "$3-$2-$1" : "$3-$1-$2");
    } else {
      // Dates takes dots to mean that the day is first, which not every changelog means by them.
      text = YEAR_LAST.matcher(text).replaceFirst("$1/$2/$3");
    }
    try {
      return Optional.of(Dates.parse(text));
    } catch (Failure ambiguousOrImpossible) {
      return Optional.empty();
    }
  }
}
