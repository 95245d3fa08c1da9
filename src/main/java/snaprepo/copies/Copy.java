package snaprepo.copies;

import java.time.Instant;
import java.util.OptionalLong;

/**
 * One loose copy, without its wrapper folders.
 *
 * @param written the date that a sidecar, a table or its name gives, in seconds since 1970
 */
public record Copy(String name, Fingerprint files, OptionalLong written) {
  /**
   * Returns the date that a sidecar, a table or the name gives this copy, or else the time of its
   * newest file.
   */
  OptionalLong claimed() {
    return written.isPresent()
        ? written
        : files.newest().stream().mapToLong(Instant::getEpochSecond).findFirst();
  }
}
