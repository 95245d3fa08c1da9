package snaprepo.likeness;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A file as the hashes of its lines, from which its likeness to another can be told. Immutable.
 *
 * <p>LF, CRLF and CR all end a line, and are no part of it. Spaces and tabs do not count, so that a
 * file that was indented anew is still like itself. A line of more than 200 bytes, as in minified
 * code or binary data, counts as several. It is cut where its own bytes say so, and not at fixed
 * distances, so that an insertion changes only the piece that it falls into. The order of the lines
 * does not count.
 *
 * <p>JGit's {@code SimilarityIndex} cuts at fixed distances, and gives a score but no counts.
 */
public final class Sketch {
  private static final int LONGEST_LINE = 200;
  private static final int SHORTEST_PIECE = 32;

  /**
   * A long line is cut where these six bits of a rolling hash are zero, so every 64 bytes or so.
   */
  private static final int CUT = 0xfc000000;

  private static final int MIX = 0x9e3779b1;

  /**
   * How two files overlap.
   *
   * @param shared the lines that both have. A line that one has twice and the other once counts
   *     once.
   * @param total the lines of both files together
   */
  public record Overlap(int shared, int total) {
    public static final Overlap NONE = new Overlap(0, 1);

    /** Returns the likeness from 0, for no line in common, to 1, for the same lines. */
    public double likeness() {
      return total == 0 ? 1 : 2.0 * shared / total;
    }
  }

  private final int[] hashes;
  private boolean isSorted;

  private Sketch(int[] hashes) {
    this.hashes = hashes;
  }

  public static Sketch of(byte[] file) {
    IntStream.Builder hashes = IntStream.builder();
    for (int start = 0; start < file.length; ) {
      int end = start;
      int hash = 0;
      for (; end < file.length && file[end] != '\n' && file[end] != '\r'; end++) {
        hash = file[end] == ' ' || file[end] == '\t' ? hash : hash * MIX + file[end];
      }
      if (end - start > LONGEST_LINE) {
        addPieces(file, start, end, hashes);
      } else {
        hashes.add(hash);
      }
      boolean isCrlf = end + 1 < file.length && file[end] == '\r' && file[end + 1] == '\n';
      start = end + (isCrlf ? 2 : 1);
    }
    return new Sketch(hashes.build().toArray());
  }

  private static void addPieces(byte[] file, int start, int end, IntStream.Builder hashes) {
    int hash = 0;
    int length = 0;
    // Each step shifts the rolling hash by a bit, so it depends on the last 32 bytes alone.
    int rolling = 0;
    for (int at = start; at < end; at++) {
      hash = hash * MIX + file[at];
      rolling = (rolling << 1) + (file[at] + 129) * MIX;
      if (++length >= SHORTEST_PIECE && ((rolling & CUT) == 0 || length == 4 * LONGEST_LINE)) {
        hashes.add(hash);
        hash = 0;
        length = 0;
      }
    }
    if (length > 0) {
      hashes.add(hash);
    }
  }

  /** Returns the number of lines, in which a long one counts once for each of its pieces. */
  public int lines() {
    return hashes.length;
  }

  /**
   * Returns about one line in 2 to the power of {@code bits}, each of them once. All sketches keep
   * the same lines, so their samples can be compared as the files would be.
   */
  public Sketch sample(int bits) {
    int[] all = sorted();
    return new Sketch(
        IntStream.range(0, all.length)
            .filter(i -> i == 0 || all[i] != all[i - 1])
            .map(i -> all[i])
            .filter(hash -> Integer.numberOfLeadingZeros((hash ^ hash >>> 15) * MIX) >= bits)
            .toArray());
  }

  /** Returns the hashes of the lines, for comparing more than two files at once. */
  public IntStream hashes() {
    return Arrays.stream(sorted());
  }

  public Overlap overlap(Sketch other) {
    int[] own = sorted();
    int[] others = other.sorted();
    int shared = 0;
    for (int i = 0, j = 0; i < own.length && j < others.length; ) {
      int order = Integer.compare(own[i], others[j]);
      shared += order == 0 ? 1 : 0;
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return new Overlap(shared, own.length + others.length);
  }

  /** Sorts the hashes when that is first needed, since most files are never compared by lines. */
  private synchronized int[] sorted() {
    if (!isSorted) {
      Arrays.sort(hashes);
      isSorted = true;
    }
    return hashes;
  }
}
