package snaprepo.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the most recent byte arrays by a number. They are copied into one large array, so that
 * they give the garbage collector no work.
 */
final class RingCache {
  /**
   * There is a slot for about each such number of bytes. Of two keys with the same slot, the later
   * wins.
   */
  private static final int BYTES_PER_SLOT = 128;

  private final byte[] ring;
  private final long[] keys;
  private final long[] starts;
  private final int[] sizes;

  /** Counts all bytes so far. The ring holds the last of them. */
  private long written;

  RingCache(int bytes) {
    this.ring = new byte[bytes];
    this.keys = new long[bytes / BYTES_PER_SLOT + 1];
    this.starts = new long[keys.length];
    this.sizes = new int[keys.length];
  }

  private int slot(long key) {
    return Math.floorMod(Long.hashCode(key * 0x9e3779b97f4a7c15L), keys.length);
  }

  /** Remembers a value, if it fits. The key must not be 0. */
  void put(long key, byte[] value) {
    if (value.length > ring.length) {
      return;
    }
    long room = ring.length - written % ring.length;
    if (value.length > room) {
      written += room;
    }
    int slot = slot(key);
    keys[slot] = key;
    starts[slot] = written;
    sizes[slot] = value.length;
    System.arraycopy(value, 0, ring, (int) (written % ring.length), value.length);
    written += value.length;
  }

  /** Returns a copy of the value, or null if it is forgotten. */
  byte @Nullable [] get(long key) {
    int slot = slot(key);
    if (keys[slot] != key || written - starts[slot] > ring.length) {
      return null;
    }
    int start = (int) (starts[slot] % ring.length);
    return Arrays.copyOfRange(ring, start, start + sizes[slot]);
  }
}
