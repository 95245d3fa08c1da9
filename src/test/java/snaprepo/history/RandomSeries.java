package snaprepo.history;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import snaprepo.naming.DateChoice;
import snaprepo.naming.Dates;

/** A seeded series of releases, with the options to import it. */
final class RandomSeries {
  /** How the releases are named, and the orders that suit such names. */
  private enum Scheme {
    VERSIONS(
        null, HistoryOptions.Order.VERSION, HistoryOptions.Order.NAME, HistoryOptions.Order.DATE),
    DECIMALS(HistoryOptions.Order.DECIMAL, HistoryOptions.Order.DATE),
    DAYS(null, HistoryOptions.Order.DATE),
    NUMBERS(null, HistoryOptions.Order.VERSION),
    WORDS(HistoryOptions.Order.DATE, HistoryOptions.Order.NAME);

    final List<HistoryOptions.Order> orders;

    Scheme(HistoryOptions.Order... orders) {
      this.orders = Arrays.asList(orders);
    }
  }

  final Random random;

  /** The releases as words like {@code NAME@DAY}, in the order in which they came out. */
  final List<String> releases = new ArrayList<>();

  /** The day of the root under which the releases go; 0 if they do not. */
  final int rootDay;

  private final HistoryOptions.Order order;
  private final boolean branches;
  private final String tag;
  private final String message;
  private final DateChoice date;
  private final boolean quotesChangelogs;

  RandomSeries(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    Scheme scheme =
        pick(
            Scheme.VERSIONS,
            Scheme.VERSIONS,
            Scheme.VERSIONS,
            Scheme.DECIMALS,
            Scheme.DAYS,
            Scheme.NUMBERS,
            Scheme.WORDS);
    order = scheme.orders.get(random.nextInt(scheme.orders.size()));
    branches = scheme != Scheme.WORDS && random.nextBoolean();
    tag =
        scheme == Scheme.WORDS
            ? pick("{name}", "{name}-{date}")
            : pick(
                "{name}",
                "v{version}",
                "{date}-v{version}",
                "{name}/{date}",
                "rel-{file}",
                "{date}");
    // A tag or a message must tell which release a commit is, once that has left the input folder.
    message =
        tag.equals("{date}") || scheme == Scheme.WORDS
            ? pick("{name}", "{name} of {date}")
            : pick("{name}", "{version} of {date}", "Release");
    boolean hasOneDate =
        !tag.contains("{date}") && order != HistoryOptions.Order.DATE && random.nextInt(8) == 0;
    DateChoice inName = scheme == Scheme.DAYS ? DateChoice.Rule.NAME : null;
    date = hasOneDate ? Dates.parse("2020-02-03") : pick(null, DateChoice.Rule.CHANGELOG, inName);
    quotesChangelogs = random.nextInt(3) == 0;
    List<String> names = names(scheme);
    for (int i = 0; i < names.size(); i++) {
      boolean isUndated =
          i > 0
              && !branches
              && order != HistoryOptions.Order.DATE
              && !tag.equals("{date}")
              && random.nextInt(9) == 0;
      releases.add(names.get(i) + (isUndated ? "" : "@" + day(i)));
    }
    rootDay = !hasOneDate && random.nextInt(4) == 0 ? day(random.nextInt(names.size() + 2)) + 5 : 0;
  }

  private static int day(int number) {
    return 10 + 40 * number;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private List<String> names(Scheme scheme) {
    int count = 2 + random.nextInt(6);
    IntStream numbers = IntStream.range(0, count);
    return switch (scheme) {
      case VERSIONS -> versions(count);
      case DECIMALS ->
          random
              .ints(1, 100)
              .distinct()
              .limit(count)
              .sorted()
              .mapToObj(n -> String.format("p-0.%02d", n).replaceFirst("0$", ""))
              .toList();
      case DAYS ->
          numbers
              .mapToObj(
                  i ->
                      "site-"
                          + LocalDate.of(2001, 9, 9)
                              .plusDays(day(i))
                              .format(DateTimeFormatter.ofPattern("dd.MM.yyyy")))
              .toList();
      case NUMBERS -> numbers.mapToObj(i -> "build-" + (7 + i)).toList();
      case WORDS ->
          random
              .ints(0, 8)
              .distinct()
              .limit(count)
              .mapToObj(List.of("old", "final", "mine", "new", "copy", "draft", "last", "b")::get)
              .toList();
    };
  }

  /**
   * Makes up versions. Each opens a new line, or is a preview, the final release or a fix of any
   * line so far.
   */
  private List<String> versions(int count) {
    List<Deque<String>> lines = new ArrayList<>();
    List<String> names = new ArrayList<>();
    int major = 1;
    int minor = 7;
    while (names.size() < count) {
      if (lines.isEmpty() || random.nextInt(3) == 0) {
        major += minor > 9 && random.nextBoolean() ? 1 : 0;
        String line = "p-" + major + "." + ++minor;
        List<String> endings =
            pick(
                List.of("", ".1", ".2", ".3", ".4", ".5", ".6"),
                List.of("-rc1", ".0", ".1", ".2", ".3", ".4", ".5"),
                List.of("a", "b", "", ".1", ".2", ".3", ".4"),
                List.of("", "a", "b", "c", "d", "e", "f"),
                List.of("~pre", "", ".1", ".1a", ".2", ".3", ".4"));
        lines.add(new ArrayDeque<>(endings.stream().map(line::concat).toList()));
        names.add(lines.get(lines.size() - 1).pop());
      } else {
        names.add(lines.get(branches ? random.nextInt(lines.size()) : lines.size() - 1).pop());
      }
    }
    return names;
  }

  String all() {
    return String.join(" ", releases);
  }

  /**
   * Returns a repository as it is before the first import: empty, or with the history to go under.
   */
  FakeHistory start() {
    return rootDay == 0
        ? new FakeHistory()
        : new FakeHistory().work("main", rootDay).work("main", 2000);
  }

  Planning planning(ExistingHistory history) {
    Planning planning = new Planning();
    planning.order = order;
    planning.branches = branches;
    planning.before = rootDay == 0 ? null : "main";
    planning.tag = tag;
    planning.message = message;
    planning.date = date;
    planning.quotesChangelogs = quotesChangelogs;
    planning.history = history;
    return planning;
  }

  @Override
  public String toString() {
    return String.format(
        "%s: order %s, branches %s, tag %s, message %s, date %s, root %d",
        all(), order, branches, tag, message, date, rootDay);
  }
}
