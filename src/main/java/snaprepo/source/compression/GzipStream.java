package snaprepo.source.compression;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import snaprepo.core.BlockStream;

/** One member of a gzip file. The JDK's reader hides what follows it, even a damaged member. */
final class GzipStream extends BlockStream {
  static final int TRAILER = 8;

  private static final int HEADER_CHECKSUM = 2;
  private static final int EXTRA = 4;
  private static final int NAME = 8;
  private static final int COMMENT = 16;
  private static final int RESERVED = 0xe0;

  private final Lookahead in;
  private final Inflater inflater;
  private final CRC32 crc = new CRC32();

  GzipStream(Lookahead in) throws IOException {
    this.in = in;
    readHeader(in);
    inflater = new Inflater(true);
  }

  static void readHeader(InputStream in) throws IOException {
    CRC32 crc = new CRC32();
    DataInputStream header = new DataInputStream(new CheckedInputStream(in, crc));
    int start = header.readInt();
    if (start >>> 8 != 0x1f8b08) {
      throw new IOException("bad gzip header");
    }
    if ((start & RESERVED) != 0) {
      // Such a flag may announce a field that would be misread as content.
      throw new IOException("the gzip header has reserved flags set");
    }
    header.skipNBytes(6);
    if ((start & EXTRA) != 0) {
      header.skipNBytes(Character.reverseBytes(header.readChar()));
    }
    for (int texts = Integer.bitCount(start & (NAME | COMMENT)); texts > 0; ) {
      texts -= header.readByte() == 0 ? 1 : 0;
    }
    char sum = (char) crc.getValue();
    if ((start & HEADER_CHECKSUM) != 0 && Character.reverseBytes(header.readChar()) != sum) {
      throw new IOException("bad gzip header");
    }
  }

  /** Must not be called again once it has returned -1. */
  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    try {
      while (!inflater.finished()) {
        if (inflater.needsInput()) {
          inflater.setInput(in.lend());
        }
        int count = inflater.inflate(into, offset, length);
        if (count > 0) {
          crc.update(into, offset, count);
          return count;
        }
      }
    } catch (DataFormatException e) {
      throw new IOException(e.getMessage(), e);
    }
    in.unread(inflater.getRemaining());
    if (!readTrailer(in).equals(Digest.of(crc, inflater.getBytesWritten()))) {
      throw new IOException("wrong gzip checksum");
    }
    return -1;
  }

  /** Reads the trailer of a member, which states the digest of its content. */
  static Digest readTrailer(InputStream in) throws IOException {
    DataInputStream trailer = new DataInputStream(in);
    return new Digest(
        Integer.reverseBytes(trailer.readInt()), Integer.reverseBytes(trailer.readInt()));
  }

  @Override
  public void close() {
    inflater.end();
  }
}
