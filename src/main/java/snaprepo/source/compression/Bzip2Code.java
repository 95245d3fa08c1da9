package snaprepo.source.compression;

import java.io.IOException;
import java.util.Arrays;

/**
 * One of the Huffman codes of a bzip2 block. Looking up a code gives an entry, which holds the
 * symbol above 5 bits for the length of the code.
 */
final class Bzip2Code {
  static final int LONGEST = 20;
  static final int SHORT = 10;

  /** The entry for each value of the next {@link #SHORT} bits; 0 where the code is longer. */
  final int[] shortCodes = new int[1 << SHORT];

  /** For each length, the first code that is longer, padded to {@link #LONGEST} bits. */
  private final int[] limits = new int[LONGEST + 1];

  /** For each length, the index in {@link #symbols} of its first symbol. */
  private final int[] starts = new int[LONGEST + 1];

  private final int[] symbols;

  Bzip2Code(int[] lengths) throws IOException {
    symbols = new int[lengths.length];
    int code = 0;
    int count = 0;
    for (int length = 1; length <= LONGEST; length++) {
      starts[length] = count;
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length) {
          int next = code + (1 << (LONGEST - length));
          if (next > 1 << LONGEST) {
            throw new IOException("too many codes");
          } else if (length <= SHORT) {
            int drop = LONGEST - SHORT;
            Arrays.fill(shortCodes, code >> drop, next >> drop, symbol << 5 | length);
          }
          symbols[count++] = symbol;
          code = next;
        }
      }
      limits[length] = code;
    }
  }

  /** Returns the entry for the next {@link #LONGEST} bits, which start with no short code. */
  int longCode(int bits) throws IOException {
    for (int length = SHORT + 1; length <= LONGEST; length++) {
      if (bits < limits[length]) {
        int rank = (bits - limits[length - 1]) >> (LONGEST - length);
        return symbols[starts[length] + rank] << 5 | length;
      }
    }
    throw new IOException("no such code");
  }
}
