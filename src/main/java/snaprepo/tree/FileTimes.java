package snaprepo.tree;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/** The newest time among a snapshot's files, leaving aside times that are not real dates. */
public final class FileTimes {
  private static final long DAY = 24 * 3600;
  private static final long JANUARY_1980 = 315_532_800;
  private static final long FEBRUARY_1980 = 318_211_200;
  private static final long NPM = 499_162_500;

  /** Allows for clocks that differ a little, as a file server's may. */
  private final long now = System.currentTimeMillis() / 1000 + 60;

  private long newest = -1;
  private long newestLitter = -1;
  private long placeholder;

  /** Of ordinary files with these times, in seconds since 1970. */
  public static FileTimes of(long... times) {
    FileTimes of = new FileTimes();
    for (long time : times) {
      of.add(TreePath.ROOT, time);
    }
    return of;
  }

  /** Whether this is a time that packagers write instead of a date. */
  public static boolean isPlaceholder(long time) {
    // The zip placeholders are local times, so a zone may have shifted them.
    return time <= 1
        || time == NPM
        || Math.abs(time - JANUARY_1980) < DAY
        || Math.abs(time - FEBRUARY_1980) < DAY;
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

  /** As if a file manager's files counted, which is how older repositories were dated. */
  public FileTimes withLitter() {
    return of(placeholder, newest, newestLitter);
  }

  /** Null if no file has a real time. */
  public @Nullable OffsetDateTime newest() {
    return newest < 0 ? null : Instant.ofEpochSecond(newest).atOffset(ZoneOffset.UTC);
  }

  /** The packager's placeholder; the start of 1970 if there is not even that. */
  public OffsetDateTime placeholder() {
    return Instant.ofEpochSecond(placeholder).atOffset(ZoneOffset.UTC);
  }
}
