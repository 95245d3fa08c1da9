package snaprepo.source.compression;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.FileRange;

/**
 * Decodes a bzip2 file on several threads, by cutting it at the 48-bit marks that start its blocks.
 *
 * <p>Packed data can hold a mark by chance. The block then does not end where it was cut, and the
 * plain decoder takes over.
 */
final class ParallelBzip2 extends ParallelBlocks {
  private static final long BLOCK_MARK = 0x314159265359L;
  private static final long END_MARK = 0x177245385090L;
  private static final int MARK_BITS = 48;
  private static final long MARK_MASK = (1L << MARK_BITS) - 1;

  /** No encoder makes a block of 900,000 bytes nearly this long. */
  private static final int LONGEST_BLOCK = 2 << 20;

  /** The pairs of bytes that stand just before a mark's last byte, at any of its eight shifts. */
  private static final boolean[] NEAR_MARK = new boolean[1 << 16];

  static {
    for (int shift = 0; shift < 8; shift++) {
      NEAR_MARK[(char) (BLOCK_MARK << shift >>> 8)] = true;
      NEAR_MARK[(char) (END_MARK << shift >>> 8)] = true;
    }
  }

  /** A mark that starts a block or ends a stream, and the offset of the bit after it. */
  private record Mark(boolean endsStream, long after) {}

  private final FileChannel file;
  private final long size;
  private final FileRange scanned;
  private final byte[] buffer = new byte[1 << 16];
  private final Queue<Bzip2Decoder> idle = new ConcurrentLinkedQueue<>();
  private int at;
  private int end;
  private long window;
  private @Nullable Mark mark;
  private int blockLimit;
  private int streamCrc;
  private long reached;

  /**
   * The digest of the blocks that have been delivered, taken while their checksums were verified.
   */
  private Digest verified = Digest.EMPTY;

  private Optional<Proof> proof = Optional.empty();

  ParallelBzip2(FileChannel file, long size, int threads) {
    super(threads);
    this.file = file;
    this.size = size;
    this.scanned = new FileRange(file, 0, size);
  }

  @Override
  Optional<Proof> proof() {
    return proof;
  }

  @Override
  double position() {
    return (double) reached / size;
  }

  @Override
  @Nullable Block next() throws IOException {
    if (scanned.position() == 0) {
      startStream(0);
    }
    Mark first = mark;
    if (first == null) {
      return null;
    } else if (first.endsStream()) {
      long streamEnd = (first.after() + Integer.SIZE + 7) / 8;
      startStream(streamEnd);
      return new StreamEnd(first.after(), streamEnd);
    }
    mark = scan();
    return mark == null ? null : new Data(first.after(), mark.after() - MARK_BITS, blockLimit);
  }

  /** Reads the header of a stream, and sets {@link #mark} to null if there is none here. */
  private void startStream(long offset) throws IOException {
    int header = read(offset, 4).getInt();
    int level = header - ('B' << 24 | 'Z' << 16 | 'h' << 8 | '0');
    blockLimit = level * 100_000;
    mark = null;
    if (level >= 1 && level <= 9) {
      Mark first = scan();
      if (first != null && first.after() == (offset + 4) * 8 + MARK_BITS) {
        mark = first;
      }
    }
  }

  /** Finds the next mark. Returns null if there is none within a block's length. */
  private @Nullable Mark scan() throws IOException {
    for (int refills = 0; refills < LONGEST_BLOCK / buffer.length; refills++) {
      while (skipToCandidate()) {
        for (int shift = 7; shift >= 0; shift--) {
          long bits = window >>> shift & MARK_MASK;
          if (bits == BLOCK_MARK || bits == END_MARK) {
            return new Mark(bits == END_MARK, (scanned.position() - end + at) * 8 - shift);
          }
        }
      }
      at = 0;
      end = scanned.readNBytes(buffer, 0, buffer.length);
    }
    return null;
  }

  /** Moves to the next byte that may end a mark, and returns false if the buffer has none. */
  private boolean skipToCandidate() {
    long bits = window;
    for (int i = at; i < end; i++) {
      bits = bits << 8 | (buffer[i] & 0xff);
      if (NEAR_MARK[(char) (bits >>> 8)]) {
        window = bits;
        at = i + 1;
        return true;
      }
    }
    window = bits;
    at = end;
    return false;
  }

  /** Reads bytes of the file, with zeros for those past its end. */
  private ByteBuffer read(long offset, int length) throws IOException {
    byte[] bytes = new byte[length];
    new FileRange(file, offset, length).readNBytes(bytes, 0, length);
    return ByteBuffer.wrap(bytes);
  }

  /** Returns the 32 bits of the file from this one on. */
  private int checksumAt(long bit) throws IOException {
    return (int) (read(bit / 8, Long.BYTES).getLong() << (bit % 8) >>> Integer.SIZE);
  }

  /** A block of content, which lies between two bit offsets of the file. */
  private final class Data implements Block {
    private final long from;
    private final long to;
    private final int limit;
    private int crc;
    private Digest digest = Digest.EMPTY;

    Data(long from, long to, int limit) {
      this.from = from;
      this.to = to;
      this.limit = limit;
    }

    @Override
    public int memoryKib() {
      return 10 << 10;
    }

    @Override
    public InputStream decode() throws IOException {
      int skew = (int) (from % 8);
      int bits = skew + (int) Math.max(0, to - from);
      int[] words = new int[bits / Integer.SIZE + Bzip2Decoder.SPARE_WORDS];
      read(from / 8, words.length * Integer.BYTES).asIntBuffer().get(words);
      Bzip2Decoder used = idle.poll();
      Bzip2Decoder decoder = used == null || used.limit() != limit ? new Bzip2Decoder(limit) : used;
      Bzip2Runs content = decoder.decode(words, skew + Integer.SIZE, bits);
      idle.add(decoder);
      crc = checksumAt(from);
      digest = content.verify(crc);
      return content;
    }

    @Override
    public void delivered() {
      streamCrc = Integer.rotateLeft(streamCrc, 1) ^ crc;
      verified = verified.followedBy(digest);
      reached = to / 8;
    }
  }

  /**
   * The end of a stream. It holds a checksum of the blocks' checksums, which shows that no block is
   * missing.
   */
  private final class StreamEnd implements Block {
    private final long checksumBit;
    private final long offset;

    StreamEnd(long checksumBit, long offset) {
      this.checksumBit = checksumBit;
      this.offset = offset;
    }

    @Override
    public int memoryKib() {
      return 0;
    }

    @Override
    public InputStream decode() {
      return nullInputStream();
    }

    @Override
    public void delivered() throws IOException {
      if (offset > size || checksumAt(checksumBit) != streamCrc) {
        throw new IOException("wrong checksum");
      }
      streamCrc = 0;
      proof = Optional.of(new Proof(offset, verified));
    }
  }
}
