package snaprepo.store;

import static org.eclipse.jgit.lib.Constants.OBJ_OFS_DELTA;
import static org.eclipse.jgit.lib.Constants.OBJ_TREE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.internal.storage.file.Pack;
import org.eclipse.jgit.internal.storage.file.PackIndex;
import org.eclipse.jgit.internal.storage.pack.BinaryDelta;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import snaprepo.core.Limits;

/**
 * Reads trees straight from a repository's packs, for a walk that needs each tree of a history
 * once.
 *
 * <p>JGit remembers only the last base of a chain of deltas, so it unpacks a whole chain for each
 * tree when a walk runs against the chain's direction. This class remembers every link. It handles
 * only the common case, and leaves loose objects, other kinds of delta and damage to JGit.
 */
public final class PackedTrees implements AutoCloseable {
  private static final long CACHE_BYTES = Math.min(48 << 20, Limits.HEAP / 10);

  /**
   * A pack, of which the first 2 GiB are mapped. Git puts trees before the content of files.
   *
   * @param number tells the offsets of different packs apart in the cache
   */
  private record Mapped(PackIndex index, ByteBuffer bytes, long number) {}

  /** A delta that waits for its base. */
  private static final class Link {
    final long key;
    final byte[] delta;

    Link(long key, byte[] delta) {
      this.key = key;
      this.delta = delta;
    }
  }

  private final List<Mapped> packs = new ArrayList<>();
  private final Inflater inflater = new Inflater();
  private final RingCache cache;

  public PackedTrees(Repository repository) {
    ObjectDirectory objects = (ObjectDirectory) repository.getObjectDatabase();
    for (Pack pack : objects.getPacks().stream().flatMap(ReusedObjects::realPacks).toList()) {
      try (FileChannel file = FileChannel.open(pack.getPackFile().toPath())) {
        ByteBuffer bytes =
            file.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(file.size(), Integer.MAX_VALUE));
        packs.add(new Mapped(pack.getIndex(), bytes, packs.size()));
      } catch (IOException e) {
        // JGit finds the trees of a pack that has been replaced, and reports a damaged one.
      }
    }
    long packed = packs.stream().mapToLong(pack -> pack.bytes().capacity()).sum();
    cache = new RingCache((int) Math.min(CACHE_BYTES, 1 + 2 * packed));
  }

  /**
   * Returns the bytes of a tree, which the caller must not change; nothing if JGit has to read it.
   */
  public Optional<byte[]> read(ObjectId tree) {
    for (Mapped pack : packs) {
      long offset = pack.index().findOffset(tree);
      if (offset >= 0) {
        try {
          return Optional.of(unpack(pack, Math.toIntExact(offset)));
        } catch (DataFormatException | RuntimeException e) {
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  private byte[] unpack(Mapped pack, int start) throws DataFormatException {
    ByteBuffer in = pack.bytes();
    Deque<Link> chain = new ArrayDeque<>();
    int offset = start;
    long key = pack.number() << 32 | offset;
    byte[] tree = cache.get(key);
    while (tree == null) {
      in.position(offset);
      int next = in.get();
      int type = next >> 4 & 7;
      int size = next & 15;
      for (int shift = 4; next < 0; shift += 7) {
        next = in.get();
        size |= (next & 127) << shift;
      }
      if (size > CACHE_BYTES || (type != OBJ_TREE && type != OBJ_OFS_DELTA)) {
        throw new DataFormatException("not a common tree");
      } else if (type == OBJ_TREE) {
        tree = remember(key, inflate(in, size));
      } else {
        offset -= distanceToBase(in);
        chain.push(new Link(key, inflate(in, size)));
        key = pack.number() << 32 | offset;
        tree = cache.get(key);
      }
    }
    for (Link link : chain) {
      tree = remember(link.key, BinaryDelta.apply(tree, link.delta));
    }
    return tree;
  }

  private static int distanceToBase(ByteBuffer in) throws DataFormatException {
    int next = in.get();
    int distance = next & 127;
    while (next < 0) {
      next = in.get();
      distance = (distance + 1) << 7 | (next & 127);
    }
    if (distance <= 0) {
      throw new DataFormatException("the base does not precede its delta");
    }
    return distance;
  }

  private byte[] inflate(ByteBuffer in, int size) throws DataFormatException {
    byte[] bytes = new byte[size];
    inflater.reset();
    inflater.setInput(in);
    if (inflater.inflate(bytes) != size || !inflater.finished()) {
      throw new DataFormatException("wrong size");
    }
    return bytes;
  }

  private byte[] remember(long key, byte[] tree) {
    cache.put(key, tree);

    return tree;
  }

  @Override
  public void close() {
    inflater.end();
  }
}
