package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.text.Text;
import snaprepo.input.Field;
import snaprepo.input.NameDates;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** Warns where the dates of a history speak against it, or are no real dates. */
final class Doubts {
  private static final Duration DAY = Duration.ofDays(1);

  /** Lines that are kept up side by side are not further apart. */
  private static final int MOST_MAJOR_VERSIONS = 20;

  private static final Duration MUCH_LATER = Duration.ofDays(45);

  /** A release that is dated before the nearest of its ancestors that has a real date. */
  private record Reversal(PlannedCommit commit, Parent parent) {}

  private final HistoryPlan plan;
  private final Map<String, Header> headers;
  private final ReleaseDates dates;
  private final Listener listener;
  private final List<PlannedCommit> fresh;
  private final Map<String, PlannedCommit> byName = new HashMap<>();
  private final Map<ObjectId, String> tags = new HashMap<>();

  Doubts(HistoryPlan plan, Map<String, Header> headers, ReleaseDates dates, Listener listener) {
    this.plan = plan;
    this.headers = headers;
    this.dates = dates;
    this.listener = listener;
    this.fresh = plan.commits().stream().filter(PlannedCommit::isNew).toList();
    plan.commits().forEach(commit -> byName.put(commit.name(), commit));
    plan.tagged().forEach((tag, commit) -> tags.put(commit.id(), tag));
  }

  void report(boolean orderIsChosen) {
    warnOf(
        commit -> header(commit).authored().isMadeUp() || header(commit).committed().isMadeUp(),
        "no real file times, so the parent's date or a placeholder is used");
    warnOf(
        commit -> dates.takesNames && header(commit).authored().isFromFiles(),
        "no date in the name, so the newest file's is used");
    boolean namesKnowBetter = warnOfLateFiles();
    if (!namesKnowBetter) {
      warnOfOneHour();
    }
    warnOfJoin();
    List<Reversal> reversals = fresh.stream().map(this::reversal).filter(Objects::nonNull).toList();
    reversals.stream()
        .filter(found -> nameOf(found.parent()) == null)
        .findFirst()
        .ifPresent(this::warnOfNewerTip);
    List<Reversal> inSeries =
        reversals.stream().filter(found -> nameOf(found.parent()) != null).toList();
    if (!orderIsChosen && !inSeries.isEmpty()) {
      Reversal first = inSeries.get(0);
      listener.warn(
          "order",
          isBefore(first, "its parent " + nameOf(first.parent()))
              + ", so the order may be wrong; "
              + (namesKnowBetter ? "--date name may put that right" : remedy(inSeries))
              + ", or confirm it with --order version");
    }
  }

  private Header header(PlannedCommit commit) {
    return requireNonNull(headers.get(commit.name()));
  }

  private Instant date(PlannedCommit commit) {
    return header(commit).authored().time().toInstant();
  }

  private void warnOf(Predicate<PlannedCommit> test, String what) {
    List<String> names = fresh.stream().filter(test).map(PlannedCommit::name).toList();
    if (!names.isEmpty()) {
      listener.warn(
          "dates",
          subject(names)
              + (names.size() == 1 ? " has " : " have ")
              + what
              + "; write the date in "
              + names.get(0)
              + ".date");
    }
  }

  private static String subject(List<String> names) {
    return names.get(0)
        + (names.size() == 1 ? "" : " and " + Text.count(names.size() - 1, "other"));
  }

  private List<PlannedCommit> datedByFiles() {
    return fresh.stream()
        .filter(commit -> header(commit).authored().isFromFiles())
        .sorted(Comparator.comparing(this::date))
        .toList();
  }

  /** How much later the files are than the date in the name; null if that holds none. */
  private @Nullable Duration lateness(PlannedCommit commit) {
    LocalDateTime named = dates.inNames.evident(commit.name());
    return named == null ? null : Duration.between(named.toInstant(ZoneOffset.UTC), date(commit));
  }

  private boolean warnOfLateFiles() {
    List<PlannedCommit> named =
        datedByFiles().stream().filter(commit -> lateness(commit) != null).toList();
    List<String> late =
        named.stream()
            .filter(commit -> requireNonNull(lateness(commit)).compareTo(MUCH_LATER) > 0)
            .map(PlannedCommit::name)
            .toList();
    boolean warns = !late.isEmpty() && 2 * late.size() >= named.size();
    if (warns) {
      listener.warn(
          "dates",
          "the files of "
              + subject(late)
              + " are much newer than the date in the name; --date name takes the dates from the"
              + " names");
    }
    return warns;
  }

