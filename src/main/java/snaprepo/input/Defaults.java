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
  /** Folders only, in name order, dated now, with local time for dates that name no zone. */
  MKREPO;

  /** The zone of dates that name none. */
  public ZoneId zone(Environment env) {
    return this == MKREPO ? env.zone().get() : ZoneOffset.UTC;
  }
}
