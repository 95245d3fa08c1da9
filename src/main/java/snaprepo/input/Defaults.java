package snaprepo.input;

import java.time.ZoneId;
import java.time.ZoneOffset;
import snaprepo.core.Environment;

/**
 * Which command's defaults apply: those of {@code import}, or those that {@code mkrepo} keeps from
 * mkrepo.sh.
 */
public enum Defaults {
  SNAPREPO,
  /**
   * Takes only folders, sorts them by name, dates the commits now, and reads a date without a zone
   * as local time.
   */
  MKREPO;

  /** Returns the zone for dates that name no zone. */
  public ZoneId zone(Environment env) {
    return this == MKREPO ? env.zone().get() : ZoneOffset.UTC;
  }
}
