package snaprepo.history;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.eclipse.jgit.lib.PersonIdent;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.input.DateChoice;
import snaprepo.input.Dates;
import snaprepo.input.Defaults;
import snaprepo.input.WrittenDate;
import snaprepo.tree.FileTimes;

/** Chooses dates: from the command line, the environment, or the files themselves. */
public final class Dating {
  /** Whose date it is. */
  public enum Role {
    AUTHOR,
    COMMITTER
  }

  /** A date, and a few words on where it came from. */
  public record Dated(OffsetDateTime time, String origin) {
    /** Whether it stands in for a date that the snapshot lacks. */
    public boolean isMadeUp() {
      return origin.equals(PARENT) || origin.equals(PLACEHOLDER);
    }

    boolean isFromFiles() {
      return origin.equals(FILES);
    }
  }

  private static final String FILES = "newest file";
  private static final String PARENT = "parent";
  private static final String PLACEHOLDER = "placeholder";

  private final Environment env;
  private final @Nullable DateChoice flag;
  private final Defaults defaults;
  private final Instant now = Instant.ofEpochSecond(System.currentTimeMillis() / 1000);

  public Dating(Environment env, @Nullable DateChoice flag, Defaults defaults) {
    this.env = env;
    this.flag = flag;
    this.defaults = defaults;
  }

  /** For dates that name no zone. */
  public ZoneId zone() {
    return defaults.zone(env);
  }

  public Dated now(ZoneId zone) {
    return new Dated(now.atZone(zone).toOffsetDateTime(), "now");
  }

  public boolean wantsFileTimes() {
    return flag == DateChoice.Rule.NEWEST;
  }

  /** The date that the command line or the environment sets; null if they set none. */
  public @Nullable Dated given(Role role, ZoneId zone) {
    if (flag instanceof WrittenDate date) {
      return new Dated(date.in(zone), "--date");
    } else if (flag != null) {
      return flag == DateChoice.Rule.NOW ? now(zone) : null;
    }
    Dated dated = fromVariable("GIT_" + role + "_DATE", "", zone);
    if (dated != null) {
      return dated;
    }
    return defaults == Defaults.MKREPO ? now(zone) : fromVariable("SOURCE_DATE_EPOCH", "@", zone);
  }

  private @Nullable Dated fromVariable(String name, String prefix, ZoneId zone) {
    String value = env.get(name);
    try {
      return value == null ? null : new Dated(Dates.parse(prefix + value, zone), name);
    } catch (Failure e) {
      throw prefix.isEmpty()
          ? e.at(name)
          : new Failure(
              name + " is '" + value + "'",
              "set it to a number of seconds since 1970, or unset it",
              e);
    }
  }

  /** The last resort: the newest file, else the parent's date, else the packager's placeholder. */
  public static Dated fromFiles(FileTimes times, @Nullable OffsetDateTime parent) {
    OffsetDateTime newest = times.newest();
    if (newest != null) {
      return new Dated(newest, FILES);
    }
    return parent != null ? new Dated(parent, PARENT) : new Dated(times.placeholder(), PLACEHOLDER);
  }

  public static OffsetDateTime of(PersonIdent ident) {
    return ident.getWhenAsInstant().atOffset(ident.getZoneOffset());
  }
}
