package snaprepo.naming;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/**
 * The dates in the names of one series. They are read together, since one name such as 12-28-2018
 * shows for all whether the day or the month comes first.
 */
public final class NameDates {
  private static final String START = "(?<!\\d)(?<!\\d\\.)";
  private static final String GAP = "[-_., ]{0,2}";
  private static final String YEAR = "(?<year>19[7-9]\\d|20[0-5]\\d)";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String WORD = "(?:(?<![a-z])|(?-i:(?<=[a-z])(?=[A-Z])))";
  private static final String WEEKDAY =
      "(?:" + WORD + "(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?" + GAP + ")?";
  private static final String MONTH = WORD + "(?<month>" + Months.ENGLISH + ")(?![a-z])";
  private static final String CLOCK =
      "(?<hour>[01]\\d|2[0-3]|\\d(?=:|[-_.\\d]{3,6}"
          + " ?[ap]m))[-_.:h]?(?<minute>[0-5]\\d)(?:[-_.:m]?(?<second>[0-5]\\d))?(?!\\d)(?:"
          + " ?(?<half>[ap])m(?![a-z]))?(?: ?(?<zone>\\+(?:0\\d|1[0-4]):?[0-5]\\d|(?<="
          + " )-(?:0\\d|1[0-2]):?[0-5]\\d)(?!\\d))?";
  private static final String TIME =
      "(?:(?:[-_., T]{1,2}|[-_ ]at[-_ ])(?:"
          + CLOCK
          + "|(?<full>\\d\\d?) ?(?<noon>[ap])m(?![a-z])))?";

  private static final Pattern DOTTED_NUMBERS = Pattern.compile("\\d\\.\\d");
  private static final Pattern AFTERNOON = Pattern.compile("(?i)\\d ?pm(?![a-z])");

  /** The ways in which a name may spell a date, in the order in which they are tried. */
  private enum Form {
    YEAR_FIRST(
        WEEKDAY + START + YEAR + "([-_. ])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)(?!\\d)" + TIME),
    PACKED("(?<!\\d)" + YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)(?!\\d)" + TIME),
    PACKED_WITH_TIME("(?<!\\d)" + YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)" + CLOCK),
    CTIME(
        WEEKDAY
            + MONTH
            + GAP
            + DAY
            + "[-_ ]"
            + CLOCK
            + "(?:[-_ ][a-z]{3,4})?[-_ ]"
            + YEAR
            + "(?!\\d)"),
    YEAR_MONTH_DAY(WEEKDAY + START + YEAR + GAP + MONTH + GAP + DAY + "(?!\\d)" + TIME),
    MONTH_DAY_YEAR(WEEKDAY + MONTH + GAP + DAY + GAP + YEAR + "(?!\\d)" + TIME),
    DAY_MONTH_YEAR(
        WEEKDAY + START + DAY + "(?: of)?" + GAP + MONTH + GAP + YEAR + "(?!\\d)" + TIME),
    /** This form has the year last, and its day and month may be the other way round. */
    YEAR_LAST(
        WEEKDAY
            + START
            + "(?<!(?<![a-z])v)(?<day>\\d\\d|\\d(?=\\D))([-_. ]?)(?<month>\\d\\d|\\d(?=\\D))\\2"
            + YEAR
            + "(?!\\d)"
            + TIME),
    UNIX(START + "(?<unix>1\\d{9})(?!\\d)"),
    NUMBERED_MONTH_YEAR(START + "(?<!\\d[-_])(?<month>0[1-9]|1[0-2])[-_]" + YEAR + "(?![-_.]?\\d)"),
    MONTH_YEAR(MONTH + GAP + YEAR + "(?!\\d)"),
    YEAR_MONTH(START + YEAR + GAP + MONTH),
    ROUGH(START + YEAR + "(?:[-_.](?<month>0[1-9]|1[0-2]))?(?!\\d)");

    private final Pattern pattern;

    /** The names of the pattern's groups, since asking for one that it lacks would throw. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final Set<String> groups;

    Form(String pattern) {
      this.groups =
          Pattern.compile("\\(\\?<(\\w+)>")
              .matcher(pattern)
              .results()
              .map(group -> group.group(1))
              .collect(Collectors.toUnmodifiableSet());
      this.pattern = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
    }
  }

  /** One way to read a name's date, and where in the name it stands. */
  private record Reading(Form form, int start, int end, WrittenDate date, boolean isMonthFirst) {}

