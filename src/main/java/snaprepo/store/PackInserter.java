package snaprepo.store;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;
import static org.eclipse.jgit.lib.Constants.OBJ_COMMIT;
import static org.eclipse.jgit.lib.Constants.OBJ_TAG;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdOwnerMap;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.FileRange;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Heap;
import snaprepo.store.DeltaBaseCache.Version;

/**
 * Writes new objects into one delta-compressed pack, in a single pass and on many threads.
 *
 * <p>The calling thread compares and hashes, so it has the id at once; deltas and deflating may
 * follow on a helper. The pack lies in a scratch folder, and the repository sees nothing of it
 * before {@link #publish}. Closing without that rolls back.
 */
public final class PackInserter extends Inserter {
  private static final int MAX_DEPTH = 50;

  /**
   * The size of the largest blob that is held in memory. Larger ones are streamed and get no delta.
   * It also bounds the total size of the content that waits to be compressed.
   */
  private static final int IN_MEMORY = (int) Math.min(32 << 20, Limits.HEAP / 24);

  /** Up to this size, content is read into a buffer that each reader keeps. */
  private static final int REUSED = Math.min(4 << 20, IN_MEMORY / 4);

  /** How much will be inserted, which decides the compression level and the size of the cache. */
  public enum Load {
    /** One commit, which is deflated as lightly as git's own new objects and needs little cache. */
    ONE_TREE(1, 4 << 20),
    /** Many releases, which are deflated harder and keep more earlier versions in memory. */
    SERIES(5, 48 << 20);

    private final int level;
    private final int cache;

    Load(int level, int cache) {
      this.level = level;
      this.cache = cache;
    }
  }

  private final Path objectsFolder;
  private final @Nullable ReusedObjects existing;
  private final Scratch scratch;
  private final CompressionPool pool;
  private final Zlib zlib;
  private final DeltaBaseCache bases;
  private final ObjectIdOwnerMap<Packed> objects = new ObjectIdOwnerMap<>();

  private final Deque<byte[]> buffers = new ConcurrentLinkedDeque<>();
  private PackFile pack;

  /**
   * Starts a pack.
   *
   * @param existing the repository whose objects need no storing; null if it is new
   * @param helperThreads how many threads to start besides those that call this inserter
   */
  public PackInserter(
      Path objectsFolder, @Nullable Repository existing, Load load, int helperThreads)
      throws IOException {
    this.zlib = new Zlib(load.level);
    this.bases = new DeltaBaseCache(Math.min(load.cache, Limits.HEAP / 6));
    this.objectsFolder = objectsFolder;
    this.existing = existing == null ? null : new ReusedObjects(existing, objectsFolder);
    // The folder is not named tmp_ as git's are, because "git gc --prune=now" deletes those.
    this.scratch = Scratch.in(objectsFolder);
    try {
      this.pack =
          new PackFile(Files.createDirectory(scratch.resolve("pack")).resolve("pack-new.pack"));
    } catch (IOException e) {
      scratch.close();
      throw e;
    }
    this.pool = new CompressionPool(helperThreads, IN_MEMORY);
  }

  @Override
  public ObjectId insert(int type, TreePath path, long size, InputStream in) throws IOException {
    if (size > IN_MEMORY && type == OBJ_BLOB) {
      return insertLarge(path, size, in);
    }
    int length = Math.toIntExact(size);
    if (length > REUSED) {
      byte[] content = new byte[length];
      readFully(in, content, length);
      return insert(type, path, content);
    }
    byte[] buffer = buffers.pollFirst();
    if (buffer == null || buffer.length < length) {
      buffer = new byte[Math.min(REUSED, 2 * length)];
    }
    try {
      readFully(in, buffer, length);
      // Most files of a release are those of the one before, and need neither a copy nor a hash.
      Version last = bases.at(type, path);
      return last != null && last.holds(buffer, length)
          ? last.object
          : insert(type, path, Arrays.copyOf(buffer, length));
    } finally {
      buffers.addFirst(buffer);
    }
  }

  @Override
  public ObjectId insert(int type, TreePath path, byte[] content) throws IOException {
    Version last = bases.at(type, path);
    if (last != null && last.holds(content, content.length)) {
      return last.object;
    }
    ObjectId id = idFor(type, content);
    if (type == OBJ_COMMIT || type == OBJ_TAG) {
      List<ObjectId> named = new ArrayList<>();
      Reachability.forEach(type, content, other -> named.add(other.copy()));
      if (type == OBJ_COMMIT) {
        // The commit's tree is protected from git gc if the repository has it. It is not required,
        // because a treeless clone may rightly lack it.
        has(named.remove(0));
      }
      named.forEach(this::buildOn);
    }
    if (find(id) == null && isReusable(id, type, content)) {
      return id;
    }
    Packed fresh = new Packed(id, type, content.length);
    Version base;
    byte[] baseContent;
    // The base is chosen and the object entered in one step. Otherwise two threads that meet the
    // same path at once would each find no base for it.
    synchronized (bases) {
      Packed known = find(id);
      if (known != null) {
        bases.put(path, known, content);
        return known;
      }
      Version candidate = bases.likelyBase(type, path, content.length);
      base = candidate != null && isGoodBase(candidate.object, fresh) ? candidate : null;
      // The base's content is taken now, because the new version will push it out of the cache.
      baseContent = base == null ? null : base.content;
      fresh.depth = base == null ? 0 : base.object.depth + 1;
      register(fresh, content);
      bases.put(path, fresh, content);
    }
    Heap.collectIfGrown();
    pool.run(
        content.length,
        () -> store(fresh, content, base == null ? null : base.object, baseContent));
    return fresh;
  }

