package snaprepo.history;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.eclipse.jgit.lib.PersonIdent;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.input.Defaults;
import snaprepo.naming.DateChoice;
import snaprepo.naming.Dates;
import snaprepo.naming.WrittenDate;
import snaprepo.tree.FileTimes;

/** Chooses dates: from the command line, the environment, or the files themselves. */
public final class Dating {
  /** The two people of a commit, each of whom has a date. */
  public enum Role {
    AUTHOR,
    COMMITTER
  }

  /** Where a date comes from. The label is what a dry run shows. */
  public enum Source {
    TABLE("table"),
    SIDECAR("sidecar"),
    NAME("name"),
    CHANGELOG("changelog"),
    MAIL("mail"),
    /** The newest date in the headers of a patch, or its parent's if that is later. */
    PATCH("patch"),
    OPTION("--date"),
    NOW("now"),
    GIT_AUTHOR_DATE("GIT_AUTHOR_DATE"),
    GIT_COMMITTER_DATE("GIT_COMMITTER_DATE"),
    SOURCE_DATE_EPOCH("SOURCE_DATE_EPOCH"),
    FILES("newest file"),
    /** A file time, or a date in the name, that has been checked against the order. */
    INFERRED("newest file"),
    PARENT("parent"),
    PLACEHOLDER("placeholder"),
    REPOSITORY("repository");

    public final String label;

    Source(String label) {
      this.label = label;
    }
  }

  /** A date, and where it comes from. */
  public record Dated(OffsetDateTime time, Source source) {
    /** Returns whether this date stands in for one that the snapshot lacks. */
    public boolean isMadeUp() {
      return source == Source.PARENT || source == Source.PLACEHOLDER;
    }

    /** Returns whether this date may turn out otherwise once the parent is known. */
    boolean dependsOnParent() {
      return isMadeUp() || source == Source.PATCH;
    }
  }

  private final Environment env;
  private final @Nullable DateChoice flag;
  private final Defaults defaults;
  private final Instant now = Instant.ofEpochSecond(System.currentTimeMillis() / 1000);

  public Dating(Environment env, @Nullable DateChoice flag, Defaults defaults) {
    this.env = env;
    this.flag = flag;
    this.defaults = defaults;
  }

  /** Returns the zone for dates that name no zone. */
  public ZoneId zone() {
    return defaults.zone(env);
  }

  public Dated now(ZoneId zone) {
    return new Dated(now.atZone(zone).toOffsetDateTime(), Source.NOW);
  }

  public boolean wantsFileTimes() {
    return flag == DateChoice.Rule.NEWEST;
  }

  /** Returns the date that the command line or the environment sets, or null if they set none. */
  public @Nullable Dated given(Role role, ZoneId zone) {
    if (flag instanceof WrittenDate date) {
      return new Dated(date.in(zone), Source.OPTION);
    } else if (flag != null) {
      return flag == DateChoice.Rule.NOW ? now(zone) : null;
    }
    Source variable = role == Role.AUTHOR ? Source.GIT_AUTHOR_DATE : Source.GIT_COMMITTER_DATE;
    String value = env.get(variable.label);
    if (value != null) {
      try {
        return new Dated(Dates.parse(value, zone), variable);
      } catch (Failure e) {
        throw e.at(variable.label);
      }
    }
    return defaults == Defaults.MKREPO ? now(zone) : sourceDateEpoch(zone);
  }

  private @Nullable Dated sourceDateEpoch(ZoneId zone) {
    String value = env.get("SOURCE_DATE_EPOCH");
    try {
      return value == null
          ? null
          : new Dated(Dates.parse("@" + value, zone), Source.SOURCE_DATE_EPOCH);
    } catch (Failure e) {
      throw new Failure(
          "SOURCE_DATE_EPOCH is '" + value + "'",
          "set it to a number of seconds since 1970, or unset it",
          e);
    }
  }

  /**
   * Dates a commit for which nothing gives a date: by its newest file, else by its parent, else by
   * the packager's placeholder.
   */
  public static Dated fromFiles(FileTimes times, @Nullable OffsetDateTime parent) {
    OffsetDateTime newest = times.newest();
    if (newest != null) {
      return new Dated(newest, Source.FILES);
    }
    return parent != null
        ? new Dated(parent, Source.PARENT)
        : new Dated(times.placeholder(), Source.PLACEHOLDER);
  }

  public static OffsetDateTime of(PersonIdent ident) {
    return ident.getWhenAsInstant().atOffset(ident.getZoneOffset());
  }
}
