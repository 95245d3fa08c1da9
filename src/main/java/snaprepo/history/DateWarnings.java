package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import snaprepo.changelog.Changelog;
import snaprepo.changelog.Notes;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.text.Text;
import snaprepo.input.Field;
import snaprepo.naming.Dates;
import snaprepo.naming.VersionNames;
import snaprepo.patch.Cover;

/** Warns where the dates of new commits are probably not those of their releases. */
final class DateWarnings {
  private static final Duration MUCH_LATER = Duration.ofDays(45);

  /** The longest gap at which the date in a name still agrees with the times of its files. */
  private static final Duration AGREEING = Duration.ofDays(2);

  /** The most sidecars that a warning lists. */
  private static final int MOST_NAMED = 8;

  private final Map<Entry, Header> headers;
  private final ReleaseDates dates;
  private final List<Entry> all;
  private final List<Entry> fresh;
  private final List<Entry> existing;
  private final List<Warning> warnings = new ArrayList<>();

  /**
   * The releases whose files are much newer than the dates in their names. The list is empty unless
   * that is so for at least half of the releases with such a date.
   */
  private final List<Entry> late;

  DateWarnings(Timeline timeline, Map<Entry, Header> headers, ReleaseDates dates) {
    this.headers = headers;
    this.dates = dates;
    this.all = timeline.entries();
    this.fresh = timeline.fresh();
    this.existing = timeline.existing();
    List<Entry> named =
        fresh.stream()
            .filter(entry -> isDatedByFiles(entry) && lateness(entry).isPresent())
            .toList();
    List<Entry> later =
        named.stream()
            .filter(entry -> lateness(entry).orElseThrow().compareTo(MUCH_LATER) > 0)
            .toList();
    this.late = 2 * later.size() >= named.size() ? later : List.of();
  }

  /** Returns whether the dates in the names look truer than those of the files. */
  boolean namesKnowBetter() {
    return !late.isEmpty();
  }

  /**
   * Warns of the releases that lack the section, or the date, that was asked for: once for each
   * reason.
   */
  List<Warning> ofChangelogs(ContentFacts facts, boolean quotesChangelogs) {
    List<Warning> found = new ArrayList<>();
    Predicate<Entry> lacksDate =
        entry ->
            dates.takesChangelogs && (isDatedByFiles(entry) || header(entry).authored().isMadeUp());
    Predicate<Entry> lacksMessage =
        entry ->
            quotesChangelogs
                && !entry.metadata().has(Field.MESSAGE)
                && facts.coverOf(entry.release()).filter(Cover::hasProse).isEmpty();
    Predicate<Entry> hasSection = entry -> facts.sectionOf(entry.release()).isPresent();
    for (Notes.Missing reason : Notes.Missing.values()) {
      List<Entry> lacking =
          having(lacksMessage.or(lacksDate).and(entry -> facts.notesOf(entry.release()) == reason));
      if (!lacking.isEmpty()) {
        found.add(noSection(lacking, reason, quotesChangelogs ? ".txt" : ".date"));
      }
    }
    List<Entry> undated = having(lacksDate.and(hasSection));
    if (!undated.isEmpty()) {
      found.add(noDateInSection(undated));
    }
    return found;
  }

  List<Warning> warnings(ContentFacts facts, Ordering ordering) {
    List<Entry> undated =
        having(
            entry -> header(entry).authored().isMadeUp() || header(entry).committed().isMadeUp());
    if (!undated.isEmpty()) {
      warn(noFileTimes(undated, facts));
    }
    List<Entry> unnamed = having(entry -> dates.takesNames && isDatedByFiles(entry));
    if (!unnamed.isEmpty()) {
      warn(
          have(unnamed)
              + " no date in the name, so the newest file's is used; "
              + writeDate(unnamed));
    }
    if (namesKnowBetter()) {
      warn(
          "the files of "
              + firstOf(late)
              + " are much newer than the date in the name; --date name takes the dates from the"
              + " names");
    } else {
      boolean isByDate = ordering.order() == HistoryOptions.Order.DATE;
      oneHour(isByDate && fresh.size() > 2 ? ordering.byVersion(fresh) : fresh)
          .or(() -> sameTime(facts, ordering))
          .ifPresent(this::warn);
    }
    return warnings;
  }