  private static boolean isGoodBase(Packed base, Packed object) {
    return base.depth < MAX_DEPTH
        && base.getFullSize() <= IN_MEMORY
        && base.getFullSize() / 32 <= object.getFullSize();
  }

  private void store(Packed object, byte[] content, @Nullable Packed base, byte @Nullable [] cached)
      throws IOException {
    byte[] baseContent =
        cached == null && base != null && pack.isReadable(base) ? pack.read(base) : cached;
    byte[] delta =
        baseContent == null
            ? null
            : Delta.between(baseContent, content, content.length / 3 * 2 - 20);
    if (delta == null) {
      object.depth = 0;
    }
    byte[] data = delta == null ? content : delta;
    zlib.deflate(
        data, deflated -> pack.append(object, delta == null ? null : base, data.length, deflated));
  }

  /**
   * Inserts a blob that is too large for memory. It is deflated into a file of its own first, so
   * that other threads can append to the pack meanwhile.
   */
  private ObjectId insertLarge(TreePath path, long size, InputStream in) throws IOException {
    Path aside = scratch.resolve("large-" + ThreadLocalRandom.current().nextLong());
    try (FileChannel file = FileChannel.open(aside, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE)) {
      ObjectId id =
          LargeObject.deflate(OBJ_BLOB, size, in, Channels.newOutputStream(file), zlib, pool);
      Packed object = new Packed(id, OBJ_BLOB, size);
      if (!inRepository(id) && register(object, new byte[0])) {
        pack.append(object, null, size, new FileRange(file, 0, file.size()));
      }
      bases.put(path, object, null);
      return id;
    }
  }

  @Override
  public boolean probablyHas(TreePath path, long size) {
    Version last = size > IN_MEMORY ? bases.at(OBJ_BLOB, path) : null;
    return last != null && last.object.getFullSize() == size;
  }

  @Override
  public boolean has(ObjectId id) {
    return find(id) != null || inRepository(id);
  }

  @Override
  public @Nullable Content pending(AnyObjectId id) {
    Packed object = find(id);
    return object == null ? null : Content.of(object.getFullSize(), () -> readBack(object));
  }

  private InputStream readBack(Packed object) throws IOException {
    byte[] cached = bases.contentOf(object);
    if (cached != null) {
      return new ByteArrayInputStream(cached);
    }
    flush();
    return object.base == null
        ? new InflaterInputStream(pack.stored(object).deflated())
        : new ByteArrayInputStream(pack.read(object));
  }

  @Override
  public void buildOn(ObjectId commit) {
    if (existing != null && find(commit) == null) {
      existing.require(commit);
    }
  }

  /**
   * Returns whether the repository's copy of an object will do, with all that lies below it.
   *
   * <p>An object that the repository has proves nothing about what it names: a fetch that was cut
   * short can leave a tree without one of its files. Whatever an object names is inserted before
   * it, and so is either in the repository or in this pack by now. If any is in the pack, the
   * object is stored again, and so are all above it. Otherwise {@link #publish} would find no way
   * from the commit to the new file, and drop that.
   */
  private boolean isReusable(ObjectId id, int type, byte[] content) {
    if (!inRepository(id)) {
      return false;
    }
    synchronized (objects) {
      return Reachability.named(type, content, objects).isEmpty();
    }
  }

  private boolean inRepository(ObjectId id) {
    return existing != null && existing.claim(id);
  }

  private @Nullable Packed find(AnyObjectId id) {
    synchronized (objects) {
      return objects.get(id);
    }
  }

  /**
   * Adds the object to the pack's set, and returns whether it is new there, as {@code Set.add}
   * does.
   */
  private boolean register(Packed object, byte[] content) {
    synchronized (objects) {
      if (objects.contains(object)) {
        return false;
      }
      objects.add(object);
      Reachability.named(object.getType(), content, objects)
          .forEach(named -> named.referenced = true);
      return true;
    }
  }

  /** Waits until all objects are in the pack. No thread may be inserting. */
  @Override
  public void flush() throws IOException {
    pool.finish();
  }

  @Override
  public List<Path> preview() throws IOException {
    flush();
    pack.seal();
    return List.of(scratch.resolve(""));
  }

  @Override
  public long publish(Collection<ObjectId> tips, Sharing sharing) throws IOException {
    flush();
    if (existing != null) {
      existing.requireStillThere();
    }
    List<Packed> reached = Reachability.reachable(pack, objects, tips);
    long size =
        new Publication(pack, reached, objectsFolder, sharing).complete(existing == null, zlib);
    pack.close();
    Files.deleteIfExists(pack.path());
    pack = new PackFile(pack.path());
    objects.clear();
    bases.clear();
    return size;
  }

  @Override
  public void close() {
    pool.close();
    zlib.close();
    if (existing != null) {
      existing.close();
    }
    try (scratch) {
      pack.close();
    } catch (IOException e) {
      // The pack was either published and synced, or is being thrown away.
    }
  }
}
