package snaprepo.job;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.eclipse.jgit.lib.PersonIdent;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.plan.Dates;
import snaprepo.plan.Sidecar;
import snaprepo.plan.Snapshot;
import snaprepo.tree.FileTimes;

/** Chooses dates: from a sidecar, the command line, the environment, or the files themselves. */
final class Dating {
  enum Role {
    AUTHOR,
    COMMITTER
  }

  /** A date, and a few words on where it came from. */
  record Dated(OffsetDateTime time, String origin) {
    /** Whether it stands in for a date that the snapshot lacks. */
    boolean isMadeUp() {
      return origin.equals(PARENT) || origin.equals(PLACEHOLDER);
    }
  }

  private static final String PARENT = "parent";
  private static final String PLACEHOLDER = "placeholder";

  private final Environment env;
  private final @Nullable String flag;
  private final SeriesOptions.Habits habits;
  private final Instant now = Instant.ofEpochSecond(System.currentTimeMillis() / 1000);

  Dating(Environment env, @Nullable String flag, SeriesOptions.Habits habits) {
    this.env = env;
    this.flag = flag;
    this.habits = habits;
  }

  /** For dates that name no zone. */
  ZoneId zone() {
    return habits == SeriesOptions.Habits.MKREPO ? env.zone().get() : ZoneOffset.UTC;
  }

  Dated now(ZoneId zone) {
    return new Dated(now.atZone(zone).toOffsetDateTime(), "now");
  }

  boolean wantsFileTimes() {
    return "newest".equals(flag);
  }

  /** The date that the command line or the environment sets; null if they set none. */
  @Nullable Dated given(Role role, ZoneId zone) {
    if (flag != null) {
      return wantsFileTimes()
          ? null
          : flag.equals("now") ? now(zone) : new Dated(Dates.parse(flag, zone), "--date");
    }
    Dated dated = fromVariable("GIT_" + role + "_DATE", "", zone);
    if (dated != null) {
      return dated;
    }
    return habits == SeriesOptions.Habits.MKREPO
        ? now(zone)
        : fromVariable("SOURCE_DATE_EPOCH", "@", zone);
  }

  private @Nullable Dated fromVariable(String name, String prefix, ZoneId zone) {
    String value = env.get(name);
    try {
      return value == null ? null : new Dated(Dates.parse(prefix + value, zone), name);
    } catch (Failure e) {
      throw prefix.isEmpty()
          ? e.at(name)
          : new Failure(
              name + " is '" + value + "'; set it to a number of seconds since 1970, or unset it",
              e);
    }
  }

  static @Nullable Dated fromSidecar(Snapshot snapshot, Role role) {
    Sidecar<OffsetDateTime> kind =
        snapshot.sidecars().has(Sidecar.DATE)
            ? Sidecar.DATE
            : role == Role.AUTHOR ? Sidecar.AUTHOR_DATE : Sidecar.COMMITTER_DATE;
    OffsetDateTime time = snapshot.sidecars().get(kind);
    return time == null ? null : new Dated(time, "sidecar");
  }

  /** The date that needs no file times; null if there is none. */
  @Nullable Dated fixed(Snapshot snapshot, Role role) {
    Dated own = fromSidecar(snapshot, role);
    return own != null ? own : given(role, zone());
  }

  /** The last resort: the newest file, else the parent's date, else the packager's placeholder. */
  static Dated fromFiles(FileTimes times, @Nullable OffsetDateTime parent) {
    OffsetDateTime newest = times.newest();
    if (newest != null) {
      return new Dated(newest, "newest file");
    }
    return parent != null ? new Dated(parent, PARENT) : new Dated(times.placeholder(), PLACEHOLDER);
  }

  static OffsetDateTime of(PersonIdent ident) {
    return ident.getWhenAsInstant().atOffset(ident.getZoneOffset());
  }
}
