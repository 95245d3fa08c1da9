package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HexFormat;
import snaprepo.core.io.BlockStream;
import snaprepo.source.compression.EndPadding;
import snaprepo.source.compression.Lookahead;

/** The blocks of a tar, and what follows its end. As a stream, it is the current entry's data. */
final class TarInput extends BlockStream {
  /** Tars are written in records, by default of this size. */
  static final int RECORD = 10240;

  private static final int LONGEST_RECORD = 32 << 10;

  /** The first bytes of the index of files that the compressor pixz puts after the end of a tar. */
  private static final byte[] PIXZ_INDEX = HexFormat.of().parseHex("a64c322ed614aedb");

  /** What follows the end marker. */
  enum Tail {
    /** Zeros, padding, the index of pixz, or a repetition of the record before. */
    HARMLESS,
    /** A few other bytes, as very old tars leave them from their memory. */
    JUNK,
    /** What may be more entries. */
    DATA
  }

  private final Lookahead in;
  private final byte[] waste = new byte[1 << 16];

  /**
   * The last bytes that were read, in a ring, so that a tail that repeats them can be recognised.
   */
  private final byte[] recent = new byte[LONGEST_RECORD];

  private long offset;
  private long left;

  TarInput(Lookahead in) {
    this.in = in;
  }

  static long padded(long size) {
    return size + (-size & (TarHeader.SIZE - 1));
  }

  byte[] peek(int length) throws IOException {
    return in.peek(length);
  }

  /** Reads the next block, outside any entry's data. It is shorter at the end of the input. */
  byte[] block() throws IOException {
    byte[] block = new byte[TarHeader.SIZE];
    int count = in.readNBytes(block, 0, block.length);
    remember(block, 0, count);
    offset += count;
    return count == block.length ? block : Arrays.copyOf(block, count);
  }

  long offset() {
    return offset;
  }

  void startData(long size) {
    left = size;
  }

  long left() {
    return left;
  }

  /** Skips the rest of the entry's data and its padding, up to the next header. */
  void skipData() throws IOException {
    for (left = padded(offset + left) - offset; left > 0; ) {
      readBlock(waste, 0, waste.length);
    }
  }

  @Override
  protected int readBlock(byte[] into, int start, int length) throws IOException {
    if (left == 0) {
      return -1;
    }
    int count = in.read(into, start, (int) Math.min(length, left));
    if (count < 0) {
      throw new EOFException();
    }
    left -= count;
    if (left < recent.length) {
      remember(into, start, count);
    }
    offset += count;
    return count;
  }

  private void remember(byte[] bytes, int start, int count) {
    for (int done = Math.max(0, count - recent.length); done < count; ) {
      int at = (int) ((offset + done) % recent.length);
      int length = Math.min(count - done, recent.length - at);
      System.arraycopy(bytes, start + done, recent, at, length);
      done += length;
    }
  }

  /**
   * Reads all that follows the first block of zeros, which also verifies any compression's
   * checksum, and returns what it was.
   */
  Tail readTail() throws IOException {
    if (isStale(in.peek(LONGEST_RECORD + TarHeader.SIZE))) {
      in.transferTo(OutputStream.nullOutputStream());
      return Tail.HARMLESS;
    }
    long start = offset;
    long lastJunk = -1;
    long lastPadding = -1;
    boolean secondMarker = TarHeader.isZero(in.peek(TarHeader.SIZE));
    while (in.peek(1).length > 0) {
      if (lastJunk < 0 && Arrays.equals(in.peek(PIXZ_INDEX.length), PIXZ_INDEX)) {
        return readPixzIndex();
      }
      byte[] block = block();
      long at = offset - block.length - start;
      if (isPadding(block) && !TarHeader.isZero(block)) {
        lastPadding = at;
        continue;
      }
      // Padding comes last. Before anything else, blanks and newlines are bytes like any other.
      lastJunk = TarHeader.isZero(block) ? Math.max(lastJunk, lastPadding) : at;
      if ((lastJunk >= 0 && !secondMarker) || lastJunk >= RECORD || TarHeader.isHeader(block)) {
        return Tail.DATA;
      }
    }
    return lastJunk < 0 ? Tail.HARMLESS : Tail.JUNK;
  }

  /**
   * Reads the index of pixz and all that follows it. Each item is a name, a NUL and an offset of
   * eight bytes, and the last item has an empty name.
   */
  private Tail readPixzIndex() throws IOException {
    in.skipNBytes(PIXZ_INDEX.length);
    long nameLength;
    do {
      nameLength = 0;
      while (in.read() > 0) {
        nameLength++;
      }
      if (in.readNBytes(Long.BYTES).length < Long.BYTES) {
        return Tail.JUNK;
      }
    } while (nameLength > 0);
    return in.skipPadding() ? Tail.DATA : Tail.HARMLESS;
  }

  private static boolean isPadding(byte[] bytes) {
    return EndPadding.start(bytes) == 0;
  }

  /**
   * Returns whether these bytes are the rest of a last record that was written from an uncleared
   * buffer, as Ant did up to 1.7. Such a rest repeats the record before it, after one or two blocks
   * of zeros.
   */
  private boolean isStale(byte[] rest) {
    int length = rest.length / TarHeader.SIZE * TarHeader.SIZE;
    if (rest.length > LONGEST_RECORD
        || TarHeader.isZero(rest)
        || !isPadding(Arrays.copyOfRange(rest, length, rest.length))) {
      return false;
    }
    int from = TarHeader.isEndMarker(Arrays.copyOf(rest, TarHeader.SIZE)) ? TarHeader.SIZE : 0;
    long total = offset + length;
    // The record must hold the last block of zeros too.
    for (int record = length - from + TarHeader.SIZE;
        from < length && record <= Math.min(LONGEST_RECORD, total / 2);
        record += TarHeader.SIZE) {
      if (total % record == 0 && repeats(rest, from, length, record)) {
        return true;
      }
    }
    return false;
  }

  private boolean repeats(byte[] rest, int from, int to, int distance) {
    for (int i = from; i < to; i++) {
      if (rest[i] != recent[(int) ((offset + i - distance) % recent.length)]) {
        return false;
      }
    }
    return true;
  }
}
