package snaprepo.copies;

import java.time.Instant;
import java.util.OptionalLong;

/**
 * One loose copy, without its wrapper folders.
 *
 * @param written the date that a sidecar, a table or its name gives, in seconds since 1970
 * @param isFirm whether the user has stated that date, so that it stands whatever the content says
 * @param isImported whether the repository has the copy already
 */
public record Copy(
    String name, Fingerprint files, OptionalLong written, boolean isFirm, boolean isImported) {
  /** Returns the same copy with a date that stands. */
  public Copy dated(long time) {
    return new Copy(name, files, OptionalLong.of(time), true, isImported);
  }

  /**
   * Returns the date that a sidecar, a table or the name gives this copy, or else the time of its
   * newest file.
   */
  public OptionalLong claimed() {
    return written.isPresent()
        ? written
        : files.newest().stream().mapToLong(Instant::getEpochSecond).findFirst();
  }
}
