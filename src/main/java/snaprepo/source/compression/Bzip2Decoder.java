package snaprepo.source.compression;

import java.io.IOException;
import java.util.Arrays;

/**
 * Decodes bzip2 blocks, one at a time. It undoes the Huffman codes, then move-to-front, and then
 * the sorting.
 *
 * <p>The decoder in commons-compress cannot start at a block, and is several times slower. It still
 * gets the files that this one refuses, such as those with the randomised blocks of bzip2 0.9.0.
 */
final class Bzip2Decoder {
  /** Symbols come in groups of this many, each with one code. */
  private static final int GROUP = 50;

  /** This many words must follow a block, because its end is only checked after each group. */
  static final int SPARE_WORDS = GROUP * Bzip2Code.LONGEST / Integer.SIZE + 4;

  private final byte[] lastColumn;
  private final int[] counts = new int[256];
  private final Bzip2Unsorter unsorter;

  /** The move-to-front list, eight bytes to a word with the first one lowest. */
  private final long[] recent = new long[32];

  private int[] words = {};
  private int bit;
  private int endBit;
  private int endSymbol;
  private int size;

  /** The weight of the next digit in the length of a run, as a power of two. */
  private int digit;

  /** Makes a decoder for blocks of up to this many bytes. */
  Bzip2Decoder(int limit) {
    lastColumn = new byte[limit];
    unsorter = new Bzip2Unsorter(limit);
  }

  int limit() {
    return lastColumn.length;
  }

  /** Decodes the block that fills exactly these bits, which start after its checksum. */
  Bzip2Runs decode(int[] block, int from, int to) throws IOException {
    words = block;
    bit = from;
    endBit = to;
    require(readBits(1) == 0);
    int origin = readBits(24);
    readAlphabet();
    Bzip2Code[] codes = new Bzip2Code[readBits(3)];
    require(codes.length >= 2 && codes.length <= 6);
    byte[] choices = readChoices(codes.length);
    for (int i = 0; i < codes.length; i++) {
      codes[i] = readCode();
    }
    size = 0;
    digit = 0;
    Arrays.fill(counts, 0);
    int group = 0;
    do {
      require(group < choices.length && bit <= endBit);
    } while (readGroup(codes[choices[group++]]));
    require(bit == endBit && origin < size);
    return new Bzip2Runs(unsorter.unsort(lastColumn, size, counts, origin));
  }

  private void readAlphabet() throws IOException {
    Arrays.fill(recent, 0);
    int used = 0;
    int rows = readBits(16);
    for (int row = 0; row < 16; row++) {
      int columns = (rows << row & 0x8000) == 0 ? 0 : readBits(16);
      for (int column = 0; column < 16; column++) {
        if ((columns << column & 0x8000) != 0) {
          recent[used / 8] |= (16L * row + column) << (used % 8 * 8);
          used++;
        }
      }
    }
    require(used > 0);
    endSymbol = used + 1;
  }

  /** Reads which of the Huffman codes each group of symbols uses. */
  private byte[] readChoices(int codes) throws IOException {
    byte[] order = {0, 1, 2, 3, 4, 5};
    byte[] choices = new byte[readBits(15)];
    for (int i = 0; i < choices.length; i++) {
      byte chosen = order[0];
      for (int rank = 1; readBits(1) == 1; rank++) {
        require(rank < codes);
        byte next = order[rank];
        order[rank] = chosen;
        chosen = next;
      }
      order[0] = chosen;
      choices[i] = chosen;
    }
    return choices;
  }

  private Bzip2Code readCode() throws IOException {
    int[] lengths = new int[endSymbol + 1];
    int length = readBits(5);
    for (int i = 0; i < lengths.length; ) {
      require(length >= 1 && length <= Bzip2Code.LONGEST);
      if (readBits(1) == 0) {
        lengths[i++] = length;
      } else {
        length += 1 - 2 * readBits(1);
      }
    }
    return new Bzip2Code(lengths);
  }

  /**
   * Adds one group's bytes to the last column, and returns whether the block has more groups. This
   * is the hot loop, so it works on local copies of the fields.
   */
  private boolean readGroup(Bzip2Code code) throws IOException {
    int[] in = words;
    int[] shortCodes = code.shortCodes;
    byte[] out = lastColumn;
    int at = bit;
    int filled = size;
    int power = digit;
    long front = recent[0];
    int left = GROUP;
    for (; left > 0; left--) {
      long bits = ((long) in[at >>> 5] << 32 | (in[(at >>> 5) + 1] & 0xffffffffL)) << (at & 31);
      int entry = shortCodes[(int) (bits >>> (Long.SIZE - Bzip2Code.SHORT))];
      if (entry == 0) {
        entry = code.longCode((int) (bits >>> (Long.SIZE - Bzip2Code.LONGEST)));
      }
      at += entry & 31;
      int symbol = entry >>> 5;
      int times = 1;
      if (symbol < 2) {
        // A run outgrows the block long before its length could overflow.
        times = (symbol + 1) << power++;
      } else if (symbol == endSymbol) {
        break;
      } else {
        power = 0;
        int shift = (symbol - 1) * 8;
        long moved = -1L >>> (56 - shift);
        if (symbol <= 8) {
          front = (front & ~moved) | (front << 8 & moved) | (front >>> shift & 0xff);
        } else {
          front = front << 8 | takeFromBehind(symbol - 1, front >>> 56);
        }
      }
      if (times > out.length - filled) {
        throw new IOException("a block is too long");
      }
      counts[(int) front & 0xff] += times;
      if (times <= 2) {
        out[filled] = (byte) front;
        out[filled + times - 1] = (byte) front;
      } else {
        Arrays.fill(out, filled, filled + times, (byte) front);
      }
      filled += times;
    }
    bit = at;
    size = filled;
    digit = power;
    recent[0] = front;
    return left == 0;
  }

  /**
   * Removes and returns the byte of this rank, which lies beyond the first word of the
   * move-to-front list. The byte that was pushed out of the first word moves into the second.
   */
  private long takeFromBehind(int rank, long pushedOut) {
    long carry = pushedOut;
    int last = rank / 8;
    for (int i = 1; i < last; i++) {
      long word = recent[i];
      recent[i] = word << 8 | carry;
      carry = word >>> 56;
    }
    int shift = rank % 8 * 8;
    long moved = -1L >>> (56 - shift);
    long word = recent[last];
    recent[last] = (word & ~moved) | ((word << 8 | carry) & moved);
    return word >>> shift & 0xff;
  }

  private int readBits(int count) throws IOException {
    require(bit + count <= endBit);
    long bits = (long) words[bit >>> 5] << 32 | (words[(bit >>> 5) + 1] & 0xffffffffL);
    int value = (int) (bits << (bit & 31) >>> (Long.SIZE - count));
    bit += count;
    return value;
  }

  private static void require(boolean sound) throws IOException {
    if (!sound) {
      throw new IOException("not a usual bzip2 block");
    }
  }
}
