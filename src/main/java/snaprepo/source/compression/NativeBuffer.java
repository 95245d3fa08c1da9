package snaprepo.source.compression;

import java.lang.reflect.Field;
import java.nio.ByteBuffer;

/**
 * Memory outside the heap that can be freed at once. A plain direct buffer waits for a full
 * collection, which most runs never have.
 */
final class NativeBuffer {
  /** From here on there is an official way, and the old one soon prints a warning. */
  private static final int FIRST_WITH_ARENAS = 22;

  final ByteBuffer bytes;

  private final AutoCloseable owner;

  private NativeBuffer(ByteBuffer bytes, AutoCloseable owner) {
    this.bytes = bytes;
    this.owner = owner;
  }

  static NativeBuffer allocate(int size) throws ReflectiveOperationException {
    if (Runtime.version().feature() >= FIRST_WITH_ARENAS) {
      Class<?> arenas = Class.forName("java.lang.foreign.Arena");
      Object arena = arenas.getMethod("ofShared").invoke(null);
      Object segment = arenas.getMethod("allocate", long.class).invoke(arena, size);
      Object bytes =
          Class.forName("java.lang.foreign.MemorySegment")
              .getMethod("asByteBuffer")
              .invoke(segment);
      return new NativeBuffer((ByteBuffer) bytes, (AutoCloseable) arena);
    }
    Field unsafe = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    unsafe.setAccessible(true);
    ByteBuffer bytes = ByteBuffer.allocateDirect(size);
    return new NativeBuffer(
        bytes,
        () ->
            unsafe
                .getType()
                .getMethod("invokeCleaner", ByteBuffer.class)
                .invoke(unsafe.get(null), bytes));
  }

  /** Nothing may touch the bytes afterwards. */
  void free() {
    try {
      owner.close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
