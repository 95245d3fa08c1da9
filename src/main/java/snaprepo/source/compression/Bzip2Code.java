package snaprepo.source.compression;

import java.io.IOException;
import java.util.Arrays;

/** One of the Huffman codes of a bzip2 block. An entry is a symbol, then 5 bits for its length. */
final class Bzip2Code {
  static final int LONGEST = 20;
  static final int SHORT = 10;

  /** The entries by the next {@link #SHORT} bits; 0 where the code is longer. */
  final int[] shortCodes = new int[1 << SHORT];

  /** By length: the first code that is longer, filled up to {@link #LONGEST} bits. */
  private final int[] limits = new int[LONGEST + 1];

  /** By length: where its symbols start. */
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

  /** The entry for the next {@link #LONGEST} bits, if they start with no short code. */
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
