package snaprepo.source;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.MemoryLimitException;
import snaprepo.core.BlockStream;

/** One member of an lzip file: a short header, raw LZMA, and a checksum. */
final class LzipStream extends BlockStream {
  private final DataInputStream in;
  private final InputStream lzma;
  private final CRC32 crc = new CRC32();
  private long size;

  LzipStream(InputStream raw) throws IOException {
    in = new DataInputStream(raw);
    boolean known = in.readInt() == 0x4c5a4950 && in.readByte() == 1;
    int coded = in.readUnsignedByte();
    int power = coded & 0x1f;
    if (!known || power < 12 || power > 29) {
      throw new IOException("bad lzip header");
    }
    int dictionary = (1 << power) - (coded >> 5) * (1 << (power - 4));
    if (dictionary / 1024 > Archive.MEMORY_LIMIT_KIB) {
      throw new MemoryLimitException(dictionary / 1024, Archive.MEMORY_LIMIT_KIB);
    }
    lzma = new LZMAInputStream(raw, -1, 3, 0, 2, dictionary, null);
  }

  /** Must not be called again once it has returned -1. */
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
    in.readLong();
    return -1;
  }
}
