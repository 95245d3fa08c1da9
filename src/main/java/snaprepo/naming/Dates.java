package snaprepo.naming;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;

/**
 * Parses and formats dates, as git writes them and as people type them. A text that could mean two
 * dates is refused.
 */
public final class Dates {
  private static final int LONGEST = 100;

  private static final String OFFSET = "[-+]\\d\\d?(?::?\\d\\d)?";
  private static final Pattern SECONDS =
      Pattern.compile("(?:@(\\d{1,12})|(\\d{9,10}|\\d{1,7}(?= )))(?: (" + OFFSET + "))?");
  private static final Pattern COMPACT =
      Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)(?:t(\\d\\d)(\\d\\d)(\\d\\d)?)?(?![\\d.])");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:^|t| at | )(\\d\\d?)(?::(\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)?|(?= ?[ap]\\.?m\\b))(?:"
              + " ?([ap])\\.?m\\b\\.?)?");
  private static final Pattern ZONE =
      Pattern.compile(
          "(?:(?:^| )(?:utc|gmt)?|(?<=\0))("
              + OFFSET
              + ")(?: \\([a-z ]+\\))?(?= |$)|(?:(?<= |\0))([a-z]{1,4})(?= |$)");
  private static final Pattern WEEKDAY =
      Pattern.compile("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
  private static final Pattern NUMERIC =
      Pattern.compile("(\\d{1,4})([-/.]) ?(\\d\\d?)\\2 ?(\\d{1,4})\\.?");
  private static final Pattern YEAR_AND_MONTH =
      Pattern.compile("(\\d{4})(?:[-/.](\\d\\d?))?|(\\d\\d?)[-/.](\\d{4})");
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String MONTH = "(?<month>[a-z]{3,9})";
  private static final String YEAR = "(?<year>\\d{4})";
  private static final List<Pattern> WORDED =
      Stream.of(
              List.of(DAY + "(?: of)?", MONTH, YEAR),
              List.of(MONTH, DAY, YEAR),
              List.of(YEAR, MONTH, DAY),
              List.of(MONTH + "(?<day>)", YEAR),
              List.of(YEAR, MONTH + "(?<day>)"))
          .map(
              parts ->
                  Pattern.compile(
                      String.join("(?:[-/., ]+|(?<=\\d)(?=\\D)|(?<=\\D)(?=\\d))", parts)))
          .toList();

  /** The offsets of the common zone names, with the meaning that git gives them. */
  private static final Map<String, Integer> ZONE_HOURS =
      Map.ofEntries(
          Map.entry("z", 0),
          Map.entry("ut", 0),
          Map.entry("utc", 0),
          Map.entry("gmt", 0),
          Map.entry("wet", 0),
          Map.entry("west", 1),
          Map.entry("bst", 1),
          Map.entry("cet", 1),
          Map.entry("cest", 2),
          Map.entry("eet", 2),
          Map.entry("eest", 3),
          Map.entry("jst", 9),
          Map.entry("est", -5),
          Map.entry("edt", -4),
          Map.entry("cst", -6),
          Map.entry("cdt", -5),
          Map.entry("mst", -7),
          Map.entry("mdt", -6),
          Map.entry("pst", -8),
          Map.entry("pdt", -7));

  /** The names of zones that are understood, as alternatives of a pattern in lower case. */
  public static final String ZONE_NAMES =
      String.join("|", ZONE_HOURS.keySet().stream().sorted(Comparator.reverseOrder()).toList());

  private final String original;

  /** The part of the text that is not parsed yet. A NUL stands where the time of day was. */
  private String rest;

  private Dates(String original) {
    this.original = original;
    // The special spaces and dashes that word processors put in are turned into plain ones.
    this.rest =
        Text.trim(original)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\s\\h]+", " ")
            .replaceAll("[\\u2010-\\u2015\\u2212]", "-");
  }

  /** Parses a date. The zone is used if the text names none. */
  public static OffsetDateTime parse(String text, ZoneId zone) {
    return read(text).in(zone);
  }

  /** Parses a date as the user wrote it. If it names no zone, the caller supplies one later. */
  public static WrittenDate parse(String text) {
    WrittenDate date = read(text);
    date.in(ZoneOffset.UTC);
    return date;
  }

  private static WrittenDate read(String text) {
    try {
      return new Dates(text.length() > LONGEST ? text.substring(0, LONGEST) + "..." : text).read();
    } catch (DateTimeException e) {
      throw new Failure("the date '" + text + "' does not exist", "correct it", e);
    }
  }

  /** Writes a date in the form {@code 2001-02-03 04:05:06 -0500}. */
  public static String format(OffsetDateTime date) {
    return DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss xx", Locale.ROOT).format(date);
  }

  /** Parses an offset such as {@code +0130}, {@code -05:00} or {@code +1}. */
  public static ZoneOffset parseOffset(String text) {
    if (!text.matches(OFFSET)) {
      throw new Failure("'" + text + "' is not a time zone", "write it like +0130 or -0500");
    }
    String digits = text.substring(1).replace(":", "");
    int number =
        Integer.parseInt(digits)
            * (digits.length() <= 2 ? 100 : 1)
            * (text.startsWith("-") ? -1 : 1);
    try {
      return ZoneOffset.ofHoursMinutes(number / 100, number % 100);
    } catch (DateTimeException e) {
      throw new Failure("there is no time zone " + text, "write it like +0130 or -0500", e);
    }
  }

  private WrittenDate read() {
    Matcher seconds = SECONDS.matcher(rest);
    if (seconds.matches()) {
      long number = Long.parseLong(requireNonNullElse(seconds.group(1), seconds.group(2)));
      return new WrittenDate(
          LocalDateTime.ofEpochSecond(number, 0, ZoneOffset.UTC),
          true,
          seconds.group(3) == null ? null : parseOffset(seconds.group(3)));
    }
    rest = COMPACT.matcher(rest).replaceFirst(Dates::withSeparators);
    rest = WEEKDAY.matcher(rest).replaceFirst("");
    LocalTime time = takeTime();
    ZoneOffset zone = takeZone();
    rest = rest.replace('\0', ' ').replaceAll("^[ ,]+|[ ,]+$", "");
    return new WrittenDate(day().atTime(time), false, zone);
  }

  /** Returns the replacement that turns 20010203t0405 into 2001-02-03 04:05:00. */
  private static String withSeparators(MatchResult compact) {
    if (compact.group(4) == null) {
      return "$1-$2-$3";
    }
    return "$1-$2-$3 $4:$5:" + requireNonNullElse(compact.group(6), "00");
  }

  private LocalTime takeTime() {
    Matcher time = TIME.matcher(rest);
    if (!time.find()) {
      return LocalTime.MIDNIGHT;
    }
    rest = rest.substring(0, time.start()) + "\0" + rest.substring(time.end());
    int hour = Integer.parseInt(time.group(1));
    if (time.group(4) != null) {
      if (hour < 1 || hour > 12) {
        throw notADate();
      }
      hour = hour % 12 + (time.group(4).equals("p") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        Integer.parseInt(requireNonNullElse(time.group(2), "0")),
        Integer.parseInt(requireNonNullElse(time.group(3), "0")));
  }

  private @Nullable ZoneOffset takeZone() {
    for (Matcher zone = ZONE.matcher(rest); zone.find(); ) {
      Integer hours = zone.group(2) == null ? null : ZONE_HOURS.get(zone.group(2));
      if (zone.group(1) != null || hours != null) {
        rest = rest.substring(0, zone.start()) + " " + rest.substring(zone.end());
        return hours != null ? ZoneOffset.ofHours(hours) : parseOffset(zone.group(1));
      }
    }
    return null;
  }

  private LocalDate day() {
    Matcher numeric = NUMERIC.matcher(rest);
    if (numeric.matches()) {
      return numericDay(numeric);
    }
    Matcher rough = YEAR_AND_MONTH.matcher(rest);
    if (rough.matches()) {
      String month = requireNonNullElse(rough.group(2), requireNonNullElse(rough.group(3), "1"));
      return LocalDate.of(
          Integer.parseInt(requireNonNullElse(rough.group(1), rough.group(4))),
          Integer.parseInt(month),
          1);
    }
    for (Pattern pattern : WORDED) {
      Matcher worded = pattern.matcher(rest);
      Month month = worded.matches() ? Months.startingWith(worded.group("month")) : null;
      if (month != null) {
        String day = worded.group("day");
        return LocalDate.of(
            Integer.parseInt(worded.group("year")),
            month,
            day.isEmpty() ? 1 : Integer.parseInt(day));
      }
    }
    throw notADate();
  }

  private LocalDate numericDay(Matcher date) {
    int first = Integer.parseInt(date.group(1));
    int second = Integer.parseInt(date.group(3));
    int third = Integer.parseInt(date.group(4));
    if (date.group(1).length() == 4) {
      return LocalDate.of(first, second, third);
    } else if (date.group(4).length() != 4) {
      throw new Failure(
          "the date '" + original + "' is ambiguous without a four-digit year",
          "write it like 2001-02-03");
    } else if (date.group(2).equals(".") || first > 12 || first == second) {
      return LocalDate.of(third, second, first);
    } else if (second > 12) {
      return LocalDate.of(third, first, second);
    }
    throw new Failure(
        "the date '" + original + "' is ambiguous, as day or month could come first",
        "write "
            + LocalDate.of(third, second, first)
            + " or "
            + LocalDate.of(third, first, second));
  }

  private Failure notADate() {
    return new Failure(
        "'" + original + "' is not a date",
        "write it like 2001-02-03 or 2001-02-03 14:30:00 +0100");
  }
}
