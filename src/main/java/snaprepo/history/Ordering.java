package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/**
 * Sorts releases into a {@link Timeline}. Importing and appending both use it, so they agree.
 *
 * @param order null if the order file or a table lists the releases
 * @param infers whether {@code --branches} applies
 * @param mixesKinds whether the series has patches or partial drops
 */
record Ordering(HistoryOptions.@Nullable Order order, boolean infers, boolean mixesKinds) {
  static final Ordering BY_VERSION = new Ordering(HistoryOptions.Order.VERSION, false, false);

  private static final Pattern REVISION = Pattern.compile("-\\d");
  private static final Pattern SERIAL = Pattern.compile("0\\d+([-_ ]\\D.*)?");

  /**
   * Sorts the entries.
   *
   * @param own those of the input folder, in the order in which any file lists them
   * @param departed those that only the repository has
   */
  Timeline sort(List<Entry> own, List<Entry> departed, ExistingHistory history) {
    List<Entry> all = Stream.concat(own.stream(), departed.stream()).toList();
    if (order == null) {
      return new Timeline(among(own, VersionOrder.sorted(all, entry -> entry.version)));
    }
    return new Timeline(
        switch (order) {
          case VERSION, DECIMAL ->
              infers && !mixesKinds ? byNumbersThenDate(all, history) : byVersion(all);
          case NAME -> sortedBy(all, entry -> TreePath.of(entry.name));
          case DATE -> byDate(byVersion(all), Ordering::dateToSortBy);
        });
  }

  /**
   * Returns an entry's date. An undated release that has left the input folder counts as the
   * oldest.
   */
  private static @Nullable Instant dateToSortBy(Entry entry) {
    return entry.isInInput() ? entry.date : requireNonNullElse(entry.date, Instant.MIN);
  }

  private static <K extends Comparable<K>> List<Entry> sortedBy(
      List<Entry> entries, Function<Entry, K> key) {
    return entries.stream().sorted(Comparator.comparing(key)).toList();
  }

  /** Returns whether the order depends on the releases' dates. */
  boolean needsDates() {
    return order == HistoryOptions.Order.DATE || infers;
  }

  /**
   * Sorts entries by version. Versions that patterns have found are compared without the rest of
   * the name, so that a project may change its name.
   */
  List<Entry> byVersion(List<Entry> entries) {
    List<Entry> byName = VersionOrder.sorted(entries, entry -> entry.name, isDecimal());
    if (mixesKinds) {
      return withChanges(byName);
    }
    return areMatched(entries)
        ? VersionOrder.sorted(byName, Ordering::matchedVersion, isDecimal())
        : byName;
  }

  /**
   * Sorts by the versions alone, since patch-1.0.1 belongs between linux-1.0 and linux-1.1. Changes
   * that have no such version come last, in the order of their names.
   */
  private List<Entry> withChanges(List<Entry> byName) {
    List<Entry> last =
        sortedBy(unplaced(byName), entry -> !Character.isDigit(entry.name.charAt(0)));
    List<Entry> placed = new ArrayList<>(sortedBy(byName, Entry::isChange));
    placed.removeAll(new HashSet<>(last));
    Set<String> versions = placed.stream().map(entry -> entry.version).collect(Collectors.toSet());
    List<Entry> sorted =
        VersionOrder.sorted(
            VersionOrder.sorted(placed, entry -> entry.version, isDecimal()),
            entry -> withoutRevision(entry.version, versions),
            isDecimal());
    return Stream.concat(sorted.stream(), last.stream()).toList();
  }

  /**
   * Returns 1.2 for 1.2-2 if the series has a 1.2. That revision then comes before 1.2.1, and is
   * not read as 1.2.2.
   */
  private static String withoutRevision(String version, Set<String> versions) {
    return REVISION
        .matcher(version)
        .results()
        .map(dash -> version.substring(0, dash.start()))
        .filter(start -> VersionNames.isDotted(start) && versions.contains(start))
        .findFirst()
        .orElse(version);
  }

