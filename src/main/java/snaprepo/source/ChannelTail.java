package snaprepo.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** An open file from some offset on, for reading. Closing it leaves the file open. */
final class ChannelTail implements SeekableByteChannel {
  private final FileChannel file;
  private final long start;

  ChannelTail(FileChannel file, long start) throws IOException {
    this.file = file.position(start);
    this.start = start;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    return file.read(into);
  }

  @Override
  public long position() throws IOException {
    return file.position() - start;
  }

  @Override
  public SeekableByteChannel position(long to) throws IOException {
    file.position(start + to);
    return this;
  }

  @Override
  public long size() throws IOException {
    return file.size() - start;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return file.isOpen();
  }

  @Override
  public void close() {}
}
