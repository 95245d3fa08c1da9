package snaprepo.store;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Collection;
import java.util.List;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.transport.PackParser;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/**
 * Where new objects go: {@link PackInserter} stores them, and {@link HashingInserter} only gives
 * their ids.
 *
 * <p>Unlike JGit's inserters, these may be used by many threads at once.
 */
public abstract class Inserter extends ObjectInserter {
  private static final int BUFFER = 1 << 16;

  /**
   * Inserts an object. Its path helps to find an earlier version to compare it with.
   *
   * <p>Reads exactly {@code size} bytes, and leaves the stream open.
   */
  public abstract ObjectId insert(int type, TreePath path, long size, InputStream in)
      throws IOException;

  /** Inserts an object that is in memory. The inserter may keep the array. */
  public abstract ObjectId insert(int type, TreePath path, byte[] content) throws IOException;

  /**
   * Returns whether it pays to hash a file first, and to read it again only if it turns out to be
   * new.
   */
  public abstract boolean probablyHas(TreePath path, long size);

  /** Returns whether the object needs no inserting. */
  public abstract boolean has(ObjectId id);

  /**
   * Returns the content of an object that is stored but not yet published, or null for any other.
   * No other thread may be inserting while it is read.
   */
  public @Nullable Content pending(AnyObjectId id) {
    return null;
  }

  /**
   * Keeps {@code git gc} from pruning a commit of the repository that new objects build on, and all
   * that it reaches. If it is gone all the same, {@link #publish} fails.
   */
  public abstract void buildOn(ObjectId commit);

  /**
   * Returns the folders in which git can read the objects that are stored but not yet published.
   */
  public abstract List<Path> preview() throws IOException;

  /**
   * Moves the stored objects that these commits and tags reach into the repository, durably, and
   * starts afresh. Others, such as files that were replaced later in their archive, are dropped.
   *
   * @return about how many bytes the objects take
   */
  public abstract long publish(Collection<ObjectId> tips, Sharing sharing) throws IOException;

  @Override
  public final ObjectId insert(int type, long size, InputStream in) throws IOException {
    return insert(type, TreePath.ROOT, size, in);
  }

  @Override
  public final ObjectId idFor(int type, byte[] data, int offset, int length) {
    MessageDigest digest = Sha1.start(type, length);
    digest.update(data, offset, length);
    return ObjectId.fromRaw(digest.digest());
  }

  @Override
  public final ObjectId idFor(int type, long size, InputStream in) throws IOException {
    MessageDigest digest = Sha1.start(type, size);
    byte[] buffer = new byte[(int) Math.min(size, BUFFER)];
    for (long left = size; left > 0; left -= buffer.length) {
      int length = (int) Math.min(left, buffer.length);
      readFully(in, buffer, length);
      digest.update(buffer, 0, length);
    }
    return ObjectId.fromRaw(digest.digest());
  }

  /** Returns whether the content is that of the blob. */
  public final boolean matches(Content content, ObjectId blob) throws IOException {
    try (InputStream in = content.open()) {
      return idFor(OBJ_BLOB, content.size(), in).equals(blob);
    }
  }

  static void readFully(InputStream in, byte[] into, int length) throws IOException {
    // Read in pieces, because the JDK reads files through a native buffer of the size asked for.
    for (int at = 0; at < length; ) {
      int count = in.read(into, at, Math.min(length - at, 4 * BUFFER));
      if (count < 0) {
        throw new EOFException();
      }
      at += count;
    }
  }

  @Override
  public final PackParser newPackParser(InputStream in) {
    throw new UnsupportedOperationException();
  }

  @Override
  public final ObjectReader newReader() {
    throw new UnsupportedOperationException();
  }
}
