package snaprepo.history;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import snaprepo.changelog.Section;
import snaprepo.core.Environment;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.naming.DateChoice;
import snaprepo.naming.NameDates;
import snaprepo.naming.WrittenDate;
import snaprepo.patch.Cover;

/** The dates of a series' releases, as far as they do not depend on a parent. */
final class ReleaseDates {
  private static final Duration DAY = Duration.ofDays(1);

  /** Whether {@code --date name} is given. */
  final boolean takesNames;

  /** Whether {@code --date changelog} is given. */
  final boolean takesChangelogs;

  private final Dating dating;
  private final NameDates inNames;

  /**
   * Maps each release's name to the text in which its date is looked for: the name, or the folders
   * above it.
   */
  private final Map<String, String> datedNames = new HashMap<>();

  ReleaseDates(List<Release> releases, HistoryOptions options, Environment env) {
    releases.forEach(release -> datedNames.put(release.name(), datedName(release)));
    this.inNames = new NameDates(datedNames.values());
    this.takesNames = options.people().date() == DateChoice.Rule.NAME;
    this.takesChangelogs = options.people().date() == DateChoice.Rule.CHANGELOG;
    this.dating = new Dating(env, options.people().date(), options.defaults());
  }

  /**
   * Returns the text in which to look for the release's date. That is its name, unless only the
   * folders above it hold a clear date.
   */
  private static String datedName(Release release) {
    String name = release.name();
    String folders = release.first().folders().replace('/', '-');
    if (folders.isEmpty()) {
      return name;
    }
    NameDates both = new NameDates(List.of(name, folders));
    boolean isInFolders =
        both.hasDate(name)
            ? both.evident(name) == null && both.evident(folders) != null
            : both.hasDate(folders);
    return isInFolders ? folders : name;
  }

  /**
   * Returns whether one date is more than a day before another. Less than that proves nothing,
   * since many dates have no time of day or no zone.
   */
  static boolean isWellBefore(Instant date, Instant other) {
    return date.plus(DAY).isBefore(other);
  }

  static LocalDate day(Instant date) {
    return LocalDate.ofInstant(date, ZoneOffset.UTC);
  }

  /**
   * Returns the date that a table, a sidecar or {@code --date name} gives this very release, or
   * null if none does.
   */
  Dating.@Nullable Dated written(Release release, Dating.Role role) {
    Field<OffsetDateTime> field =
        role == Dating.Role.AUTHOR ? Field.AUTHOR_DATE : Field.COMMITTER_DATE;
    OffsetDateTime time = release.metadata().get(field);
    if (time != null) {
      Metadata.Origin origin = release.metadata().origin(field);
      Dating.Source written = origin.isCell() ? Dating.Source.TABLE : Dating.Source.SIDECAR;
      return new Dating.Dated(time, origin.isInferred() ? Dating.Source.INFERRED : written);
    }
    WrittenDate named = takesNames ? inNames.date(textOf(release), release.name()) : null;
    return named == null ? null : new Dating.Dated(named.in(dating.zone()), Dating.Source.NAME);
  }

  /** Returns the date of the release's commit, or null if that depends on its file times. */
  Dating.@Nullable Dated fixed(Release release, Dating.Role role) {
    Dating.Dated written = written(release, role);
    return written != null ? written : dating.given(role, dating.zone());
  }

  /**
   * Returns the date of the release's commit. The parent's date is used only if the release has
   * none of its own.
   */
  Dating.Dated of(
      Release release, Dating.Role role, ContentFacts facts, @Nullable OffsetDateTime parent) {
    Dating.Dated fixed = fixed(release, role);
    return fixed != null
        ? fixed
        : inChangelog(release, facts)
            .or(() -> inPatch(release, facts, parent))
            .orElseGet(() -> Dating.fromFiles(facts.timesOf(release), parent));
  }

  private static Optional<Dating.Dated> inPatch(
      Release release, ContentFacts facts, @Nullable OffsetDateTime parent) {
    Optional<Cover> cover = facts.coverOf(release);
    OffsetDateTime newest = cover.isEmpty() ? null : facts.timesOf(release).newest();
    return cover
        .flatMap(Cover::date)
        .map(sent -> new Dating.Dated(sent, Dating.Source.MAIL))
        .or(
            () ->
                Optional.ofNullable(newest)
                    .map(time -> parent != null && parent.isAfter(time) ? parent : time)
                    .map(time -> new Dating.Dated(time, Dating.Source.PATCH)));
  }

  private Optional<Dating.Dated> inChangelog(Release release, ContentFacts facts) {
    return facts
        .sectionOf(release)
        .filter(section -> takesChangelogs)
        .flatMap(Section::date)
        .map(date -> new Dating.Dated(date.in(dating.zone()), Dating.Source.CHANGELOG));
  }

  /** Returns whether the command line or the environment gives all commits one date. */
  boolean areAllTheSame() {
    return dating.given(Dating.Role.AUTHOR, dating.zone()) != null;
  }

  /**
   * Returns when the release came out, even if all commits are given one date, or null if that is
   * unknown.
   */
  @Nullable Instant released(Release release, ContentFacts facts) {
    // The changelog of a change is known only once that has its place and its base.
    OffsetDateTime time =
        Optional.ofNullable(written(release, Dating.Role.AUTHOR))
            .or(
                () ->
                    release.isChange()
                        ? inPatch(release, facts, null)
                        : inChangelog(release, facts))
            .map(Dating.Dated::time)
            .orElse(facts.timesOf(release).newest());
    return time == null ? null : time.toInstant();
  }

  /** Returns the date that the release's name or folder clearly holds, or null if there is none. */
  @Nullable LocalDateTime evidentInName(Release release) {
    return inNames.evident(textOf(release));
  }

  /**
   * Returns the day, or a month that is spelt out, that the release's name or folder clearly holds.
   */
  Optional<Instant> dayInName(Release release) {
    return Optional.ofNullable(evidentInName(release))
        .filter(date -> !inNames.isRough(textOf(release)))
        .map(date -> date.atZone(dating.zone()).toInstant());
  }

  private String textOf(Release release) {
    return datedNames.getOrDefault(release.name(), release.name());
  }
}
