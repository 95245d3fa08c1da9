package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import snaprepo.naming.NameDates;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/**
 * The releases of the input folder and those that only the repository has, sorted once. Every
 * question of which release is earlier or the newest, or ends a line, is answered here.
 */
final class Timeline {
  /**
   * The greatest gap in the major version between two lines that are taken to be maintained side by
   * side.
   */
  private static final int MOST_MAJOR_VERSIONS = 20;

  /** Matches one number of a version, or the letters of a fix as in 0.9.7m. */
  private static final Pattern STEP = Pattern.compile("\\G[._]?(\\d+|(?<=\\d)[a-z]{1,2}$)");

  private final List<Entry> entries;
  private final Map<Entry, Integer> places = new HashMap<>();
  private final Map<Parent, Entry> byCommit = new HashMap<>();
  private final List<Instant> dates = new ArrayList<>();

  /** Makes a timeline of entries that are already in their order. */
  Timeline(List<Entry> entries) {
    this.entries = entries;
    Instant date = Instant.MIN;
    Instant ofLastWhole = date;
    for (Entry entry : entries) {
      places.put(entry, places.size());
      byCommit.put(entry.commit(), entry);
      Instant before = date;
      date = requireNonNullElse(entry.date, date);
      if (entry.isChange()) {
        // A change may touch only old files, but it cannot have come out before what it follows.
        boolean startsLine = previous(entry).filter(last -> endsLine(last, entry)).isPresent();
        date = Collections.max(List.of(date, startsLine ? ofLastWhole : before));
      } else {
        ofLastWhole = date;
      }
      dates.add(date);
    }
  }

  List<Entry> entries() {
    return entries;
  }

  List<Entry> inInput() {
    return entries.stream().filter(Entry::isInInput).toList();
  }

  List<Entry> fresh() {
    return entries.stream().filter(Entry::isNew).toList();
  }

  List<Entry> existing() {
    return entries.stream().filter(entry -> !entry.isNew()).toList();
  }

  Entry highest() {
    return entries.get(entries.size() - 1);
  }

  /** Returns the entry's number in the order, from 0. */
  int place(Entry entry) {
    return requireNonNull(places.get(entry));
  }

  List<Entry> after(Entry entry) {
    return entries.subList(place(entry) + 1, entries.size());
  }

  Optional<Entry> previous(Entry entry) {
    return place(entry) == 0 ? Optional.empty() : Optional.of(entries.get(place(entry) - 1));
  }

  /**
   * Returns the release that a commit belongs to, or the highest if several share it. The result is
   * empty if the commit is no release.
   */
  Optional<Entry> releaseOf(Parent commit) {
    return Optional.ofNullable(byCommit.get(commit));
  }

  /** Returns a release's date. An undated one takes that of the nearest dated one before it. */
  Instant date(Entry entry) {
    return dates.get(place(entry));
  }

  /** Returns the highest release that sorts before the entry and is not dated after it. */
  Optional<Entry> highestOutBefore(Entry entry) {
    for (int i = place(entry) - 1; i >= 0; i--) {
      if (!dates.get(i).isAfter(date(entry))) {
        return Optional.of(entries.get(i));
      }
    }
    return Optional.empty();
  }

  /**
   * Returns whether a release ends a line that may have been maintained after the next line came
   * out, as 1.0.3 does before 1.1. A release ends no line if the next is just one further, as 1.0.4
   * is.
   */
  boolean endsLine(Entry entry, Entry next) {
    List<String> own = steps(entry.version);
    List<String> other = steps(next.version);
    if (own.size() < 2 || other.isEmpty() || !areOfOneProject(entry, next)) {
      return false;
    }
    String numbers = String.join(".", own);
    if (Double.parseDouble(other.get(0)) - Double.parseDouble(own.get(0)) > MOST_MAJOR_VERSIONS
        || new NameDates(List.of(numbers)).evident(numbers) != null) {
      return false;
    }
    // A patch such as 2.5.6.SEC01 or 1.8.7-p374 makes a line of one release.
    boolean isPatch =
        previous(entry)
                .filter(base -> VersionOrder.haveSameNumbers(base.version, entry.version))
                .isPresent()
            && VersionOrder.compare(entry.version, numbers) > 0;
    int line = own.size() - 1;
    return isPatch || !own.subList(0, line).equals(other.subList(0, Math.min(line, other.size())));
  }

  /**
   * Returns whether two releases are numbered versions under one name, or under patterns that the
   * user gave.
   */
  static boolean areOfOneProject(Entry a, Entry b) {
    String stem = VersionNames.stem(a.name);
    boolean isMatched = a.isInInput() && a.release().matchedVersion() != null;
    return VersionNames.hasNumber(a.version)
        && VersionNames.hasNumber(b.version)
        && (isMatched
            || a.isChange()
            || b.isChange()
            || stem.matches("v?")
            || stem.equalsIgnoreCase(VersionNames.stem(b.name)));
  }

  private static List<String> steps(String version) {
    return STEP.matcher(VersionNames.withoutKind(version))
        .results()
        .map(step -> step.group(1))
        .toList();
  }
}
