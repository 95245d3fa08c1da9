package snaprepo.naming;

import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;

/**
 * A date as someone wrote it, which may leave its zone to the reader.
 *
 * @param isUtc whether the clock is UTC's whatever the zone, as with Unix seconds
 * @param zone null if it names none
 */
public record WrittenDate(LocalDateTime clock, boolean isUtc, @Nullable ZoneOffset zone)
    implements DateChoice {
  private static final long END_OF_9999 = 253_402_300_799L;

  /**
   * Returns the moment that this date stands for. A date that names no zone is read in the fallback
   * zone.
   */
  public OffsetDateTime in(ZoneId fallback) {
    ZoneId used = zone != null ? zone : fallback;
    ZonedDateTime time = isUtc ? clock.toInstant(ZoneOffset.UTC).atZone(used) : clock.atZone(used);
    if (time.toEpochSecond() < 0 || time.toEpochSecond() > END_OF_9999) {
      throw new Failure(
          "the date "
              + clock.toLocalDate()
              + " is before 1970 or after 9999, which git cannot store",
          "correct it");
    }
    // The offset is cut to whole minutes, since git has no room for the seconds that some old zones
    // have.
    return time.toInstant()
        .atOffset(ZoneOffset.ofTotalSeconds(time.getOffset().getTotalSeconds() / 60 * 60));
  }
}
