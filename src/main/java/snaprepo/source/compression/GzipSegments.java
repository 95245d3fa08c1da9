package snaprepo.source.compression;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import snaprepo.core.FileRange;
import snaprepo.core.Libdeflate;

/**
 * The first stream of a gzip file, unpacked by libdeflate, which is much faster than zlib but only
 * takes a whole stream at once.
 *
 * <p>So the stream is cut between blocks, and each segment is made into a stream of its own. In
 * front goes a stored block with the last 32 KiB of content, to which the segment may refer. Behind
 * goes the seal: a last, stored block that holds a random number. Where to cut is a guess, which is
 * right if the decoder reads the seal as a block of its own.
 */
final class GzipSegments extends Shortcut {
  /** Below this, loading the library takes longer than it saves. */
  private static final int SMALLEST = 128 << 10;

  private static final int HISTORY = 32 << 10;
  private static final int MOST_PACKED = 2 << 20;
  private static final int USUAL_CONTENT = 5 << 20;

  /** One block of gzip's can hold a little over 8 MiB. */
  private static final int MOST_CONTENT = 9 << 20;

  /** For the blocks that are added to a segment. */
  private static final int SPARE = 256;

  /** Java frees memory outside the heap late if ever, so it is used again. */
  private static final Queue<Buffers> IDLE = new ConcurrentLinkedQueue<>();

  private record Buffers(ByteBuffer in, ByteBuffer out, DeflateBoundaries boundaries) {}

  private final FileChannel file;
  private final long size;
  private final Buffers buffers;
  private final ByteBuffer in;
  private final ByteBuffer out;
  private final LibdeflateDecompressor decompressor = new LibdeflateDecompressor();

  /** The bit of the file at which the next segment starts. */
  private long start;

  /** The bit of {@link #in} that is written next. */
  private int written;

  private int reach = MOST_PACKED / 4;

  private long streamEnd;

  private GzipSegments(FileChannel file, long size, long start, Buffers buffers) {
    this.file = file;
    this.size = size;
    this.start = start;
    this.buffers = buffers;
    this.in = buffers.in().order(ByteOrder.LITTLE_ENDIAN);
    this.out = buffers.out().order(ByteOrder.LITTLE_ENDIAN).limit(0);
  }

  /** Opens the shortcut, unless the file is small or the library is missing. */
  static Optional<Shortcut> open(FileChannel file) throws IOException {
    long size = file.size();
    if (size < SMALLEST || !Libdeflate.isAvailable()) {
      return Optional.empty();
    }
    Lookahead header = new Lookahead(new FileRange(file, 0, size), 512);
    GzipStream.readHeader(header);
    Buffers buffers = IDLE.poll();
    if (buffers == null) {
      buffers =
          new Buffers(
              ByteBuffer.allocateDirect(HISTORY + MOST_PACKED + DeflateBoundaries.WINDOW + SPARE),
              ByteBuffer.allocateDirect(MOST_CONTENT),
              new DeflateBoundaries());
    }
    return Optional.of(new GzipSegments(file, size, header.position() * 8, buffers));
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    while (!out.hasRemaining()) {
      if (streamEnd > 0 || !unpackSegment()) {
        return -1;
      }
    }
    int count = Math.min(length, out.remaining());
    out.get(into, offset, count);
    return count;
  }

  /** A segment fails if it is cut at a wrong place or holds too much, so shorter ones are tried. */
  private boolean unpackSegment() throws IOException {
    int history = Math.min(HISTORY, out.limit());
    written = 0;
    startStoredBlock(false, history);
    in.clear().put(written / 8, out, out.limit() - history, history);
    written += history * 8;
    while (written % 8 != start % 8) {
      writeEmptyBlock();
    }
    int first = written;
    for (boolean storedFirst = true; reach > 0; reach /= 4, storedFirst = !storedFirst) {
      long before = start;
      if (tryToUnpack(first, storedFirst)) {
        int length = out.position(history).remaining();

        long usual = (start - before) / 8 * USUAL_CONTENT / Math.max(1, length);
        reach = (int) Math.max(1 << 10, Math.min(usual, MOST_PACKED));
        return true;
      }
    }
    out.limit(0);
    return false;
  }

