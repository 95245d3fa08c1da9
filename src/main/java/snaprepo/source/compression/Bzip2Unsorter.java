package snaprepo.source.compression;

/**
 * Undoes the Burrows-Wheeler transform.
 *
 * <p>Each row of the sorted block leads to the next, and following that chain waits for memory at
 * every step. So several lanes follow it from different rows at once, each until it meets another
 * starting row, and the pieces that they write are joined afterwards.
 */
final class Bzip2Unsorter {
  private static final int LANES = 12;

  /** The starting rows lie this far apart, and the row of the text itself is one of them. */
  private static final int SPACING = 4096;

  /** A piece holds this many bytes. A lane that fills its piece goes on in a new one. */
  private static final int PIECE = 512;

  /** For each row, the number of the next row above 8 bits for the first byte of the row. */
  private final int[] chain;

  private final byte[] pieces;
  private final int[] pieceEnds;
  private final int[] nextPieces;
  private final int[] rows = new int[LANES];
  private final int[] cursors = new int[LANES];

  Bzip2Unsorter(int limit) {
    int most = limit / PIECE + limit / SPACING + 2;
    chain = new int[limit];
    pieces = new byte[most * PIECE];
    pieceEnds = new int[most];
    nextPieces = new int[most];
  }

  /**
   * Returns the text of which this is the sorted last column.
   *
   * @param counts how often each byte occurs; the array is overwritten
   * @param origin the row that holds the text itself
   */
  byte[] unsort(byte[] lastColumn, int size, int[] counts, int origin) {
    for (int b = 0, sum = 0; b < counts.length; b++) {
      sum += counts[b];
      counts[b] = sum - counts[b];
    }
    for (int from = 0; from < size; from += SPACING) {
      link(lastColumn, from, Math.min(size, from + SPACING), counts);
    }
    follow(size, origin % SPACING);
    // If the text repeats itself, its chain is a short circle, and this loop goes round it
    // several times.
    byte[] text = new byte[size];
    for (int at = 0, piece = origin / SPACING; at < size; piece = nextPieces[piece]) {
      int length = Math.min(size - at, pieceEnds[piece] - piece * PIECE);
      System.arraycopy(pieces, piece * PIECE, text, at, length);
      at += length;
    }
    return text;
  }

  /**
   * Enters a range of rows into the chain. Like {@link #step}, it is called often for short
   * stretches, because Java compiles such methods sooner and better.
   */
  private void link(byte[] lastColumn, int from, int to, int[] firstRows) {
    for (int row = from; row < to; row++) {
      int b = lastColumn[row] & 0xff;
      chain[firstRows[b]++] = row << 8 | b;
    }
  }

  /** Fills the pieces. Those that begin at a starting row come first, in the order of the rows. */
  private void follow(int size, int firstStart) {
    int starts = (size - firstStart + SPACING - 1) / SPACING;
    int started = 0;
    int unused = starts;
    int lanes = 0;
    while (lanes > 0 || started < starts) {
      for (; lanes < LANES && started < starts; lanes++, started++) {
        rows[lanes] = firstStart + started * SPACING;
        cursors[lanes] = started * PIECE;
      }
      int lane = step(lanes, firstStart);
      int piece = (cursors[lane] - 1) / PIECE;
      pieceEnds[piece] = cursors[lane];
      if (rows[lane] % SPACING == firstStart) {
        nextPieces[piece] = rows[lane] / SPACING;
        lanes--;
        rows[lane] = rows[lanes];
        cursors[lane] = cursors[lanes];
      } else {
        nextPieces[piece] = unused;
        cursors[lane] = unused++ * PIECE;
      }
    }
  }

  /** Moves the lanes in turn until one ends its piece, and returns that one. */
  private int step(int lanes, int firstStart) {
    while (true) {
      for (int lane = 0; lane < lanes; lane++) {
        int link = chain[rows[lane]];
        int cursor = cursors[lane];
        pieces[cursor++] = (byte) link;
        cursors[lane] = cursor;
        rows[lane] = link >>> 8;
        if ((link >>> 8 & (SPACING - 1)) == firstStart || (cursor & (PIECE - 1)) == 0) {
          return lane;
        }
      }
    }
  }
}
