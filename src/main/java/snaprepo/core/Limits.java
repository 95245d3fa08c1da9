package snaprepo.core;

import java.util.Arrays;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** The stated limits on input. Each is refused by name before memory or time is spent on it. */
public final class Limits {
  public static final long FILE_SIZE = 16L << 30;
  public static final long SOURCE_SIZE = 256L << 30;
  private static final int SOURCE_ENTRIES = 5_000_000;
  public static final int PATH_BYTES = 4096;
  private static final int PATH_LEVELS = 512;

  /** The size limit for a sidecar, and for one header of an archive. */
  public static final int HEADER_SIZE = 1 << 20;

  /** The Java heap, of which buffers and caches each take a fixed share. */
  public static final long HEAP = Runtime.getRuntime().maxMemory();

  private Limits() {}

  /**
   * Caps the number of threads, so that the heap can hold a source or an object reader for each.
   */
  public static int threadsWithinHeap(int wanted) {
    return (int) Math.max(1, Math.min(Math.min(wanted, 8), HEAP / (100 << 20)));
  }

  /** Refuses a path of the named source that is too long or too deep. */
  public static void checkPath(String source, TreePath path) {
    int length = path.bytes().length;
    if (length > PATH_BYTES || (length > 2 * PATH_LEVELS && path.depth() > PATH_LEVELS)) {
      String start = Text.decode(Arrays.copyOf(path.bytes(), 60));
      String limit =
          length > PATH_BYTES ? Text.count(PATH_BYTES, "byte") : Text.count(PATH_LEVELS, "level");
      throw new Failure(
          source + ": the path " + start + "... is over the limit of " + limit,
          "shorten or remove it");
    }
  }

  /** Refuses a source with too many entries or bytes. */
  public static void checkSource(String source, long entries, long bytes) {
    if (entries > SOURCE_ENTRIES || bytes > SOURCE_SIZE) {
      String limit = entries > SOURCE_ENTRIES ? "5,000,000 entries" : Text.size(SOURCE_SIZE);
      throw new Failure(
          source + " is over the limit of " + limit + " in one source", "split it into several");
    }
  }
}