  /** Reads a segment to that bit of {@link #in}, and unpacks it. */
  private boolean tryToUnpack(int first, boolean storedFirst) throws IOException {
    int at = first / 8;
    int ours = (1 << first % 8) - 1;
    int shared = in.clear().get(at) & ours;
    int length = Math.max(0, file.read(in.slice(at, reach + DeflateBoundaries.WINDOW), start / 8));
    in.put(at, (byte) (shared | (in.get(at) & ~ours)));
    int found =
        length > reach
            ? buffers.boundaries().find(in.slice(at + reach, length - reach), storedFirst)
            : -1;
    if (found < 0 && start / 8 + length < size) {
      return false;
    }
    int cut = found < 0 ? (at + length) * 8 : (at + reach) * 8 + found;
    if (found >= 0 && mayPrecedeStoredLengths(cut)) {
      return false;
    }
    long seal = ThreadLocalRandom.current().nextLong();
    // The seal starts at the very cut, because a block that was cut short could swallow any filler.
    written = cut;
    startStoredBlock(true, Long.BYTES);
    in.putLong(written / 8, seal).limit(written / 8 + Long.BYTES);
    int consumed;
    try {
      consumed = decompressor.deflateDecompressEx(in, out.clear()).inputBytesConsumed();
    } catch (LibdeflateException e) {
      return false;
    }
    int last = out.flip().limit() - Long.BYTES;
    if (consumed <= cut / 8) {
      streamEnd = start / 8 + consumed - at;
    } else if (found >= 0
        && last >= 4
        && out.getLong(last) == seal
        && out.getInt(last - 4) != lengths(Long.BYTES)) {
      // Had the block's lengths come out as well, the cut would lie within a stored block.
      out.limit(last);
      start += cut - first;
    } else {
      return false;
    }
    return true;
  }

  /**
   * Returns whether this bit of {@link #in} may lie in the unused bits between a stored block's
   * type and its lengths. A decoder skips those bits, so it would take the seal for that block's
   * data.
   */
  private boolean mayPrecedeStoredLengths(int bit) {
    int next = in.getInt(bit / 8 + 1);
    return bit % 8 != 0 && next == lengths(next & 0xffff);
  }

  private void startStoredBlock(boolean last, int length) {
    write(last ? 1 : 0, 3);
    write(0, -written & 7);
    write(lengths(length), Integer.SIZE);
  }

  /** A stored block's length, and its complement. */
  private static int lengths(int length) {
    return ~length << 16 | length;
  }

  /** It has 93 bits, so a few of them lead to any place within a byte. */
  private void writeEmptyBlock() {
    // Its own codes, for 257 literals and one distance, written in a code of 19 lengths.
    write(0b100 | 15 << 13, 17);
    // Of those, "many zeros" and "1" have one bit each.
    write(1L << (3 * 2) | 1L << (3 * 17), 3 * 19);
    // 138 and 118 zeros; a 1 for the end and for the distance; and then the end itself.
    write(1 | (138 - 11) << 1, 8);
    write(1 | (118 - 11) << 1, 8);
    write(0, 3);
  }

  private void write(long value, int bits) {
    in.clear();
    for (int i = 0; i < bits; i++, written++) {
      int below = in.get(written / 8) & ((1 << written % 8) - 1);
      in.put(written / 8, (byte) (below | (value >>> i & 1) << written % 8));
    }
  }

  @Override
  Optional<Proof> proof() throws IOException {
    if (streamEnd == 0) {
      return Optional.empty();
    }
    Digest stated = GzipStream.readTrailer(new FileRange(file, streamEnd, size - streamEnd));
    return Optional.of(new Proof(streamEnd + GzipStream.TRAILER, stated));
  }

  @Override
  double position() {
    return (double) Math.max(start / 8, streamEnd) / size;
  }

  @Override
  public void close() {
    decompressor.close();
    IDLE.add(buffers);
  }
}
