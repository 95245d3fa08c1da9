package snaprepo.naming;

import java.time.Month;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names of the months, as they stand in dates and file names. */
public final class Months {
  /** A regular expression for the first three letters of a month's English name, in lower case. */
  public static final String SHORT =
      Stream.of(Month.values())
          .map(month -> month.name().substring(0, 3).toLowerCase(Locale.ROOT))
          .collect(Collectors.joining("|"));

  /** A regular expression for a month's English name or its usual abbreviation, in lower case. */
  public static final String ENGLISH =
      Stream.of(Month.values())
          .map(month -> month.name().toLowerCase(Locale.ROOT))
          .map(name -> name + (name.equals("september") ? "|sept|" : "|") + name.substring(0, 3))
          .collect(Collectors.joining("|"));

  private Months() {}

  /** Finds the month whose English name starts with this word; null if there is none. */
  static @Nullable Month startingWith(String word) {
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(word.toUpperCase(Locale.ROOT)))
        .findFirst()
        .orElse(null);
  }
}
