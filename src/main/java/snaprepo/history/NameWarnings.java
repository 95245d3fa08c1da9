package snaprepo.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.Glob;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.input.Defaults;
import snaprepo.input.Input;
import snaprepo.input.MatchPattern;
import snaprepo.input.OrderFile;
import snaprepo.naming.NameDates;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/** Warns where the releases' names may not give the order, or the series, that the user means. */
final class NameWarnings {
  /** Matches the end of a name's stem that does not tell one project from another. */
  private static final Pattern NO_PROJECT =
      Pattern.compile("(?<!\\p{L})(v|final|draft|copy|old|new|rev)[-_. (]*$|[-_. (]");

  private final List<Entry> entries;
  private final List<Warning> warnings = new ArrayList<>();

  private NameWarnings(List<Entry> entries) {
    this.entries = entries;
  }

  static List<Warning> of(
      Timeline timeline, Input input, HistoryOptions options, Ordering ordering) {
    NameWarnings checks = new NameWarnings(timeline.inInput());
    if (ordering.order() == null) {
      if (options.order() != null) {
        checks.warn(input.orderedBy() + " decides the order, so --order has no effect");
      }
      return checks.warnings;
    }
    if (ordering.order() == HistoryOptions.Order.VERSION) {
      checks.warnOfDayAndMonth(timeline.entries());
      checks.warnOfUnplaced();
    } else if (ordering.order() == HistoryOptions.Order.DATE) {
      checks.warnOfUndated();
    } else if (options.order() == null) {
      checks.warnIfVersionsDiffer();
    }
    if (!input.isChosen() && options.defaults() == Defaults.SNAPREPO) {
      checks.warnOfSeveralProjects();
    }
    return checks.warnings;
  }

  private void warnOfDayAndMonth(List<Entry> all) {
    String unsettled = new NameDates(all.stream().map(entry -> entry.name).toList()).unsettled();
    if (unsettled != null) {
      warn(
          "day or month could come first in names such as "
              + unsettled
              + ", and the day is taken to; if that is wrong, pass --order date, or write "
              + OrderFile.NAME);
    }
  }

  private List<Entry> wholeReleases() {
    return entries.stream().filter(entry -> !entry.isChange()).toList();
  }

  private void warnOfUnplaced() {
    List<Entry> whole = wholeReleases();
    List<Entry> unplaced = whole.size() == entries.size() ? List.of() : Ordering.unplaced(entries);
    if (whole.size() > 1 && unplaced.stream().anyMatch(Entry::isNew)) {
      warn(
          String.format(
              "no version places %s among the full snapshots, so that goes after %s; if it belongs"
                  + " elsewhere, write %s",
              Text.firstOf(unplaced.stream().map(Entry::toString).toList()),
              whole.get(whole.size() - 1),
              OrderFile.NAME));
    }
  }

  private void warnOfUndated() {
    for (Entry entry : entries) {
      if (entry.date == null) {
        warn(
            String.format(
                "%s has no date to sort by, so its version places it; write one in %s.date",
                entry, entry));
      }
    }
  }

  /**
   * Warns if the order by name, which mkrepo uses, is not the order by version, which people with
   * versions usually mean.
   */
  private void warnIfVersionsDiffer() {
    List<Entry> byVersion = Ordering.BY_VERSION.byVersion(entries);
    for (int i = 0; i < entries.size(); i++) {
      if (!entries.get(i).equals(byVersion.get(i))) {
        warn(
            String.format(
                "name order puts %s before %s; pass --order version, or write %s",
                entries.get(i), byVersion.get(i), OrderFile.NAME));
        return;
      }
    }
  }

  /**
   * Warns if the folder holds several downloads of one release, or several projects whose versions
   * overlap. Names that follow each other without overlap are taken for one renamed project.
   */
  private void warnOfSeveralProjects() {
    Map<String, List<Entry>> projects = new LinkedHashMap<>();
    Map<String, Entry> downloads = new HashMap<>();
    for (Entry entry : Ordering.BY_VERSION.byVersion(wholeReleases())) {
      String name = entry.name;
      Entry other = downloads.putIfAbsent(VersionNames.withoutKind(name), entry);
      if (other != null && VersionNames.hasNumber(name) && !kind(name).isEmpty()) {
        warnOfPair(other, entry, "different downloads of one release");
        return;
      } else if (!VersionNames.stem(name).isEmpty() || VersionNames.isDotted(name)) {
        String project =
            NO_PROJECT.matcher(VersionNames.stem(name).toLowerCase(Locale.ROOT)).replaceAll("");
        projects.computeIfAbsent(project, first -> new ArrayList<>()).add(entry);
      }
    }
    List<List<Entry>> all = new ArrayList<>(projects.values());
    all.sort((a, b) -> compare(a.get(0), b.get(0)));
    for (int i = 1; i < all.size(); i++) {
      List<Entry> earlier = all.get(i - 1);
      if (compare(all.get(i).get(0), earlier.get(earlier.size() - 1)) <= 0) {
        warnOfPair(
            earlier.get(0), all.get(i).get(0), "different projects, with versions that overlap");
        return;
      }
    }
  }

  private static int compare(Entry a, Entry b) {
    return VersionOrder.compare(VersionNames.version(a.name), VersionNames.version(b.name));
  }

  /**
   * Returns the ending that tells the kind of download, such as {@code -src}, or empty if there is
   * none.
   */
  private static String kind(String name) {
    return name.substring(VersionNames.withoutKind(name).length());
  }

  /**
   * Warns of two releases that do not belong to one series, and offers a pattern for each if the
   * two patterns together take every release. Names without real versions, such as {@code thesis
   * (2)}, are more likely copies than projects.
   */
  private void warnOfPair(Entry one, Entry other, String what) {
    Set<String> patterns = new LinkedHashSet<>();
    Stream.concat(Stream.of(one, other), entries.stream())
        .forEach(entry -> patterns.add(patternFor(entry.name)));
    boolean takesAll = entries.stream().allMatch(entry -> takes(patternFor(entry.name), entry));
    String problem = one + " and " + other + " look like " + what;
    if (takesAll && 2 * patterns.size() <= entries.size() + 2) {
      List<String> options =
          patterns.stream().map(pattern -> ShellWords.option("--match", pattern)).toList();
      warnings.add(
          new Warning(
              Topic.PROJECTS,
              problem + "; import each by itself, with one of " + Text.some(options, 4)));
    } else if (VersionNames.isDotted(one.name) && VersionNames.isDotted(other.name)) {
      warnings.add(
          new Warning(
              Topic.PROJECTS,
              problem
                  + "; choose among them with --match, or list the releases in "
                  + OrderFile.NAME));
    }
  }

  private static String patternFor(String name) {
    return Glob.literal(VersionNames.stem(name)) + "{version}" + Glob.literal(kind(name));
  }

  /**
   * Returns whether the pattern is fit to be offered and matches the entry. One that ends inside
   * brackets is unfit, since it would take the closing bracket for a part of the version.
   */
  private static boolean takes(String pattern, Entry entry) {
    try {
      return !pattern.matches(".*\\([^)]*")
          && new MatchPattern(pattern).takes(entry.release().first());
    } catch (Failure noPattern) {
      return false;
    }
  }

  private void warn(String message) {
    warnings.add(new Warning(Topic.NAMES, message));
  }
}
