package snaprepo.store;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.eclipse.jgit.lib.Constants.OBJ_OFS_DELTA;
import static org.eclipse.jgit.lib.Constants.OBJ_REF_DELTA;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.internal.storage.file.BasePackIndexWriter;
import org.eclipse.jgit.internal.storage.pack.BinaryDelta;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.FileRange;

/** A pack that is being written: any thread may append objects, and read them back. */
final class PackFile implements Closeable {
  private static final int HEADER_SIZE = 12;

  private final Path path;
  private final FileChannel file;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 18);
  private final List<Packed> objects = new ArrayList<>();

  /** Where the next object goes. The buffer holds the bytes just before it. */
  private long end = HEADER_SIZE;

  /** The checksum, for as long as nothing has been appended since the pack was sealed. */
  private @Nullable ObjectId sealed;

  /** Creates the pack at a path that ends in {@code .pack}. */
  PackFile(Path path) throws IOException {
    this.path = path;
    this.file = FileChannel.open(path, CREATE_NEW, READ, WRITE);
  }

  Path path() {
    return path;
  }

  static Path indexOf(Path pack) {
    return pack.resolveSibling(DiskPaths.name(pack).replace(".pack", ".idx"));
  }

  /** Returns the objects in the order of their offsets. No thread may still be appending. */
  List<Packed> objects() {
    return objects;
  }

  /**
   * Appends an object.
   *
   * @param base what the data is a delta of, or null if it is the whole object
   * @param size the size of the data before it was deflated
   */
  synchronized void append(Packed object, @Nullable Packed base, long size, InputStream deflated)
      throws IOException {
    sealed = null;
    long start = end;
    byte[] header = header(object.getType(), base, size);
    if (buffer.remaining() < header.length) {
      drain();
    }
    CRC32 crc = new CRC32();
    crc.update(header);
    buffer.put(header);
    end += header.length;
    for (int count = 0;
        count >= 0;
        count = deflated.read(buffer.array(), buffer.position(), buffer.remaining())) {
      crc.update(buffer.array(), buffer.position(), count);
      buffer.position(buffer.position() + count);
      end += count;
      if (!buffer.hasRemaining()) {
        drain();
      }
    }
    object.setOffset(start);
    object.setCRC((int) crc.getValue());
    object.base = base;
    object.length = end - start;
    objects.add(object);
  }

  private byte[] header(int type, @Nullable Packed base, long size) {
    // A base that another worker has yet to append can only be named by its id.
    int stored = type;
    if (base != null) {
      stored = base.getOffset() == 0 ? OBJ_REF_DELTA : OBJ_OFS_DELTA;
    }
    ByteBuffer header = ByteBuffer.allocate(32);
    long bits = (stored << 4) | (size & 15);
    for (long rest = size >>> 4; rest > 0; rest >>>= 7) {
      header.put((byte) (bits | 0x80));
      bits = rest & 0x7f;
    }
    header.put((byte) bits);
    if (base != null && stored == OBJ_REF_DELTA) {
      base.copyRawTo(header);
    } else if (base != null) {
      putDistance(header, end - base.getOffset(), 0);
    }
    return Arrays.copyOf(header.array(), header.position());
  }

  private static void putDistance(ByteBuffer header, long distance, int more) {
    if (distance >= 0x80) {
      putDistance(header, (distance >>> 7) - 1, 0x80);
    }
    header.put((byte) ((distance & 0x7f) | more));
  }

  private void drain() throws IOException {
    buffer.flip();
    write(buffer, end - buffer.limit());
    buffer.clear();
  }

  private void write(ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, position + bytes.position());
    }
  }

  /** An object's data as it is stored, and that data's size once inflated. */
  record Stored(long size, InputStream deflated) {}

  Stored stored(Packed object) throws IOException {
    synchronized (this) {
      if (object.getOffset() + object.length > end - buffer.position()) {
        drain();
      }
    }
    InputStream in =
        new BufferedInputStream(
            new FileRange(file, object.getOffset(), object.length),
            (int) Math.min(object.length, 1 << 16));
    int b = in.read();
    int type = (b >> 4) & 7;
    long size = b & 15;
    for (int shift = 4; b >= 0x80; shift += 7) {
      b = in.read();
      size |= (long) (b & 0x7f) << shift;
    }
    if (type == OBJ_REF_DELTA) {
      in.skipNBytes(Constants.OBJECT_ID_LENGTH);
    }
    for (boolean more = type == OBJ_OFS_DELTA; more; ) {
      more = in.read() >= 0x80;
    }
    return new Stored(size, in);
  }

  /** Returns whether the object and all that it is a delta of have been appended. */
  synchronized boolean isReadable(Packed object) {
    return object.getOffset() > 0 && (object.base == null || isReadable(object.base));
  }

  /** Reads back the content of an object, which must be {@link #isReadable} and fit in memory. */
  byte[] read(Packed object) throws IOException {
    byte[] base = object.base == null ? null : read(object.base);
    Stored stored = stored(object);
    byte[] data = new byte[(int) stored.size()];
    try (InputStream in = new InflaterInputStream(stored.deflated())) {
      Inserter.readFully(in, data, data.length);
    }
    return base == null ? data : BinaryDelta.apply(base, data);
  }

  /**
   * Makes the pack whole and writes its index. More objects may still be appended, after which it
   * must be sealed again.
   *
   * @return the checksum, which is the pack's name
   */
  synchronized ObjectId seal() throws IOException {
    if (sealed != null) {
      return sealed;
    }
    drain();
    write(
        ByteBuffer.allocate(HEADER_SIZE)
            .put(Constants.PACK_SIGNATURE)
            .putInt(2)
            .putInt(objects.size())
            .flip(),
        0);
    // The pack is read again for its checksum, because the object count at its start is only known
    // now.
    MessageDigest digest = Constants.newMessageDigest();
    InputStream in = new FileRange(file, 0, end);
    for (int count; (count = in.read(buffer.array())) > 0; ) {
      digest.update(buffer.array(), 0, count);
    }
    byte[] checksum = digest.digest();
    write(ByteBuffer.wrap(checksum), end);
    List<Packed> sorted = new ArrayList<>(objects);
    Collections.sort(sorted);
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(indexOf(path)), 1 << 16)) {
      BasePackIndexWriter.createVersion(out, 2).write(sorted, checksum);
    }
    sealed = ObjectId.fromRaw(checksum);
    return sealed;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