  /**
   * The readings of each name: none without a date, one if its date is certain, and else two, of
   * which the first has the day first.
   */
  private final Map<String, List<Reading>> readings = new LinkedHashMap<>();

  private final boolean sortAsTheyAre;

  public NameDates(Collection<String> names) {
    names.stream().sorted().forEach(name -> readings.put(name, read(name)));
    // Among names with plain versions such as 1.3, the name 1.2.2019 is a version too.
    boolean versions =
        names.stream().anyMatch(name -> of(name).isEmpty() && DOTTED_NUMBERS.matcher(name).find());
    Set<Boolean> monthFirst = new HashSet<>();
    readings.forEach(
        (name, found) -> {
          if (found.size() == 1 && found.get(0).form == Form.YEAR_LAST) {
            monthFirst.add(found.get(0).isMonthFirst);
          }
        });
    readings.replaceAll((name, found) -> settle(name, found, versions, monthFirst));
    Set<Form> forms = EnumSet.noneOf(Form.class);
    readings.values().forEach(found -> found.forEach(reading -> forms.add(reading.form)));
    forms.remove(Form.ROUGH);
    sortAsTheyAre =
        forms.size() <= 1
            && EnumSet.of(Form.YEAR_FIRST, Form.PACKED, Form.UNIX).containsAll(forms)
            && names.stream().noneMatch(name -> AFTERNOON.matcher(name).find());
  }

  private static List<Reading> settle(
      String name, List<Reading> found, boolean versions, Set<Boolean> monthFirst) {
    if (found.isEmpty() || found.get(0).form != Form.YEAR_LAST) {
      return found;
    }
    boolean dotted = name.substring(found.get(0).start, found.get(0).end).matches("\\D*\\d+\\..*");
    if (dotted && versions) {
      return List.of();
    } else if (found.size() == 1 || found.get(0).date.equals(found.get(1).date)) {
      return found.subList(0, 1);
    } else if (monthFirst.size() == 1) {
      return List.of(found.get(monthFirst.contains(true) ? 1 : 0));
    }
    return dotted && monthFirst.isEmpty() ? found.subList(0, 1) : found;
  }

  private static List<Reading> read(String name) {
    // Most names are ruled out before any of the long patterns is compiled.
    if (!hasFourDigits(name)) {
      return List.of();
    }
    for (Form form : Form.values()) {
      for (Matcher match = form.pattern.matcher(name); match.find(); ) {
        List<Reading> found = new ArrayList<>();
        for (boolean monthFirst : form == Form.YEAR_LAST ? List.of(false, true) : List.of(false)) {
          WrittenDate date = date(form, match, monthFirst);
          if (date != null) {
            found.add(new Reading(form, match.start(), match.end(), date, monthFirst));
          }
        }
        if (!found.isEmpty()) {
          return found;
        }
      }
    }
    return List.of();
  }

  private static boolean hasFourDigits(String name) {
    int run = 0;
    for (int i = 0; i < name.length() && run < 4; i++) {
      run = Character.isDigit(name.charAt(i)) ? run + 1 : 0;
    }
    return run == 4;
  }

