package snaprepo.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.eclipse.jgit.internal.storage.pack.DeltaEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Finds what an object shares with its base, and writes git's delta format through JGit.
 *
 * <p>JGit's {@code DeltaIndex} is built to try many objects against one base. Here each base is
 * used once, so the index is a plain table of one position for each hash, and matches are extended
 * with the JDK's vectorised comparison.
 */
final class Delta {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The length that is hashed, and so the shortest match. */
  private static final int BLOCK = 16;

  /** A table entry holds a block's number and this many further bits of its hash. */
  private static final int CHECK_BITS = 8;

  private static final int CHECK_MASK = (1 << CHECK_BITS) - 1;

  private final byte[] base;
  private final byte[] target;
  private final int[] table;
  private final int shift;

  private Delta(byte[] base, byte[] target) {
    this.base = base;
    this.target = target;
    int bits = 33 - Integer.numberOfLeadingZeros(base.length / BLOCK + 1);
    table = new int[1 << bits];
    shift = 64 - bits - CHECK_BITS;
    // Blocks are indexed from the end, so that the first of several equal blocks stays in the
    // table. It starts the longest match.
    for (int block = base.length / BLOCK - 1; block >= 0; block--) {
      int hash = hash(base, block * BLOCK);
      table[hash >>> CHECK_BITS] = (block << CHECK_BITS) | (hash & CHECK_MASK);
    }
  }

  /**
   * Returns the delta that turns base into target, or null if it would be longer than the limit.
   */
  static byte @Nullable [] between(byte[] base, byte[] target, int limit) throws IOException {
    if (base.length < BLOCK || limit < 1) {
      return null;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream(Math.min(limit, 4096));
    DeltaEncoder encoder = new DeltaEncoder(out, base.length, target.length, limit);
    boolean fits = new Delta(base, target).encode(encoder, limit);
    return fits ? out.toByteArray() : null;
  }

  private boolean encode(DeltaEncoder out, int limit) throws IOException {
    int done = 0;
    int drift = 0;
    while (true) {
      long match =
          nextMatch(done, (int) Math.min(target.length - BLOCK, (long) done + limit), drift);
      if (match < 0) {
        return out.insert(target, done, target.length - done);
      }
      int at = (int) (match >>> 32);
      int from = (int) match;
      while (at > done && from > 0 && target[at - 1] == base[from - 1]) {
        at--;
        from--;
      }
      int length = matchLength(from, at);
      if (!out.insert(target, done, at - done) || !out.copy(from, length)) {
        return false;
      }
      done = at + length;
      drift = from - at;
    }
  }

  /**
   * Finds the next block of the target that the base has too. Returns its position in the target in
   * the high half and that in the base in the low half, or -1 if there is none.
   */
  private long nextMatch(int start, int last, int drift) {
    // The longer nothing matches, the longer the stride. An odd one still meets every alignment.
    for (int at = start; at <= last; at += Math.min(BLOCK - 1, ((at - start) / 128) | 1)) {
      int hash = hash(target, at);
      int entry = table[hash >>> CHECK_BITS];
      int indexed = (entry >>> CHECK_BITS) * BLOCK;
      // After a changed word the text usually goes on in step, which the table may not know.
      int inStep = at + drift;
      boolean stays = inStep <= base.length - BLOCK && sameBlock(inStep, at);
      if (((entry ^ hash) & CHECK_MASK) == 0
          && sameBlock(indexed, at)
          && !(stays && matchLength(inStep, at) >= matchLength(indexed, at))) {
        return ((long) at << 32) | indexed;
      } else if (stays) {
        return ((long) at << 32) | inStep;
      }
    }
    return -1;
  }

  private boolean sameBlock(int from, int at) {
    return word(base, from) == word(target, at) && word(base, from + 8) == word(target, at + 8);
  }

  private int matchLength(int from, int at) {
    int most = Math.min(base.length - from, target.length - at);
    int differs = Arrays.mismatch(base, from, from + most, target, at, at + most);
    return differs < 0 ? most : differs;
  }

  private int hash(byte[] data, int at) {
    return (int)
        (((word(data, at) * 0x9E3779B97F4A7C15L + word(data, at + 8)) * 0xC2B2AE3D27D4EB4FL)
            >>> shift);
  }

  private static long word(byte[] data, int at) {
    return (long) LONG.get(data, at);
  }
}
