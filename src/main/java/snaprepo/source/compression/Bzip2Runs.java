package snaprepo.source.compression;

import java.io.IOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import snaprepo.core.io.BlockStream;

/**
 * The content of a bzip2 block. In the unsorted text, four equal bytes are followed by a count of
 * further repeats. These runs can make the content fifty times as long, so they are expanded only
 * as it is read.
 */
final class Bzip2Runs extends BlockStream {
  private static final int RUN = 4;
  private static final int CHUNK = 8 << 10;
  private static final byte[] MIRRORED = new byte[256];

  static {
    for (int b = 0; b < MIRRORED.length; b++) {
      MIRRORED[b] = (byte) (Integer.reverse(b) >>> 24);
    }
  }

  private final byte[] text;

  /** The offsets of the counts in the text, followed by the length of the text. */
  private int[] stops = new int[1024];

  private int stop;
  private int at;
  private int repeats;

  Bzip2Runs(byte[] text) throws IOException {
    this.text = text;
    int found = 0;
    for (int run = findRun(0); run >= 0; run = findRun(run + RUN + 1)) {
      if (run + RUN == text.length) {
        throw new IOException("a run has no count");
      } else if (found + 1 == stops.length) {
        stops = Arrays.copyOf(stops, 2 * stops.length);
      }
      stops[found++] = run + RUN;
    }
    stops[found] = text.length;
  }

  /** Returns where the next four equal bytes start, or -1 if there are none. */
  private int findRun(int from) {
    byte[] bytes = text;
    for (int i = from; i < bytes.length - (RUN - 1); i++) {
      int b = bytes[i];
      if (((b ^ bytes[i + 1]) | (b ^ bytes[i + 2]) | (b ^ bytes[i + 3])) == 0) {
        return i;
      }
    }
    return -1;
  }

  /**
   * Compares the content with the checksum that its block states, and returns the digest of those
   * same bytes. It must be called before the content is read.
   */
  Digest verify(int statedChecksum) throws IOException {
    // The CRC of bzip2 is CRC-32 with all bits mirrored, and Java computes CRC-32 very fast.
    CRC32 mirroredCrc = new CRC32();
    CRC32 crc = new CRC32();
    long size = 0;
    byte[] chunk = new byte[CHUNK];
    for (int count; (count = readBlock(chunk, 0, CHUNK)) > 0; ) {
      crc.update(chunk, 0, count);
      size += count;
      mirror(chunk, count);
      mirroredCrc.update(chunk, 0, count);
    }
    if (Integer.reverse((int) mirroredCrc.getValue()) != statedChecksum) {
      throw new IOException("wrong checksum");
    }
    stop = 0;
    at = 0;
    return Digest.of(crc, size);
  }

  private static void mirror(byte[] bytes, int count) {
    for (int i = 0; i < count; i++) {
      bytes[i] = MIRRORED[bytes[i] & 0xff];
    }
  }

  @Override
  protected int readBlock(byte[] into, int offset, int length) {
    int done = 0;
    while (done < length && (repeats > 0 || at < text.length)) {
      int count = Math.min(length - done, repeats > 0 ? repeats : stops[stop] - at);
      if (repeats > 0) {
        Arrays.fill(into, offset + done, offset + done + count, text[at - 2]);
        repeats -= count;
      } else if (count > 0) {
        System.arraycopy(text, at, into, offset + done, count);
        at += count;
      } else {
        repeats = text[at++] & 0xff;
        stop++;
      }
      done += count;
    }
    return done == 0 ? -1 : done;
  }
}