  /** Returns the date that a match spells, or null if there is no such day. */
  private static @Nullable WrittenDate date(Form form, Matcher match, boolean monthFirst) {
    String unix = group(form, match, "unix", "");
    if (!unix.isEmpty()) {
      return new WrittenDate(
          LocalDateTime.ofEpochSecond(Long.parseLong(unix), 0, ZoneOffset.UTC), true, null);
    }
    String month = group(form, match, monthFirst ? "day" : "month", "1");
    Month worded = Months.startingWith(month);
    String half = group(form, match, "half", group(form, match, "noon", ""));
    int hour = Integer.parseInt(group(form, match, "hour", group(form, match, "full", "0")));
    if (!half.isEmpty()) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String zone = group(form, match, "zone", "");
    try {
      LocalDateTime clock =
          LocalDateTime.of(
              Integer.parseInt(match.group("year")),
              worded != null ? worded.getValue() : Integer.parseInt(month),
              Integer.parseInt(group(form, match, monthFirst ? "month" : "day", "1")),
              hour,
              Integer.parseInt(group(form, match, "minute", "0")),
              Integer.parseInt(group(form, match, "second", "0")));
      return new WrittenDate(clock, false, zone.isEmpty() ? null : Dates.parseOffset(zone));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static String group(Form form, Matcher match, String name, String fallback) {
    return form.groups.contains(name) ? requireNonNullElse(match.group(name), fallback) : fallback;
  }

  public boolean hasDate(String name) {
    return !of(name).isEmpty();
  }

  private List<Reading> of(String name) {
    return readings.getOrDefault(name, List.of());
  }

  /**
   * Returns the date in a name, or null if it holds none. Refuses a date whose day and month the
   * series does not tell apart.
   */
  public @Nullable WrittenDate date(String name, String release) {
    List<Reading> found = of(name);
    if (found.size() > 1) {
      throw new Failure(
          "the date in the name " + name + " is ambiguous, as day or month could come first",
          String.format(
              "write %s or %s in %s.date",
              found.get(0).date.clock().toLocalDate(),
              found.get(1).date.clock().toLocalDate(),
              release));
    }
    return found.isEmpty() ? null : found.get(0).date;
  }

  /**
   * Returns the date in a name if it is clearly meant as one, or null for a text such as 2019.1.2,
   * which may be a version. The day comes first if that is open, and a year alone stands for its
   * end.
   */
  public @Nullable LocalDateTime evident(String name) {
    Reading found = of(name).isEmpty() ? null : of(name).get(0);
    if (found != null && found.form == Form.ROUGH) {
      boolean alone =
          (name.substring(0, found.start) + name.substring(found.end))
              .chars()
              .noneMatch(Character::isDigit);
      return alone ? found.date.clock().plusYears(1) : null;
    }
    return found == null
            || name.substring(found.start, found.end).matches("\\d{4}\\.(\\d\\.\\d+|\\d+\\.\\d)")
        ? null
        : found.date.clock();
  }

  /**
   * Returns whether the date in a release's name is only a year, or a year and a month as numbers.
   */
  public boolean isRough(String name) {
    return hasDate(name) && of(name).get(0).form == Form.ROUGH;
  }

  /**
   * Returns the start of the date that covers this position of a name, or the position itself if no
   * date does.
   */
  static int startOfDateAt(String name, int position) {
    if (!hasFourDigits(name)) {
      return position;
    }
    return new NameDates(List.of(name))
        .of(name).stream()
            .filter(found -> found.start < position && position < found.end)
            .mapToInt(Reading::start)
            .findFirst()
            .orElse(position);
  }

  /** Returns the name with its date spelt so that it sorts among the others as a version does. */
  public String sortable(String name) {
    Reading found = of(name).isEmpty() ? null : of(name).get(0);
    if (found == null || found.form == Form.ROUGH || sortAsTheyAre) {
      return name;
    }
    LocalDateTime clock = found.date.clock();
    String time =
        clock.toLocalTime().equals(LocalTime.MIDNIGHT)
            ? ""
            : "." + clock.toLocalTime().toSecondOfDay();
    return name.substring(0, found.start)
        + " "
        + clock.toLocalDate().toString().replace('-', '.')
        + time
        + name.substring(found.end);
  }

  /**
   * Finds a name whose place among the others depends on whether the day or the month comes first.
   * It returns null if there is none.
   */
  public @Nullable String unsettled() {
    List<String> dated = readings.keySet().stream().filter(name -> !of(name).isEmpty()).toList();
    List<String> dayFirst =
        dated.stream().sorted(Comparator.comparing(name -> of(name).get(0).date.clock())).toList();
    List<String> monthFirst =
        dated.stream()
            .sorted(Comparator.comparing(name -> of(name).get(of(name).size() - 1).date.clock()))
            .toList();
    return dayFirst.equals(monthFirst)
        ? null
        : dayFirst.stream().filter(name -> of(name).size() > 1).findFirst().orElse(null);
  }
}
