package snaprepo.source.compression;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.tukaani.xz.SeekableInputStream;
import org.tukaani.xz.SeekableXZInputStream;
import org.tukaani.xz.XZ;

/**
 * What the indexes at the ends of an xz file's streams say about it.
 *
 * @param size the size of the content
 * @param hasChecksums whether every stream has checksums of its content
 */
record XzIndex(long size, boolean hasChecksums) {
  /** Reads the indexes, which unpacks nothing. */
  static XzIndex of(FileChannel file) throws IOException {
    try (SeekableXZInputStream xz =
        new SeekableXZInputStream(new Input(file), Compression.MEMORY_LIMIT_KIB)) {
      return new XzIndex(xz.length(), (xz.getCheckTypes() & 1 << XZ.CHECK_NONE) == 0);
    }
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
