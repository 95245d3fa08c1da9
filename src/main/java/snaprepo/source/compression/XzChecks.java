package snaprepo.source.compression;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.SeekableInputStream;
import org.tukaani.xz.SeekableXZInputStream;
import org.tukaani.xz.XZ;
import org.tukaani.xz.check.Check;
import snaprepo.core.io.FileRange;

/**
 * Compares the content of an xz file with the checksums that the file stores for its blocks. The
 * index tells where each block ends, so this unpacks nothing.
 */
final class XzChecks {
  /**
   * A block of the file.
   *
   * @param size that of its content
   * @param end the offset in the file at which it ends, with its checksum
   */
  private record Block(long size, long end, int checkType) {}

  private final FileChannel file;
  private final Deque<Block> blocks = new ArrayDeque<>();
  private final long size;

  /** The checksum of what has come of the first block in the queue; null before its first byte. */
  private @Nullable Check check;

  private long missing;

  /** Reads the indexes at the ends of the file's streams. */
  XzChecks(FileChannel file) throws IOException {
    this.file = file;
    try (SeekableXZInputStream xz =
        new SeekableXZInputStream(new Input(file), Compression.MEMORY_LIMIT_KIB)) {
      size = xz.length();
      for (int i = 0; i < xz.getBlockCount(); i++) {
        if (xz.getBlockSize(i) > 0) {
          blocks.add(
              new Block(
                  xz.getBlockSize(i),
                  xz.getBlockCompPos(i) + xz.getBlockCompSize(i),
                  xz.getBlockCheckType(i)));
        }
      }
    }
  }

  /** Returns the size of all content. */
  long size() {
    return size;
  }

  boolean coverEveryBlock() {
    return blocks.stream().noneMatch(block -> block.checkType() == XZ.CHECK_NONE);
  }

  /** Takes the next bytes of the content, and throws at the end of a block that they do not fit. */
  void update(byte[] bytes, int length) throws IOException {
    for (int at = 0; at < length; ) {
      Block block = blocks.peek();
      if (block == null) {
        throw new IOException("there is more content than the file's index states");
      } else if (check == null) {
        check = Check.getInstance(block.checkType());
        missing = block.size();
      }
      int count = (int) Math.min(missing, length - at);
      check.update(bytes, at, count);
      at += count;
      missing -= count;
      if (missing == 0) {
        byte[] stored =
            new FileRange(file, block.end() - check.getSize(), check.getSize()).readAllBytes();
        if (!Arrays.equals(check.finish(), stored)) {
          throw new IOException("wrong xz checksum");
        }
        blocks.remove();
        check = null;
      }
    }
  }

  /** Returns whether all of the content has come, and has passed. */
  boolean arePassed() {
    return blocks.isEmpty();
  }

  /** Reads an open file at a position of its own, and leaves the file open. */
  private static final class Input extends SeekableInputStream {
    private final FileChannel file;
    private long position;

    Input(FileChannel file) {
      this.file = file;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(into, offset, length), position);
      position += Math.max(0, count);
      return count;
    }

    @Override
    public long length() throws IOException {
      return file.size();
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public void seek(long to) {
      position = to;
    }
  }
}
