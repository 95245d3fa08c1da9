package snaprepo.source.compression;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;
import snaprepo.core.io.BlockStream;

/** Decodes one member of an lzip file, which is a short header, raw LZMA and a checksum. */
final class LzipStream extends BlockStream {
  private final DataInputStream in;
  private final InputStream lzma;
  private final CRC32 crc = new CRC32();
  private final int version;
  private long size;

  LzipStream(InputStream raw) throws IOException {
    in = new DataInputStream(raw);
    in.skipNBytes("LZIP".length());
    version = in.readByte();
    int coded = in.readUnsignedByte();
    int power = coded & 0x1f;
    if (power < 12 || power > 29) {
      throw new IOException("bad lzip header");
    }
    int dictionary = (1 << power) - (coded >> 5) * (1 << (power - 4));
    if (dictionary / 1024 > Compression.MEMORY_LIMIT_KIB) {
      throw new MemoryLimitException(dictionary / 1024, Compression.MEMORY_LIMIT_KIB);
    }
    lzma = new LZMAInputStream(raw, -1, 3, 0, 2, dictionary, null);
  }

  /** Reads content, and verifies the trailer at its end. It must not be called again after that. */
  @Override
  protected int readBlock(byte[] into, int offset, int length) throws IOException {
    int count = lzma.read(into, offset, length);
    if (count >= 0) {
      crc.update(into, offset, count);
      size += count;
      return count;
    }
    if (Integer.reverseBytes(in.readInt()) != (int) crc.getValue()
        || Long.reverseBytes(in.readLong()) != size) {
      throw new IOException("wrong lzip checksum");
    }
    // From version 1 on, the trailer ends with the length of the member, which is not needed.
    in.skipNBytes(version == 0 ? 0 : 8);
    return -1;
  }
}
