package snaprepo.source.compression;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import snaprepo.core.io.FileRange;
import snaprepo.core.process.Libdeflate;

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
  /**
   * The size of the smallest file that is unpacked in segments. For a smaller one, loading the
   * library takes longer than it saves.
   */
  private static final int SMALLEST_FILE = 128 << 10;

  private static final int HISTORY = 32 << 10;
  private static final int MOST_PACKED = 2 << 20;
  private static final int USUAL_CONTENT = 5 << 20;

  /** The most content of a segment. One block that gzip writes can hold a little over 8 MiB. */
  private static final int MOST_CONTENT = 9 << 20;

  /** This many bytes leave room for the blocks that are added to a segment. */
  private static final int SPARE = 256;

  /**
   * Buffers are kept for the next file, because Java frees memory outside the heap late if ever.
   */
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

  /** How many packed bytes the next segment has before the search for a cut starts. */
  private int reach = MOST_PACKED / 4;

  /** The offset of the trailer in the file, once the last segment has been unpacked. */
  private OptionalLong trailer = OptionalLong.empty();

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
    if (size < SMALLEST_FILE || !Libdeflate.isAvailable()) {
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
      if (trailer.isPresent() || !unpackSegment()) {
        return -1;
      }
    }
    int count = Math.min(length, out.remaining());
    out.get(into, offset, count);
    return count;
  }

  /**
   * Unpacks the next segment into {@link #out}, and returns whether that was possible. An attempt
   * fails if the cut is wrong or the content too large, so ever shorter segments are tried.
   */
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

  /**
   * Reads a segment into {@link #in} from the given bit on, seals it and unpacks it. Returns
   * whether it either ended the stream or was cut between two blocks.
   */
  private boolean tryToUnpack(int first, boolean storedFirst) throws IOException {
    int at = first / 8;
    // The segment's first byte shares its low bits with the blocks that were written before it.
    int lowBits = (1 << first % 8) - 1;
    int shared = in.clear().get(at) & lowBits;
    int length = Math.max(0, file.read(in.slice(at, reach + DeflateBoundaries.WINDOW), start / 8));
    in.put(at, (byte) (shared | (in.get(at) & ~lowBits)));
    OptionalInt boundary = OptionalInt.empty();
    if (length > reach) {
      boundary = buffers.boundaries().find(in.slice(at + reach, length - reach), storedFirst);
    }
    int cut;
    if (boundary.isPresent()) {
      cut = (at + reach) * 8 + boundary.getAsInt();
      if (mayPrecedeStoredLengths(cut)) {
        return false;
      }
    } else if (start / 8 + length >= size) {
      cut = (at + length) * 8;
    } else {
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
      trailer = OptionalLong.of(start / 8 + consumed - at);
    } else if (boundary.isPresent()
        && last >= 4
        && out.getLong(last) == seal
        && out.getInt(last - 4) != lengths(Long.BYTES)) {
      // The seal came out without its lengths, so it was not read as the data of an earlier
      // stored block.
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

  /** Returns the field of a stored block that holds its length and the complement of that. */
  private static int lengths(int length) {
    return ~length << 16 | length;
  }

  /**
   * Writes an empty deflate block. Its length, 93 bits, is odd, so repeating it reaches any bit
   * offset.
   */
  private void writeEmptyBlock() {
    // The block has its own codes, for 257 literals and one distance, and lists 19 lengths for
    // the code in which they are written.
    write(0b100 | 15 << 13, 17);
    // In that code, the symbols for "many zeros" and for "length 1" have one bit each.
    write(1L << (3 * 2) | 1L << (3 * 17), 3 * 19);
    // The 256 bytes get no code, as 138 and 118 zeros. The end of the block and the distance
    // get one bit each, and then comes the end itself.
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
    if (trailer.isEmpty()) {
      return Optional.empty();
    }
    long streamEnd = trailer.getAsLong();
    Digest stated = GzipStream.readTrailer(new FileRange(file, streamEnd, size - streamEnd));
    return Optional.of(new Proof(streamEnd + GzipStream.TRAILER, stated));
  }

  @Override
  double position() {
    return (double) trailer.orElse(start / 8) / size;
  }

  @Override
  public void close() {
    decompressor.close();
    IDLE.add(buffers);
  }
}
