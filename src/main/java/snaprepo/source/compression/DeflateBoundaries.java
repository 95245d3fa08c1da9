package snaprepo.source.compression;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;

/**
 * Guesses where a block starts in the middle of a deflate stream (RFC 1951). Nothing marks that,
 * but chance seldom makes a header whose Huffman codes are complete.
 */
final class DeflateBoundaries {
  /** The search covers at most this many bytes. */
  static final int WINDOW = 256 << 10;

  /** No block header has more bits than this. */
  private static final int HEADER = 5000;

  private static final int END_OF_BLOCK = 256;

  /** A header lists the lengths of its length code in this order of symbols. */
  private static final int[] ORDER = {
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15
  };

  /** For each set of four code lengths of 3 bits, how many of the 128 possible codes they take. */
  private static final short[] TAKEN = new short[1 << 12];

  static {
    for (int i = 1; i < TAKEN.length; i++) {
      TAKEN[i] = (short) (TAKEN[i >> 3] + ((i & 7) == 0 ? 0 : 128 >> (i & 7)));
    }
  }

  private final long[] words = new long[WINDOW / Long.BYTES];
  private int end;

  /**
   * Returns a bit in these bytes at which a block is likely to start, if there is one.
   *
   * @param storedFirst whether to prefer the end of a stored block to any header before it, since
   *     such a header may belong to another stream that is stored in this one
   */
  OptionalInt find(ByteBuffer bytes, boolean storedFirst) {
    int count = Math.min(words.length, bytes.remaining() / Long.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words, 0, count);
    end = count * Long.SIZE - HEADER;
    OptionalInt found = storedFirst ? afterStoredBlock() : OptionalInt.empty();
    for (int at = 0; found.isEmpty() && at < end; at += Integer.SIZE) {
      found = codedBlockAmong32(at);
    }
    return found;
  }

  private OptionalInt afterStoredBlock() {
    for (int at = 0; at < Math.min(end, 8 << 16); at += Integer.SIZE) {
      // The length of a stored block is followed by its complement. This tests four offsets at
      // once.
      long both = bits(at) ^ bits(at + 16);
      for (int shift = 0; shift < Integer.SIZE; shift += 8) {
        if ((char) (both >>> shift) == 0xffff) {
          int next = at + shift + Integer.SIZE + 8 * (char) bits(at + shift);
          if (next < end && (startsStoredBlock(next) || startsCodedBlock(next))) {
            return OptionalInt.of(next);
          }
        }
      }
    }
    return OptionalInt.empty();
  }

  private boolean startsStoredBlock(int at) {
    return (byte) bits(at) == 0 && (char) (bits(at + 8) ^ bits(at + 24)) == 0xffff;
  }

  /** Returns the first of the next 32 bits at which a block with its own codes may start. */
  private OptionalInt codedBlockAmong32(int from) {
    long bits = bits(from);
    for (int starts = (int) (~bits & ~bits >>> 1 & bits >>> 2); starts != 0; starts &= starts - 1) {
      int at = from + Integer.numberOfTrailingZeros(starts);
      if (startsCodedBlock(at)) {
        return OptionalInt.of(at);
      }
    }
    return OptionalInt.empty();
  }

  /** Returns whether a block that is not the last and has its own codes may start at this bit. */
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

  /**
   * Builds the table for the code in which the lengths of the other codes are written. For each
   * value of the next 7 bits, it holds a symbol above 3 bits for its length.
   */
  private static int[] lengthCode(long packed) {
    int[] lengths = new int[ORDER.length];
    for (int i = 0; i < ORDER.length; i++) {
      lengths[ORDER[i]] = (int) (packed >>> (3 * i)) & 7;
    }
    int[] table = new int[128];
    int code = 0;
    for (int length = 1; length <= 7; length++) {
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length) {
          for (int left = 128 >> length; left > 0; left--) {
            table[Integer.reverse(code++) >>> 25] = symbol << 3 | length;
          }
        }
      }
    }
    return table;
  }

  /** Returns whether the lengths from this bit on make a complete code for that many symbols. */
  private boolean hasCompleteCode(int from, int symbols, int[] lengthCode) {
    int at = from;
    int free = 1 << 15;
    int length = 0;
    for (int symbol = 0; symbol < symbols && free >= 0; ) {
      int entry = lengthCode[(int) bits(at) & 127];
      at += entry & 7;
      int value = entry >> 3;
      int times = 1;
      if (value < 16) {
        length = value;
      } else if (value == 16) {
        // This symbol repeats the length before it, and the other two repeat a length of zero.
        times = 3 + ((int) bits(at) & 3);
        at += 2;
      } else if (value == 17) {
        length = 0;
        times = 3 + ((int) bits(at) & 7);
        at += 3;
      } else {
        length = 0;
        times = 11 + ((int) bits(at) & 127);
        at += 7;
      }
      if (length == 0 && symbol <= END_OF_BLOCK && symbol + times > END_OF_BLOCK) {
        return false;
      }
      if (length > 0) {
        free -= Math.min(times, symbols - symbol) << (15 - length);
      }
      symbol += times;
    }
    return free == 0;
  }

  /** Returns the 64 bits from this one on, with the first as the lowest. */
  private long bits(int at) {
    return words[at >>> 6] >>> at | words[(at >>> 6) + 1] << 1 << ~at;
  }
}
