package snaprepo.source.compression;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import snaprepo.core.io.BlockStream;

/**
 * Decodes one member of a gzip file. The reader in the JDK cannot be used, because it hides what
 * follows a member, even a damaged second member.
 */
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
    if ((start & NAME) != 0) {
      skipText(header);
    }
    if ((start & COMMENT) != 0) {
      skipText(header);
    }
    char sum = (char) crc.getValue();
    if ((start & HEADER_CHECKSUM) != 0 && Character.reverseBytes(header.readChar()) != sum) {
      throw new IOException("bad gzip header");
    }
  }

  private static void skipText(DataInputStream header) throws IOException {
    byte next;
    do {
      next = header.readByte();
    } while (next != 0);
  }

  /** Reads content, and verifies the trailer at its end. It must not be called again after that. */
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
