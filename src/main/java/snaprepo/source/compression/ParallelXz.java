package snaprepo.source.compression;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SeekableInputStream;
import org.tukaani.xz.SeekableXZInputStream;
import snaprepo.core.BlockStream;

/** An xz file of several blocks, as {@code xz -T} writes it. Its index tells where they are. */
final class ParallelXz extends ParallelBlocks {
  /** Larger blocks are not decoded ahead. */
  private static final int LARGEST = 1 << 30;

  /** Many blocks that are smaller cost more in set-up than they gain. */
  private static final int SMALLEST = 64 << 10;

  private final FileChannel file;
  private final SeekableXZInputStream index;
  private final ArrayCache dictionaries = new BasicArrayCache();
  private final Queue<SeekableXZInputStream> idle = new ConcurrentLinkedQueue<>();
  private int next;

  private ParallelXz(FileChannel file, SeekableXZInputStream index, int threads) {
    super(threads);
    this.file = file;
    this.index = index;
  }

  /** The file's index, from which no content is read; null if it cannot be read. */
  static @Nullable SeekableXZInputStream index(FileChannel file) {
    try {
      return decoder(file, ArrayCache.getDummyCache());
    } catch (IOException leftToThePlainDecoder) {
      return null;
    }
  }

  /** Null if there is nothing to gain. */
  static @Nullable ParallelXz open(FileChannel file, SeekableXZInputStream index, int threads) {
    int blocks = index.getBlockCount();
    return threads > 1 && blocks > 1 && index.length() / blocks >= SMALLEST
        ? new ParallelXz(file, index, threads)
        : null;
  }

  private static SeekableXZInputStream decoder(FileChannel file, ArrayCache cache)
      throws IOException {
    return new SeekableXZInputStream(new Input(file), Compression.MEMORY_LIMIT_KIB, cache);
  }

  @Override
  @Nullable Block next() {
    if (next == index.getBlockCount()) {
      return null;
    }
    long size = index.getBlockSize(next);
    // The library cannot seek to an empty block, so it would go unchecked.
    return size == 0 ? null : new XzBlock(next++, size);
  }

  @Override
  double position() {
    return resumeAt() > 0 ? 1 : (double) surplus() / index.length();
  }

  private final class XzBlock implements Block {
    private final int number;
    private final long size;

    XzBlock(int number, long size) {
      this.number = number;
      this.size = size;
    }

    /** A dictionary is a third of a block, unless the writer was told otherwise. */
    @Override
    public int memoryKib() {
      return size > LARGEST ? Integer.MAX_VALUE : (int) (size / 512) + (8 << 10);
    }

    @Override
    public InputStream decode(boolean ahead) throws IOException {
      SeekableXZInputStream used = idle.poll();
      SeekableXZInputStream xz = used == null ? decoder(file, dictionaries) : used;
      xz.seekToBlock(number);
      InputStream content = new Content(xz, size);
      if (!ahead) {
        return content;
      }
      byte[] bytes = new byte[(int) size];
      content.readNBytes(bytes, 0, bytes.length);
      return new ByteArrayInputStream(bytes);
    }

    @Override
    public void delivered() throws IOException {
      if (number == index.getBlockCount() - 1) {
        verifiedUpTo(file.size());
      }
    }
  }

  /** One block, which is verified before its last byte is handed over. */
  private final class Content extends BlockStream {
    private final SeekableXZInputStream xz;
    private long left;

    Content(SeekableXZInputStream xz, long size) {
      this.xz = xz;
      this.left = size;
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
      if (left == 0) {
        return -1;
      }
      int count = xz.read(into, offset, (int) Math.min(length, left));
      if (count < 0) {
        throw new EOFException();
      }
      left -= count;
      if (left == 0) {
        // Only reading past a block is sure to verify it.
        xz.read();
        idle.add(xz);
      }
      return count;
    }
  }

  /** The file, with a position of its own. */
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
