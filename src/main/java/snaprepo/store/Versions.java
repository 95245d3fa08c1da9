package snaprepo.store;

import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import snaprepo.core.TreePath;

/**
 * The last object seen at each path: what a new one is compared with, and stored as a delta of.
 *
 * <p>Memory is fixed. Paths are known only by a hash, since a wrong guess costs no more than a poor
 * delta. Content is kept while it fits; beyond that it can be read back from the pack.
 */
final class Versions {
  private static final int SLOTS = 1 << 20;
  private static final int PROBES = 8;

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
  }

  private final @Nullable Version[] byPath = new Version[SLOTS];

  /** For files that moved: the key of the last path with each file name. */
  private final int[] byName = new int[SLOTS / 8];

  private final long capacity;
  private long used;
  private int hand;

  Versions(long capacity) {
    this.capacity = capacity;
  }

  synchronized @Nullable Version at(int type, TreePath path) {
    return find(key(type, path), type);
  }

  /** The last object with the same file name, in any folder. */
  synchronized @Nullable Version named(int type, TreePath path) {
    return find(byName[key(type, path.name()) & (byName.length - 1)], type);
  }

  synchronized void put(TreePath path, Packed object, byte @Nullable [] content) {
    int key = key(object.getType(), path);
    int slot = slot(key);
    forgetContent(slot);
    byPath[slot] = new Version(key, object, content);
    byName[key(object.getType(), path.name()) & (byName.length - 1)] = key;
    used += content == null ? 0 : weight(content);
    // Snapshots are read in a cycle, so evicting the oldest would always evict the next needed.
    while (used > capacity) {
      hand = (hand + 1) & (SLOTS - 1);
      forgetContent(hand);
    }
  }

  synchronized void clear() {
    Arrays.fill(byPath, null);
    used = 0;
  }

  private @Nullable Version find(int key, int type) {
    Version version = byPath[slot(key)];
    return version != null && version.key == key && version.object.getType() == type
        ? version
        : null;
  }

  /** The key's slot, else a free one, else one to overwrite. */
  private int slot(int key) {
    for (int i = 0; i < PROBES; i++) {
      Version version = byPath[(key + i) & (SLOTS - 1)];
      if (version == null || version.key == key) {
        return (key + i) & (SLOTS - 1);
      }
    }
    return key & (SLOTS - 1);
  }

  private void forgetContent(int slot) {
    Version version = byPath[slot];
    byte[] content = version == null ? null : version.content;
    if (version != null && content != null) {
      used -= weight(content);
      version.content = null;
    }
  }

  private static int weight(byte[] content) {
    return content.length + 24;
  }

  private static int key(int type, TreePath path) {
    CRC32 crc = new CRC32();
    crc.update(path.bytes());
    return (int) crc.getValue() + type;
  }
}
