package snaprepo.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import snaprepo.core.io.FileRange;

/** Reads the fixed parts of archives. Each method throws {@link EOFException} if they are cut. */
final class Fields {
  private Fields() {}

  static byte[] readExactly(InputStream in, int length) throws IOException {
    byte[] bytes = new byte[length];
    if (in.readNBytes(bytes, 0, length) < length) {
      throw new EOFException();
    }
    return bytes;
  }

  /** Reads the next bytes as little-endian fields, as zip and 7z have them. */
  static ByteBuffer next(InputStream in, int length) throws IOException {
    return ByteBuffer.wrap(readExactly(in, length)).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Reads the bytes at an offset of a file as little-endian fields. */
  static ByteBuffer at(FileChannel file, long offset, int length) throws IOException {
    if (offset < 0) {
      throw new IOException("a zip offset is negative");
    }
    return next(new FileRange(file, offset, length), length);
  }
}
