package snaprepo.history;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.input.DateChoice;
import snaprepo.input.Field;
import snaprepo.input.NameDates;
import snaprepo.input.Release;
import snaprepo.input.WrittenDate;
import snaprepo.tree.FileTimes;

/** The dates of a series' releases, as far as they do not depend on a parent. */
final class ReleaseDates {
  final NameDates inNames;
  final boolean takesNames;
  private final Dating dating;

  ReleaseDates(List<Release> releases, HistoryOptions options, Environment env) {
    this.inNames = new NameDates(releases.stream().map(Release::name).toList());
    this.takesNames = options.people().date() == DateChoice.Rule.NAME;
    this.dating = new Dating(env, options.people().date(), options.defaults());
  }

  /** The date that was written for this very release; null if none was. */
  Dating.@Nullable Dated written(Release release, Dating.Role role) {
    Field<OffsetDateTime> field =
        role == Dating.Role.AUTHOR ? Field.AUTHOR_DATE : Field.COMMITTER_DATE;
    OffsetDateTime time = release.metadata().get(field);
    if (time != null) {
      return new Dating.Dated(
          time, release.metadata().origin(field).isCell() ? "table" : "sidecar");
    }
    WrittenDate named = takesNames ? inNames.date(release.name()) : null;
    return named == null ? null : new Dating.Dated(named.in(dating.zone()), "name");
  }

  /** The date of its commit, if that needs no file times. */
  Dating.@Nullable Dated fixed(Release release, Dating.Role role) {
    Dating.Dated written = written(release, role);
    return written != null ? written : dating.given(role, dating.zone());
  }

  Dating.Dated of(
      Release release, Dating.Role role, FileTimes times, @Nullable OffsetDateTime parent) {
    Dating.Dated fixed = fixed(release, role);
    return fixed != null ? fixed : Dating.fromFiles(times, parent);
  }

  /** Whether the command line or the environment gives all commits one date. */
  boolean areAllTheSame() {
    return dating.given(Dating.Role.AUTHOR, dating.zone()) != null;
  }

  /** When it came out, whatever one date all commits are given; null if nothing tells. */
  @Nullable Instant released(Release release, Survey survey) {
    Dating.Dated written = written(release, Dating.Role.AUTHOR);
    OffsetDateTime time = written != null ? written.time() : survey.timesOf(release).newest();
    return time == null ? null : time.toInstant();
  }
}
