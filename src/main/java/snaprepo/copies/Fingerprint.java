package snaprepo.copies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.git.TreePath;
import snaprepo.tree.Trees;

/**
 * The files of one copy as numbers, so that hundreds of copies fit in memory and can be compared
 * quickly. Paths and contents are hashes of 64 bits, and the files are sorted by the first.
 */
public final class Fingerprint {
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  /** The folders that hold all the files, from the outermost to the innermost. */
  private final List<TreePath> wrappers;

  /** The folders that were removed, once the copy has been stripped. */
  public final TreePath removed;

  /** The folders that stay in front of the names, once the copy has been stripped. */
  final TreePath kept;

  /** Each file's path below the innermost wrapper. */
  final TreePath[] names;

  /** The hash of each file's name, or of its whole path once the copy has been stripped. */
  final long[] paths;

  final long[] contents;

  /** The time of each file in seconds since 1970; 0 for a file without a real time. */
  final long[] times;

  final long bytes;

  private Fingerprint(
      List<TreePath> wrappers,
      TreePath removed,
      TreePath kept,
      TreePath[] names,
      long[] paths,
      long[] contents,
      long[] times,
      long bytes) {
    Integer[] order = IntStream.range(0, paths.length).boxed().toArray(Integer[]::new);
    Arrays.sort(order, Comparator.comparingLong(i -> paths[i]));
    this.wrappers = wrappers;
    this.removed = removed;
    this.kept = kept;
    this.names = Stream.of(order).map(i -> names[i]).toArray(TreePath[]::new);
    this.paths = Stream.of(order).mapToLong(i -> paths[i]).toArray();
    this.contents = Stream.of(order).mapToLong(i -> contents[i]).toArray();
    this.times = Stream.of(order).mapToLong(i -> times[i]).toArray();
    this.bytes = bytes;
  }

  public static Fingerprint of(List<Trees.File> files, Contents pile) {
    TreePath shared = TreePath.folderOfAll(files.stream().map(Trees.File::path).toList());
    int levels = shared.depth();
    TreePath[] names =
        files.stream().map(file -> pile.shared(file.path().strip(levels))).toArray(TreePath[]::new);
    return new Fingerprint(
        shared.names(),
        TreePath.ROOT,
        TreePath.ROOT,
        names,
        Stream.of(names).mapToLong(name -> hash(name.bytes(), 0)).toArray(),
        files.stream().mapToLong(file -> shortId(file.id())).toArray(),
        files.stream().mapToLong(Trees.File::time).toArray(),
        files.stream().mapToLong(Trees.File::size).sum());
  }

  static long shortId(ObjectId id) {
    return Long.parseUnsignedLong(id.name(), 0, 16, 16);
  }

  /** Returns the path that a file of a stripped copy has in its commit. */
  TreePath path(int file) {
    return kept.resolve(names[file]);
  }

  /** Returns the number of the file that has this name in a stripped copy, or a negative one. */
  int find(TreePath name) {
    return Arrays.binarySearch(paths, hash(kept.resolve(name).bytes(), 0));
  }

  public int size() {
    return paths.length;
  }

  /**
   * Hashes the bytes from the last to the first, so that a folder can be put in front of a path
   * whose hash is known.
   */
  private static long hash(byte[] start, long rest) {
    long hash = rest;
    for (int i = start.length - 1; i >= 0; i--) {
      hash = (hash ^ hash >>> 29) * MULTIPLIER + start[i];
    }
    return hash;
  }

  /** Returns how many leading folders could be removed without losing a file. */
  int mostLevels() {
    return wrappers.size();
  }

  /**
   * Returns the hashes of the paths as they are once that many leading folders are removed, in the
   * files' order.
   */
  long[] pathsWithout(int levels) {
    String kept =
        wrappers.stream()
            .skip(levels)
            .map(name -> name.latin1() + "/")
            .collect(Collectors.joining());
    byte[] prefix = kept.getBytes(ISO_8859_1);
    return LongStream.of(paths).map(path -> hash(prefix, path)).toArray();
  }

  /**
   * Returns the same files with that many leading folders removed, ready to be compared with
   * another copy's.
   */
  public Fingerprint stripped(int levels) {
    TreePath rest = wrappers.stream().skip(levels).reduce(TreePath.ROOT, TreePath::resolve);
    return new Fingerprint(
        List.of(),
        wrappers.stream().limit(levels).reduce(TreePath.ROOT, TreePath::resolve),
        rest,
        names,
        pathsWithout(levels),
        contents,
        times,
        bytes);
  }

  /**
   * Returns how many paths have a file in only one of the two copies, or another content in each.
   */
  public int distance(Fingerprint other) {
    Overlap overlap = overlap(other);
    return size() + other.size() - overlap.paths() - overlap.equal();
  }

  /** How many paths two stripped copies both have, and at how many of them the same content. */
  record Overlap(int paths, int equal) {}

  Overlap overlap(Fingerprint other) {
    int shared = 0;
    int equal = 0;
    for (int i = 0, j = 0; i < paths.length && j < other.paths.length; ) {
      int order = Long.compare(paths[i], other.paths[j]);
      if (order == 0) {
        shared++;
        equal += contents[i] == other.contents[j] ? 1 : 0;
      }
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return new Overlap(shared, equal);
  }

  /** Lists the paths of a stripped copy that lie at most this deep below its wrappers. */
  public List<TreePath> near(int depth) {
    return Stream.of(names).filter(name -> name.depth() <= depth).map(kept::resolve).toList();
  }

  /** Returns whether two stripped copies share several paths, and half of those of each. */
  public boolean hasMostPathsOf(Fingerprint other) {
    int shared = overlap(other).paths();
    return shared > 1 && 2 * shared >= Math.max(size(), other.size());
  }

  /** Returns whether two stripped copies have different files at one path. */
  public boolean hasEditsOf(Fingerprint other) {
    Overlap both = overlap(other);
    return both.equal() < both.paths();
  }

  /** Returns whether two stripped copies are duplicates. */
  public boolean hasSameFiles(Fingerprint other) {
    return Arrays.equals(contents, other.contents) && Arrays.equals(paths, other.paths);
  }

  /** Returns the newest real time of a file. */
  public Optional<Instant> newest() {
    return LongStream.of(times)
        .filter(time -> time > 0)
        .boxed()
        .max(Long::compare)
        .map(Instant::ofEpochSecond);
  }

  /** Returns the files' real times, the oldest first. */
  long[] realTimes() {
    return LongStream.of(times).filter(time -> time > 0).sorted().toArray();
  }
}
