package snaprepo.source.compression;

import java.util.zip.CRC32;

/**
 * Identifies a run of bytes as gzip's trailer does.
 *
 * @param crc their CRC-32
 * @param size the lowest 32 bits of their number
 */
record Digest(int crc, int size) {
  static final Digest EMPTY = new Digest(0, 0);

  // A CRC is a polynomial whose highest bit stands for x^0 and whose lowest stands for x^31.
  private static final int MODULUS = 0xedb88320;
  private static final int X_TO_THE_8 = 1 << 23;

  static Digest of(CRC32 crc, long size) {
    return new Digest((int) crc.getValue(), (int) size);
  }

  /** Returns the digest of these bytes followed by others, of which there are under 4 GiB. */
  Digest followedBy(Digest next) {
    // Each byte that follows multiplies the CRC by x^8. Repeated squaring gives the whole factor.
    int shifted = crc;
    int factor = X_TO_THE_8;
    for (int bytes = next.size; bytes != 0; bytes >>>= 1) {
      if ((bytes & 1) != 0) {
        shifted = multiply(shifted, factor);
      }
      factor = multiply(factor, factor);
    }
    return new Digest(shifted ^ next.crc, size + next.size);
  }

  private static int multiply(int left, int right) {
    int product = 0;
    int term = right;
    for (int bits = left; bits != 0; bits <<= 1) {
      if (bits < 0) {
        product ^= term;
      }
      term = (term & 1) == 0 ? term >>> 1 : term >>> 1 ^ MODULUS;
    }
    return product;
  }
}
