package snaprepo.tree;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.source.Entry;
import snaprepo.source.Source;

/**
 * Holds one source to the limits. Only what ends up in the tree counts.
 *
 * <p>An entry that is sure to stay is refused at once, before time is spent on it. Any other
 * carries its refusal along, which takes effect if the entry is still there when content is stored.
 */
final class SourceLimits {
  /**
   * The number of entries or bytes after which the rest of the source is counted at once, so that a
   * limit is not first met an hour later.
   */
  private static final int MANY_ENTRIES = 400_000;

  private static final long MANY_BYTES = 1L << 30;
  private static final long MANY_SEQUENTIAL_BYTES = 8L << 30;

  private final Placement placement;
  private final Forecast forecast;
  private final TreeContext context;
  private final Source source;
  private long entries;
  private long bytes;
  private boolean counted;

  SourceLimits(Placement placement, Forecast forecast, TreeContext context) {
    this.placement = placement;
    this.forecast = forecast;
    this.context = context;
    this.source = placement.layer.source();
  }

  /**
   * Returns the error for a path that is too long or too deep, or null if it is within the limits.
   */
  @Nullable Failure ofPath(TreePath path) {
    try {
      Limits.checkPath(source.name(), path);
      return null;
    } catch (Failure refusal) {
      return refusal;
    }
  }

  /** Returns the error for an entry that is too large, or null if it is within the limits. */
  @Nullable Failure ofSize(Entry entry) {
    long limit = context.options().maxFileSize();
    if (entry.isFile() && entry.size() > limit) {
      return tooLarge(entry, limit);
    } else if (entry.kind() == Entry.Kind.LINK && entry.size() > Limits.PATH_BYTES) {
      return targetTooLong(entry);
    }
    return null;
  }

  private Failure tooLarge(Entry file, long limit) {
    return new Failure(
        String.format(
            "%s: %s is %s, over the limit of %s",
            source.name(), file.path(), Text.size(file.size()), Text.size(limit)),
        "raise it with --max-file-size, or exclude the file");
  }

  private Failure targetTooLong(Entry link) {
    return new Failure(
        String.format(
            "%s: the target of the link %s is over the limit of %s",
            source.name(), link.path(), Text.count(Limits.PATH_BYTES, "byte")),
        "exclude the link");
  }

  boolean isSureToStay(TreePath path) {
    return !context.mayIgnore() && forecast.isSure(path);
  }

  /** Counts an entry that is expected to stay. */
  void add(Entry entry) throws IOException {
    entries++;
    bytes += entry.size();
    long many = source.isSequential() ? MANY_SEQUENTIAL_BYTES : MANY_BYTES;
    if (!counted && !context.mayIgnore() && (entries > MANY_ENTRIES || bytes > many)) {
      counted = true;
      countAhead();
    }
  }

  private void countAhead() throws IOException {
    source.read(
        new Source.Visitor() {
          private long allEntries;
          private long allBytes;

          @Override
          public void visit(Entry entry) {
            if (forecast.isSure(entry.path())) {
              allBytes += Math.min(entry.size(), Limits.SOURCE_SIZE + 1);
              Limits.checkSource(source.name(), ++allEntries, allBytes);
            }
          }

          @Override
          public boolean enters(TreePath folder) {
            return !placement.skips(folder);
          }
        });
  }

  /** Refuses a finished tree in which a file, or one source's files together, exceed a limit. */
  static void check(Folder root) {
    Map<SourceScan, long[]> totals = new HashMap<>();
    root.forEachLeaf((folder, name, leaf) -> check(leaf, totals));
  }

  static void check(List<SourceScan.Want> wants) {
    Map<SourceScan, long[]> totals = new HashMap<>();
    wants.forEach(want -> check(want.leaf(), totals));
  }

  private static void check(Leaf leaf, Map<SourceScan, long[]> totals) {
    if (leaf.refusal != null) {
      throw leaf.refusal;
    } else if (leaf.scan != null) {
      long[] total = totals.computeIfAbsent(leaf.scan, scan -> new long[2]);
      total[1] += Math.min(leaf.size, Limits.SOURCE_SIZE + 1);
      Limits.checkSource(leaf.scan.name(), ++total[0], total[1]);
    }
  }
}
