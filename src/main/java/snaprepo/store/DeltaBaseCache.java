package snaprepo.store;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.eclipse.jgit.lib.AnyObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;

/**
 * Remembers the last object at each path, so that a new one can be compared with it and stored as a
 * delta of it.
 *
 * <p>Memory is bounded. Paths are known only by a hash, since a wrong guess costs no more than a
 * poor delta. Content is kept while it fits; beyond that it can be read back from the pack.
 */
final class DeltaBaseCache {
  private static final int FIRST_SLOTS = 1 << 12;
  private static final int MOST_SLOTS = 1 << 20;
  private static final int PROBES = 16;
  private static final int WORTH_A_GUESS = 2048;
  private static final int NAME_START = 5;

  /** An object, and its content if that is still in memory. */
  static final class Version {
    private final int key;
    final Packed object;
    volatile byte @Nullable [] content;

    private Version(int key, Packed object, byte @Nullable [] content) {
      this.key = key;
      this.object = object;
      this.content = content;
    }

    /** Returns whether this version's content is known to be the start of the buffer. */
    boolean holds(byte[] buffer, int length) {
      byte[] own = content;
      return own != null && Arrays.equals(own, 0, own.length, buffer, 0, length);
    }
  }

  /** The keys of recent paths, indexed by a hash of the file name, or of its start and the size. */
  private final int[] hints = new int[1 << 16];

  private final long capacity;
  private @Nullable Version[] byPath = new Version[FIRST_SLOTS];
  private int filled;
  private long used;
  private int hand;

  DeltaBaseCache(long capacity) {
    this.capacity = capacity;
  }

  synchronized @Nullable Version at(int type, TreePath path) {
    return find(key(type, path), type);
  }

  /** Returns an object's content if that is still in memory. */
  synchronized byte @Nullable [] contentOf(Packed object) {
    Version version = find(object.pathKey, object.getType());
    return version != null && version.object.equals((AnyObjectId) object) ? version.content : null;
  }

  /**
   * Guesses the best base for a delta, which is the last object at the path. For a new path it is
   * the last one with the same file name, since the file may have moved. Failing that, it is one
   * whose name starts alike and whose size is close, as with lib.js and lib.mjs.
   */
  synchronized @Nullable Version likelyBase(int type, TreePath path, long size) {
    Version last = at(type, path);
    if (last != null) {
      return last;
    }
    Version named = find(hints[byName(type, path)], type);
    if (named != null || size < WORTH_A_GUESS) {
      return named;
    }
    return find(hints[byLikeness(type, path, size)], type);
  }

  private int byName(int type, TreePath path) {
    return key(type, path.name()) & (hints.length - 1);
  }

  private int byLikeness(int type, TreePath path, long size) {
    TreePath start = new TreePath(Arrays.copyOf(path.name().bytes(), NAME_START));
    return (key(type, start) + 8 * Long.numberOfLeadingZeros(size)) & (hints.length - 1);
  }

  synchronized void put(TreePath path, Packed object, byte @Nullable [] content) {
    if (filled > byPath.length / 4 && byPath.length < MOST_SLOTS) {
      List<Version> all = Arrays.stream(byPath).filter(Objects::nonNull).toList();
      reset(byPath.length * 4);
      all.forEach(this::add);
    }
    Version version = new Version(key(object.getType(), path), object, content);
    object.pathKey = version.key;
    add(version);
    hints[byName(object.getType(), path)] = version.key;
    if (object.getFullSize() >= WORTH_A_GUESS) {
      hints[byLikeness(object.getType(), path, object.getFullSize())] = version.key;
    }
    // Content is evicted in slot order. Each snapshot visits the paths in the same order, so
    // evicting the oldest would always evict the one that is needed next.
    while (used > capacity) {
      hand = (hand + 1) & (byPath.length - 1);
      forgetContent(hand);
    }
  }

  synchronized void clear() {
    reset(FIRST_SLOTS);
  }

  private void reset(int slots) {
    byPath = new Version[slots];
    filled = 0;
    used = 0;
  }

  private void add(Version version) {
    int slot = slot(version.key);
    if (byPath[slot] == null) {
      filled++;
    }
    forgetContent(slot);
    byPath[slot] = version;
    used += weight(version.content);
  }

  private @Nullable Version find(int key, int type) {
    Version version = byPath[slot(key)];
    return version != null && version.key == key && version.object.getType() == type
        ? version
        : null;
  }

  /** Returns the slot that has the key, or else a free one, or else one to overwrite. */
  private int slot(int key) {
    int mask = byPath.length - 1;
    for (int i = 0; i < PROBES; i++) {
      Version version = byPath[(key + i) & mask];
      if (version == null || version.key == key) {
        return (key + i) & mask;
      }
    }
    return key & mask;
  }

  private void forgetContent(int slot) {
    Version version = byPath[slot];
    if (version != null) {
      used -= weight(version.content);
      version.content = null;
    }
  }

  private static int weight(byte @Nullable [] content) {
    return content == null ? 0 : content.length + 24;
  }

  private static int key(int type, TreePath path) {
    CRC32 crc = new CRC32();
    crc.update(path.bytes());
    return (int) crc.getValue() + type;
  }
}
