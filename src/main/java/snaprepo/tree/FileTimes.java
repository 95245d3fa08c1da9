package snaprepo.tree;

import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.source.Source;

/** The newest time among a snapshot's files, leaving aside times that are not real dates. */
public final class FileTimes {
  private static final long DAY = 24 * 3600;
  private static final long JANUARY_1980 = 315_532_800;
  private static final long FEBRUARY_1980 = 318_211_200;
  private static final long NPM = 499_162_500;

  /** The times that Cargo writes, in older and newer versions, and the one of hatchling. */
  private static final long OLD_CARGO = 123_456_789;

  private static final long CARGO = 1_153_704_088;
  private static final long HATCHLING = 1_580_601_600;
  private static final long GLIMPSE_BYTES = 256 << 10;

  /**
   * The latest time that is not in the future, with a minute for a file server's clock to differ.
   */
  private final long now = System.currentTimeMillis() / 1000 + 60;

  private long newest = -1;
  private long newestLitter = -1;
  private long placeholder;

  /** Collects these times of ordinary files, in seconds since 1970. */
  public static FileTimes of(long... times) {
    FileTimes of = new FileTimes();
    for (long time : times) {
      of.add(TreePath.ROOT, time);
    }
    return of;
  }

  /**
   * Estimates a source's times at little cost. Of a tarball it looks only at the first entries,
   * since listing the rest would mean unpacking it.
   */
  public static FileTimes glimpse(Source source) throws IOException {
    FileTimes times = new FileTimes();
    long[] budget = {GLIMPSE_BYTES};
    try {
      source.read(
          entry -> {
            times.add(entry.path().name(), entry.time());
            budget[0] -= entry.size() + GLIMPSE_BYTES / 64;
            if (budget[0] < 0 && source.isSequential()) {
              throw new CancellationException();
            }
          });
    } catch (CancellationException | Failure e) {
      // What was seen so far serves as an estimate, and the real reading reports any damage.
    }
    return times;
  }

  /** Returns whether this is a time that packagers write instead of a date. */
  public static boolean isPlaceholder(long time) {
    // The zip placeholders are local times, so a zone may have shifted them.
    return time <= 1
        || time == NPM
        || time == OLD_CARGO
        || time == CARGO
        || time == HATCHLING
        || Math.abs(time - JANUARY_1980) < DAY
        || Math.abs(time - FEBRUARY_1980) < DAY;
  }

  /** Returns whether a time can be the true date of a file. */
  public boolean isReal(long time) {
    return !isPlaceholder(time) && time <= now;
  }

  void add(TreePath name, long time) {
    if (isPlaceholder(time)) {
      placeholder = Math.max(placeholder, time);
    } else if (time > newest && time <= now) {
      if (FileNames.isLitter(name.latin1())) {
        newestLitter = Math.max(newestLitter, time);
      } else {
        newest = time;
      }
    }
  }

  /** Returns the newest real time if a file manager's files count too, or null if there is none. */
  public @Nullable OffsetDateTime newestWithLitter() {
    return of(newest, newestLitter).newest();
  }

  /** Returns whether the files carry the one time that npm gives to everything that it packs. */
  public boolean areNpms() {
    return placeholder == NPM;
  }

  /** Returns the newest time of a file, or null if no file has a real one. */
  public @Nullable OffsetDateTime newest() {
    return newest < 0 ? null : Instant.ofEpochSecond(newest).atOffset(ZoneOffset.UTC);
  }

  /** Returns the packager's placeholder time, or the start of 1970 if there is not even that. */
  public OffsetDateTime placeholder() {
    return Instant.ofEpochSecond(placeholder).atOffset(ZoneOffset.UTC);
  }
}
