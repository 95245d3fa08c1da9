package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** Puts releases in order. */
final class Ordering {
  private Ordering() {}

  static List<Release> sort(
      List<Release> releases,
      HistoryOptions.Order order,
      Function<Release, @Nullable Instant> dates,
      Listener listener) {
    return switch (order) {
      case VERSION, DECIMAL -> byVersion(releases, order == HistoryOptions.Order.DECIMAL);
      case NAME ->
          releases.stream()
              .sorted(Comparator.comparing(release -> TreePath.of(release.name())))
              .toList();
      case DATE -> byDate(byVersion(releases, false), dates, listener);
    };
  }

  /** Versions that patterns have found are compared alone, so a project may change its name. */
  static List<Release> byVersion(List<Release> releases, boolean decimal) {
    List<Release> byName = VersionOrder.sorted(releases, Release::name, decimal);
    return releases.stream().allMatch(release -> release.matchedVersion() != null)
        ? VersionOrder.sorted(byName, Release::version, decimal)
        : byName;
  }

  /** A release without a date stays right after the one that it follows by version. */
  private static List<Release> byDate(
      List<Release> byVersion, Function<Release, @Nullable Instant> dates, Listener listener) {
    Map<String, Instant> keys = new HashMap<>();
    Instant previous = Instant.MIN;
    for (Release release : byVersion) {
      Instant date = dates.apply(release);
      if (date == null) {
        listener.warn(
            "order",
            release.name()
                + " has no date to sort by, so its version places it; write one in "
                + release.name()
                + ".date");
      }
      previous = requireNonNullElse(date, previous);
      keys.put(release.name(), previous);
    }
    return byVersion.stream()
        .sorted(Comparator.comparing(release -> requireNonNull(keys.get(release.name()))))
        .toList();
  }

  /** For mkrepo, whose order by name is seldom what people with versions mean. */
  static void warnIfVersionsDiffer(List<Release> byName, Listener listener) {
    List<Release> byVersion = byVersion(byName, false);
    IntStream.range(0, byName.size())
        .filter(i -> !byName.get(i).equals(byVersion.get(i)))
        .findFirst()
        .ifPresent(
            i ->
                listener.warn(
                    "order",
                    "name order puts "
                        + byName.get(i).name()
                        + " before "
                        + byVersion.get(i).name()
                        + "; pass --order version, or write "
                        + OrderFile.NAME));
  }

  /** Projects that follow each other are one that was renamed; those side by side are not. */
  static void warnOfSeveralProjects(List<Release> releases, Listener listener) {
    Map<String, List<String>> projects = new LinkedHashMap<>();
    Map<String, String> downloads = new HashMap<>();
    for (Release release : byVersion(releases, false)) {
      String name = release.name();
      String other = downloads.putIfAbsent(VersionNames.withoutKind(name), name);
      if (other != null
          && !VersionNames.version(name)
              .equals(VersionNames.withoutKind(VersionNames.version(name)))
          && name.chars().anyMatch(Character::isDigit)) {
        warnOfPair(other, name, "different downloads of one release", listener);
        return;
      } else if (!VersionNames.stem(name).isEmpty() || VersionNames.isDotted(name)) {
        String stem =
            VersionNames.stem(name)
                .toLowerCase(Locale.ROOT)
                .replaceAll("(?<!\\p{L})(v|final|draft|copy|old|new|rev)[-_. (]*$|[-_. (]", "");
        projects.computeIfAbsent(stem, project -> new ArrayList<>()).add(name);
      }
    }
    List<List<String>> all = new ArrayList<>(projects.values());
    all.sort((a, b) -> compare(a.get(0), b.get(0)));
    for (int i = 1; i < all.size(); i++) {
      List<String> earlier = all.get(i - 1);
      if (compare(all.get(i).get(0), earlier.get(earlier.size() - 1)) <= 0) {
        warnOfPair(
            earlier.get(0),
            all.get(i).get(0),
            "different projects, with versions that overlap",
            listener);
        return;
      }
    }
  }

  private static void warnOfPair(String one, String other, String what, Listener listener) {
    String pattern =
        VersionNames.stem(one)
            + "{version}"
            + one.substring(VersionNames.withoutKind(one).length());
    listener.warn(
        "projects",
        one + " and " + other + " look like " + what + "; take one with --match '" + pattern + "'");
  }

  private static int compare(String a, String b) {
    return VersionOrder.compare(VersionNames.version(a), VersionNames.version(b));
  }
}
