package snaprepo.source.compression;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Guesses where a block starts in the middle of a deflate stream (RFC 1951). Nothing marks that,
 * but chance seldom makes a header whose Huffman codes are complete.
 */
final class DeflateBoundaries {
  /** How many bytes it looks at. */
  static final int WINDOW = 256 << 10;

  /** No header is longer, in bits. */
  private static final int HEADER = 5000;

  private static final int END_OF_BLOCK = 256;
  private static final int[] ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  /** For four code lengths of 3 bits each: how much of the 128 possible codes they take. */
  private static final short[] TAKEN = new short[1 << 12];

  static {
    for (int i = 1; i < TAKEN.length; i++) {
      TAKEN[i] = (short) (TAKEN[i >> 3] + ((i & 7) == 0 ? 0 : 128 >> (i & 7)));
    }
  }

  private final long[] words = new long[WINDOW / Long.BYTES];
  private int end;

  /**
   * A bit in these bytes at which a block is likely to start, or -1.
   *
   * @param storedFirst whether to prefer the end of a stored block to any header before it, which
   *     may be that of another stream, stored in this one
   */
  int find(ByteBuffer bytes, boolean storedFirst) {
    int count = Math.min(words.length, bytes.remaining() / Long.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words, 0, count);
    end = count * Long.SIZE - HEADER;
    int stored = storedFirst ? afterStoredBlock() : -1;
    for (int at = 0; stored < 0 && at < end; at += Integer.SIZE) {
      int found = codedBlockAmong32(at);
      if (found >= 0) {
        return found;
      }
    }
    return stored;
  }

  private int afterStoredBlock() {
    for (int at = 0; at < Math.min(end, 8 << 16); at += Integer.SIZE) {
      // A length is followed by its complement. This tries four bytes at once.
      long both = bits(at) ^ bits(at + 16);
      for (int shift = 0; shift < Integer.SIZE; shift += 8) {
        if ((char) (both >>> shift) == 0xffff) {
          int next = at + shift + Integer.SIZE + 8 * (char) bits(at + shift);
          if (next < end && (startsStoredBlock(next) || startsCodedBlock(next))) {
            return next;
          }
        }
      }
    }
    return -1;
  }

  private boolean startsStoredBlock(int at) {
    return (byte) bits(at) == 0 && (char) (bits(at + 8) ^ bits(at + 24)) == 0xffff;
  }

  private int codedBlockAmong32(int from) {
    long bits = bits(from);
    for (int starts = (int) (~bits & ~bits >>> 1 & bits >>> 2); starts != 0; starts &= starts - 1) {
      int at = from + Integer.numberOfTrailingZeros(starts);
      if (startsCodedBlock(at)) {
        return at;
      }
    }
    return -1;
  }

  /** Whether a block that is not the last and has its own codes may start here. */
  private boolean startsCodedBlock(int at) {
    int header = (int) bits(at);
    int count = (header >> 13 & 15) + 4;
    long lengths = bits(at + 17) & ((1L << (3 * count)) - 1);
    int taken =
        TAKEN[(int) lengths & 0xfff]
            + TAKEN[(int) (lengths >>> 12) & 0xfff]
            + TAKEN[(int) (lengths >>> 24) & 0xfff]
            + TAKEN[(int) (lengths >>> 36) & 0xfff]
            + TAKEN[(int) (lengths >>> 48)];
    return taken == 128
        && (header & 7) == 0b100
        && hasCompleteCode(at + 17 + 3 * count, (header >> 3 & 31) + 257, lengthCode(lengths));
  }

  /** The code in which the other codes' lengths are written: by 7 bits, a symbol and its length. */
  private static int[] lengthCode(long packed) {
    int[] lengths = new int[ORDER.length];
    for (int i = 0; i < ORDER.length; i++) {
      lengths[ORDER[i]] = (int) (packed >>> (3 * i)) & 7;
    }
    int[] table = new int[128];
    int code = 0;
    for (int length = 1; length <= 7; length++) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        for (int left = lengths[symbol] == length ? 128 >> length : 0; left > 0; left--) {
          table[Integer.reverse(code++) >>> 25] = symbol << 3 | length;
        }
      }
    }
    return table;
  }

  /** Whether the lengths from here on make a complete code for that many literals and matches. */
  private boolean hasCompleteCode(int from, int symbols, int[] lengthCode) {
    int at = from;
    int free = 1 << 15;
    int length = 0;
    for (int symbol = 0; symbol < symbols && free >= 0; ) {
      int entry = lengthCode[(int) bits(at) & 127];
      at += entry & 7;
      int value = entry >> 3;
      // 16 repeats the length before, and 17 and 18 repeat zero.
      int extra = value < 16 ? 0 : value == 18 ? 7 : value - 14;
      int times = (value < 16 ? 1 : value == 18 ? 11 : 3) + ((int) bits(at) & ((1 << extra) - 1));
      at += extra;
      length = value < 16 ? value : value == 16 ? length : 0;
      if (length == 0 && symbol <= END_OF_BLOCK && symbol + times > END_OF_BLOCK) {
        return false;
      }
      free -= length == 0 ? 0 : Math.min(times, symbols - symbol) << (15 - length);
      symbol += times;
    }
    return free == 0;
  }

  /** The 64 bits from that one on, the first one lowest. */
  private long bits(int at) {
    return words[at >>> 6] >>> at | words[(at >>> 6) + 1] << 1 << ~at;
  }
}