  private void warnOfOneHour() {
    // Hourly backups whose names agree with their files are sound.
    List<PlannedCommit> dated =
        datedByFiles().stream()
            .filter(
                commit ->
                    requireNonNullElse(lateness(commit), MUCH_LATER)
                            .abs()
                            .compareTo(DAY.multipliedBy(2))
                        > 0)
            .toList();
    for (int start = 0; start + 2 < dated.size(); start++) {
      Instant end = date(dated.get(start)).plus(Duration.ofHours(1));
      if (date(dated.get(start + 2)).isBefore(end)) {
        List<String> names =
            dated.subList(start, dated.size()).stream()
                .filter(commit -> date(commit).isBefore(end))
                .map(PlannedCommit::name)
                .toList();
        listener.warn(
            "dates",
            subject(names)
                + " are dated within one hour on "
                + day(header(dated.get(start)))
                + ", as after a copy that reset the file times; "
                + (lateness(dated.get(start)) != null
                    ? "pass --date name"
                    : "write the dates in files such as "
                        + names.get(0)
                        + ".date, or in the table of snaprepo plan"));
        return;
      }
    }
  }

  /** Null if the dates agree, or if the user has named the parent. */
  private @Nullable Reversal reversal(PlannedCommit commit) {
    Parent parent = commit.firstParent();
    while (parent instanceof Parent.Planned planned
        && Headers.header(parent, headers).authored().isMadeUp()) {
      parent = requireNonNull(byName.get(planned.release())).firstParent();
    }
    boolean reversed =
        parent != null
            && !commit.release().metadata().has(Field.PARENT)
            && !header(commit).authored().isMadeUp()
            && isWellBefore(
                date(commit), Headers.header(parent, headers).authored().time().toInstant());
    return reversed ? new Reversal(commit, requireNonNull(parent)) : null;
  }

  private static boolean isWellBefore(Instant date, Instant other) {
    return date.plus(DAY).isBefore(other);
  }

  /** Null for a commit that is no release of the series. */
  private @Nullable String nameOf(Parent parent) {
    return parent instanceof Parent.Planned planned
        ? planned.release()
        : tags.get(((Parent.Existing) parent).commit().id());
  }

  private String isBefore(Reversal found, String parent) {
    return found.commit().name()
        + " ("
        + day(header(found.commit()))
        + ") is dated before "
        + parent
        + " ("
        + day(Headers.header(found.parent(), headers))
        + ")";
  }

  private static LocalDate day(Header header) {
    return header.authored().time().toLocalDate();
  }

  private void warnOfJoin() {
    HistoryPlan.Join join = plan.join();
    if (join != null && join.parent() instanceof Parent.Planned last) {
      Header header = Headers.header(last, headers);
      if (isWellBefore(
          join.root().header().authored().time().toInstant(),
          header.authored().time().toInstant())) {
        listener.warn(
            "order",
            last.release()
                + " ("
                + day(header)
                + ") is dated after the root of "
                + plan.branch()
                + " ("
                + day(join.root().header())
                + "), under which it goes; check that it is older");
      }
    }
  }

  private void warnOfNewerTip(Reversal found) {
    String branch = requireNonNullElse(found.commit().branch(), plan.branch());
    listener.warn(
        "order",
        isBefore(found, "the tip of " + branch)
            + ", on which it goes; --before "
            + branch
            + " puts older releases under a history instead");
  }

  private String remedy(List<Reversal> reversals) {
    List<Release> dated =
        plan.commits().stream()
            .filter(
                commit ->
                    !header(commit).authored().isMadeUp()
                        && Lineage.followsByDefault(commit.release()))
            .map(PlannedCommit::release)
            .toList();
    long byVersion = reversalsIn(Ordering.byVersion(dated, false));
    if (2 * reversalsIn(Ordering.byVersion(dated, true)) < byVersion) {
      return "the dates fit --order decimal";
    }
    long backports =
        reversals.stream()
            .filter(
                found -> isBackport(requireNonNull(nameOf(found.parent())), found.commit().name()))
            .count();
    return 2 * backports > reversals.size()
        ? "the dates fit maintenance branches, which --branches finds"
        : "sort by the dates with --order date";
  }

  private long reversalsIn(List<Release> order) {
    List<Instant> times =
        order.stream().map(release -> date(requireNonNull(byName.get(release.name())))).toList();
    return IntStream.range(1, times.size())
        .filter(i -> isWellBefore(times.get(i), times.get(i - 1)))
        .count();
  }

  /**
   * Whether the late release ends a line, as 1.0.3 does before 1.1, and is not just the next by
   * number.
   */
  private static boolean isBackport(String late, String next) {
    List<String> own = parts(late);
    List<String> other = parts(next);
    String stem = VersionNames.stem(late);
    String numbers = String.join(".", own);
    return own.size() > 1
        && !other.isEmpty()
        && Double.parseDouble(other.get(0)) - Double.parseDouble(own.get(0)) <= MOST_MAJOR_VERSIONS
        && !own.subList(0, own.size() - 1)
            .equals(other.subList(0, Math.min(own.size() - 1, other.size())))
        && (stem.equalsIgnoreCase(VersionNames.stem(next)) || stem.matches("v?"))
        && new NameDates(List.of(numbers)).evident(numbers) == null;
  }

  private static List<String> parts(String name) {
    String version = VersionNames.withoutKind(VersionNames.version(name));
    return Pattern.compile("\\G[._]?(\\d+|(?<=\\d)[a-z]{1,2}$)")
        .matcher(version)
        .results()
        .map(part -> part.group(1))
        .toList();
  }
}
