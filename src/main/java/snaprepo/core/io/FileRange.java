package snaprepo.core.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** A part of an open file. It leaves the channel's position alone, and does not close it. */
public final class FileRange extends BlockStream {
  /**
   * The size of the largest read. The JDK copies through a native buffer of the size asked for, and
   * keeps that buffer for the life of the thread.
   */
  private static final int MOST_AT_ONCE = 1 << 18;

  private final FileChannel file;
  private final long end;
  private long position;

  public FileRange(FileChannel file, long start, long length) {
    this.file = file;
    this.position = start;
    this.end = start + length;
  }

  public long position() {
    return position;
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    if (position >= end) {
      return -1;
    }
    int wanted = (int) Math.min(Math.min(length, MOST_AT_ONCE), end - position);
    int count = file.read(ByteBuffer.wrap(into, offset, wanted), position);
    position += Math.max(count, 0);
    return count;
  }

  @Override
  public long skip(long count) {
    long skipped = Math.max(0, Math.min(count, end - position));
    position += skipped;
    return skipped;
  }

  @Override
  public int available() {
    return (int) Math.min(Integer.MAX_VALUE, end - position);
  }
}