  /**
   * Warns if three or more neighbouring versions are dated within one hour, as happens when copying
   * resets file times. Fixes to several lines also come out on one morning, but those are not
   * neighbours.
   */
  private Optional<String> oneHour(List<Entry> byVersion) {
    for (int start = 0; start + 2 < byVersion.size(); start++) {
      int end = start;
      while (end < byVersion.size()
          && mayBeReset(byVersion.get(end))
          && areWithinOneHour(byVersion.subList(start, end + 1))) {
        end++;
      }
      List<Entry> run = byVersion.subList(start, end);
      if (run.size() > 2) {
        return Optional.of(withinOneHour(run));
      }
    }
    return Optional.empty();
  }

  /**
   * Warns if a new release has the very same time as one with other content. That betrays a packer
   * whose fixed time is not among the known placeholders.
   */
  private Optional<String> sameTime(ContentFacts facts, Ordering ordering) {
    Map<Instant, List<Entry>> byTime = new LinkedHashMap<>();
    for (Entry entry : having(this::isDatedByFiles)) {
      byTime.computeIfAbsent(date(entry), time -> new ArrayList<>()).add(entry);
    }
    for (Entry entry : existing) {
      Optional.ofNullable(requireNonNull(entry.existing).date())
          .map(byTime::get)
          .ifPresent(same -> same.add(entry));
    }
    List<Entry> byVersion = null;
    for (List<Entry> same : byTime.values()) {
      // A release whose tree is not known counts as different from all others.
      Function<Entry, Object> content =
          entry ->
              entry.existing != null
                  ? entry.existing.tree()
                  : facts.treeOf(entry.release()).<Object>map(tree -> tree).orElse(entry);
      // The downloads of one release, such as p-1.0-src and p-1.0-bin, may well share a time.
      if (same.stream().map(content).distinct().count() > 1
          && same.stream().map(entry -> VersionNames.withoutKind(entry.name)).distinct().count()
              > 1) {
        byVersion = byVersion == null ? ordering.byVersion(all) : byVersion;
        if (!areFixesToSeveralLines(same, byVersion)) {
          return Optional.of(withSameTime(same));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Returns whether each of the releases directly follows an older one, as 1.0.1 and 1.1.1 do when
   * one fix is made for both 1.0 and 1.1. A packer would give its time to neighbours too.
   */
  private boolean areFixesToSeveralLines(List<Entry> same, List<Entry> byVersion) {
    Instant time = date(same.get(0));
    return same.stream()
        .map(byVersion::indexOf)
        .allMatch(at -> at > 0 && isOlder(byVersion.get(at - 1), time));
  }

  private boolean isOlder(Entry entry, Instant time) {
    Instant date = entry.existing == null ? date(entry) : entry.existing.date();
    return date != null && date.isBefore(time);
  }

  private String withSameTime(List<Entry> same) {
    Entry last = same.get(same.size() - 1);
    String before = same.size() == 2 ? "release" : same.size() - 1 + " releases";
    boolean isRun = Collections.indexOfSubList(fresh, same) >= 0;
    return String.format(
        "%s the very same newest file time, %s, which a packing tool may have made up; %s",
        isRun ? last + " and the " + before + " before it have" : have(same),
        Dates.format(header(same.get(0)).authored().time()),
        isRun
            ? "write the date of each in a file such as "
                + last
                + ".date, or in the table of snaprepo plan"
            : writeEachDate(same));
  }

  /**
   * Returns whether copying may have reset the entry's date. A date that agrees with the one in the
   * name is sound, as with hourly backups.
   */
  private boolean mayBeReset(Entry entry) {
    return isDatedByFiles(entry)
        && lateness(entry).map(gap -> gap.abs().compareTo(AGREEING) > 0).orElse(true);
  }

  private boolean areWithinOneHour(List<Entry> entries) {
    List<Instant> times = entries.stream().map(this::date).toList();
    return Collections.max(times).isBefore(Collections.min(times).plus(Duration.ofHours(1)));
  }

  /**
   * Returns how much later the files are than the date in the name, or nothing if the name holds no
   * date.
   */
  private Optional<Duration> lateness(Entry entry) {
    return Optional.ofNullable(dates.evidentInName(entry.release()))
        .map(named -> Duration.between(named.toInstant(ZoneOffset.UTC), date(entry)));
  }

  private Header header(Entry entry) {
    return requireNonNull(headers.get(entry));
  }

  private Instant date(Entry entry) {
    return header(entry).authored().time().toInstant();
  }

  private boolean isDatedByFiles(Entry entry) {
    return header(entry).authored().source() == Dating.Source.FILES;
  }

  private List<Entry> having(Predicate<Entry> test) {
    return fresh.stream().filter(test).toList();
  }

  private static Warning noSection(List<Entry> entries, Notes.Missing reason, String sidecar) {
    String problem =
        switch (reason) {
          case NO_FILE ->
              "no changelog file; give its path in the snapshot or in INCLUDE with"
                  + " --changelog=PATH (plan needs INCLUDE too), or a file on disk with"
                  + " --changelog-from FILE";
          case NO_TEXT ->
              "a changelog that is not plain text; give a copy in UTF-8 with --changelog-from FILE";
          case NO_SECTION ->
              "no section in the changelog; give one that has it with --changelog-from FILE";
          case TOO_LARGE ->
              "a changelog that is too large, over "
                  + Text.size(Changelog.MOST_BYTES)
                  + "; give a shorter one with --changelog-from FILE";
        };
    return new Warning(
        Topic.CHANGELOGS,
        String.format("%s %s, or write %s%s", have(entries), problem, entries.get(0), sidecar));
  }

  private static Warning noDateInSection(List<Entry> entries) {
    return new Warning(
        Topic.CHANGELOGS,
        have(entries) + " no date in the changelog, so the files give one; " + writeDate(entries));
  }

  private static String noFileTimes(List<Entry> entries, ContentFacts facts) {
    String message =
        have(entries)
            + " no real file times, so the parent's date or a placeholder is used, which may be"
            + " years off; "
            + writeDate(entries);
    for (Entry entry : entries) {
      if (facts.timesOf(entry.release()).areNpms()
          || entry.release().first().fileName().endsWith(".tgz")) {
        return message
            + ", or for an npm package take all dates from npm view PACKAGE time, as man"
            + " snaprepo-import shows under File times";
      }
    }
    return message;
  }

  private String withinOneHour(List<Entry> run) {
    String remedy =
        run.stream().allMatch(entry -> lateness(entry).isPresent())
            ? "pass --date name"
            : "write the dates in files such as "
                + run.get(0)
                + ".date, or in the table of snaprepo plan";
    return String.format(
        "%s are dated within one hour on %s, as after a copy that reset the file times; %s",
        firstOf(run), ReleaseDates.day(date(run.get(0))), remedy);
  }

  private static String firstOf(List<Entry> entries) {
    return Text.firstOf(entries.stream().map(Entry::toString).toList());
  }

  private static String have(List<Entry> entries) {
    return firstOf(entries) + (entries.size() == 1 ? " has" : " have");
  }

  private static String writeDate(List<Entry> entries) {
    return "write the date in " + entries.get(0) + ".date";
  }

  /** Names every sidecar, since the last release that is left with such a time gets no warning. */
  private static String writeEachDate(List<Entry> entries) {
    List<String> files =
        entries.stream()
            .filter(entry -> entry.existing == null)
            .map(entry -> entry + ".date")
            .toList();
    if (files.size() > MOST_NAMED) {
      return "write the dates of all "
          + files.size()
          + ", in files such as "
          + files.get(0)
          + " or in the table of snaprepo plan";
    }
    return "write the date in " + (files.size() > 1 ? "each of " : "") + String.join(", ", files);
  }

  private void warn(String message) {
    warnings.add(new Warning(Topic.DATES, message));
  }
}