  /**
   * Lists the changes whose names hold only a serial number or none, such as 0001-fix, or hotfix-3
   * beside tool-1.0. A release that only the repository has may be such a change too.
   */
  static List<Entry> unplaced(List<Entry> entries) {
    Set<String> dottedStems =
        entries.stream()
            .filter(entry -> VersionNames.isDotted(entry.version))
            .map(entry -> VersionNames.stem(entry.name))
            .collect(Collectors.toSet());
    List<Entry> unplaced = new ArrayList<>();
    for (Entry entry : entries) {
      boolean isSerial =
          SERIAL.matcher(entry.name).matches() || SERIAL.matcher(entry.version).matches();
      boolean isUnlike =
          dottedStems.isEmpty()
              ? !VersionNames.hasNumber(entry.name)
              : !VersionNames.isDotted(entry.version);
      boolean mayBeChange =
          entry.isInInput()
              ? entry.isChange()
              : isSerial || !dottedStems.contains(VersionNames.stem(entry.name));
      if (mayBeChange && (isSerial || isUnlike)) {
        unplaced.add(entry);
      }
    }
    return unplaced;
  }

  private boolean isDecimal() {
    return order == HistoryOptions.Order.DECIMAL;
  }

  private static boolean areMatched(List<Entry> entries) {
    return entries.stream()
        .allMatch(entry -> !entry.isInInput() || entry.release().matchedVersion() != null);
  }

  private static String matchedVersion(Entry entry) {
    return entry.isInInput() ? entry.release().version() : entry.version;
  }

  /**
   * Sorts entries by the numbers of their versions, and those with the same numbers by date. A name
   * cannot tell whether 1.1a is a preview of 1.1 or a fix to it, but the dates can.
   */
  private List<Entry> byNumbersThenDate(List<Entry> entries, ExistingHistory history) {
    List<List<Entry>> groups;
    if (areMatched(entries)) {
      List<Entry> byName = VersionOrder.sorted(entries, entry -> entry.name);
      groups = VersionOrder.sortedInGroups(byName, Ordering::matchedVersion, isDecimal());
    } else {
      groups = VersionOrder.sortedInGroups(entries, entry -> entry.name, isDecimal());
    }
    List<Entry> sorted = new ArrayList<>();
    for (List<Entry> group : groups) {
      if (group.stream().anyMatch(entry -> !entry.isInInput() && entry.date == null)) {
        sorted.addAll(byAncestry(group, history));
      } else {
        sorted.addAll(byDate(group, entry -> entry.date));
      }
    }
    return sorted;
  }

  /**
   * Sorts entries as the history has them, with the new releases last. This serves where the
   * commits have no telling dates.
   */
  private static List<Entry> byAncestry(List<Entry> group, ExistingHistory history) {
    List<Commit> commits =
        group.stream().map(entry -> entry.existing).filter(Objects::nonNull).toList();
    Map<Entry, Long> ancestors = new HashMap<>();
    for (Entry entry : group) {
      Commit own = entry.existing;
      ancestors.put(
          entry,
          own == null
              ? Long.MAX_VALUE
              : commits.stream().filter(other -> history.contains(own, other)).count());
    }
    return sortedBy(
        byDate(group, entry -> entry.date), entry -> requireNonNull(ancestors.get(entry)));
  }

  /** Sorts entries by date. An entry without a date stays right after the one that it follows. */
  private static List<Entry> byDate(
      List<Entry> entries, Function<Entry, @Nullable Instant> dateOf) {
    Map<Entry, Instant> keys = new HashMap<>();
    Instant date = Instant.MIN;
    for (Entry entry : entries) {
      date = requireNonNullElse(dateOf.apply(entry), date);
      keys.put(entry, date);
    }
    return sortedBy(entries, entry -> requireNonNull(keys.get(entry)));
  }

  /**
   * Keeps the listed order, and puts each other entry after the listed one that it follows by
   * version.
   */
  private static List<Entry> among(List<Entry> listed, List<Entry> byVersion) {
    List<Entry> merged = new ArrayList<>();
    Map<Entry, List<Entry>> runs = new HashMap<>();
    List<Entry> run = merged;
    for (Entry entry : byVersion) {
      if (entry.isInInput()) {
        run = new ArrayList<>();
        runs.put(entry, run);
      }
      run.add(entry);
    }
    listed.forEach(entry -> merged.addAll(requireNonNull(runs.get(entry))));
    return merged;
  }
}
