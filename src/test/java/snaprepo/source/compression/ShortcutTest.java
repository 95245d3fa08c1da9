package snaprepo.source.compression;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.noise;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Workspace;

@Order(1)
class ShortcutTest extends Workspace {
  private static final String[] WORDS =
      IntStream.range(0, 1 << 15)
          .mapToObj(n -> Integer.toString(n * 7919, 36))
          .toArray(String[]::new);

  /** Returns a random mixture of words, runs, noise, other compressed streams and false headers. */
  private static byte[] mixture(Random random, int size) throws IOException {
    byte[] all = {};
    while (all.length < size) {
      int length = 1 + random.nextInt(size / 8);
      byte[] part =
          switch (random.nextInt(8)) {
            case 0 -> noise(random, length);
            case 1 -> gzip(words(random, length));
            case 2 -> runs(random, length);
            case 3 -> falseHeaders(random, length);
            case 4 -> bzip2(words(random, length / 16));
            default -> words(random, length);
          };
      all = join(all, part);
    }
    return all;
  }

  private static byte[] bzip2(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new BZip2CompressorOutputStream(packed, 1)) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  /**
   * Returns noise, which gzip stores as it is, with look-alikes of the headers of deflate and
   * bzip2.
   */
  private static byte[] falseHeaders(Random random, int size) {
    byte[] bytes = noise(random, size);
    for (int at = 0; at + 12 <= size; at += 12 + random.nextInt(4000)) {
      byte[] header =
          switch (random.nextInt(4)) {
            case 0 -> HexFormat.of().parseHex("000500faff");
            case 1 -> HexFormat.of().parseHex("314159265359");
            default -> codedHeader(random.nextInt(8));
          };
      System.arraycopy(header, 0, bytes, at, header.length);
    }
    return bytes;
  }

  /**
   * Returns twelve bytes that read as the header of a deflate block with its own codes, from that
   * bit on.
   */
  private static byte[] codedHeader(int bit) {
    BitSet bits = new BitSet();
    long[] fields = {4 | 14 << 13 | 1L << 23, 1L << 4 | (1 | 127 << 1) << 8 | (1 | 106 << 1) << 16};
    BitSet.valueOf(fields).stream().forEach(index -> bits.set(index + bit));
    return Arrays.copyOf(bits.toByteArray(), 12);
  }

  private static byte[] words(Random random, int size) {
    StringBuilder text = new StringBuilder();
    while (text.length() < size) {
      text.append(WORDS[random.nextInt(1 << random.nextInt(16))]).append(' ');
    }
    return text.toString().getBytes(US_ASCII);
  }

  private static byte[] runs(Random random, int size) {
    byte[] bytes = new byte[size];
    for (int at = 0; at < size; ) {
      int end = Math.min(size, at + 1 + random.nextInt(1 << random.nextInt(11)));
      Arrays.fill(bytes, at, end, (byte) random.nextInt(256));
      at = end;
    }
    return bytes;
  }

  static Digest digest(byte[] content) {
    CRC32 crc = new CRC32();
    crc.update(content);
    return Digest.of(crc, content.length);
  }

  private Path pack(String command, byte[] content) throws IOException {
    needs(command.substring(0, command.indexOf(' ')));
    write("plain", content);
    sh(command + " < plain > packed");
    return dir.resolve("packed");
  }

  private void assertShortcutReads(
      Compression compression, Path path, int threads, byte[] content, String kind)
      throws IOException {
    try (FileChannel file = FileChannel.open(path);
        Shortcut shortcut = Shortcuts.of(path, threads).open(compression, file).orElseThrow()) {
      assertThat(shortcut.getClass().getSimpleName()).isEqualTo(kind);
      assertThat(Arrays.mismatch(shortcut.readAllBytes(), content)).isEqualTo(-1);
      assertThat(shortcut.proof()).contains(new Shortcut.Proof(file.size(), digest(content)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GZIP, gzip -1, 12000000, GzipSegments",
    "GZIP, gzip -6 --rsyncable, 3000000, GzipSegments",
    "BZIP2, bzip2 -1, 700000, ParallelBzip2",
    "BZIP2, bzip2 -9, 1500000, ParallelBzip2",
    "XZ, xz -0 -T2 --block-size=500000, 2200000, XzProgram",
    "XZ, xz -0 -T1, 2200000, XzProgram"
  })
  void anIntactFileNeedsNoPlainDecoder(
      Compression compression, String command, int size, String kind) throws IOException {
    byte[] content = mixture(new Random(size), size);
    assertShortcutReads(compression, pack(command, content), 3, content, kind);
  }

  @ParameterizedTest
  @CsvSource({
    "GZIP, gzip -1, 1200000, 8",
    "BZIP2, bzip2 -1, 250000, 3",
    "XZ, xz -0 -T1, 2200000, 1"
  })
  void noShortcutIsMisledByLookAlikes(Compression compression, String command, int size, int seeds)
      throws IOException {
    for (int seed = 0; seed < seeds; seed++) {
      byte[] content = mixture(new Random(seed), size);
      pack(command, content);
      assertThat(assertSameEnd(compression, read("packed")))
          .as("seed %d", seed)
          .isEqualTo(outcome(new ByteArrayInputStream(content)));
    }
  }

  /** The first cut is sought from 512 KiB on, so a false header there makes the guess wrong. */
  @Test
  void aGzipCutNearTheEndOfAStoredBlockIsNoticed() throws IOException {
    int blockSize = 60_000;
    byte[] noise = noise(new Random(1), 14 * blockSize);
    for (int distance = 12; distance <= 13; distance++) {
      for (int bit = 0; bit < 8; bit++) {
        byte[] content = noise.clone();

        int blockEnd = 9 * blockSize;
        System.arraycopy(codedHeader(bit), 0, content, blockEnd - distance, 12);
        assertThat(assertSameEnd(Compression.GZIP, storedThenCoded(content, blockEnd, blockSize)))
            .as("%d bytes before the end, from bit %d", distance, bit)
            .isEqualTo(outcome(new ByteArrayInputStream(content)));
      }
    }
  }

  /**
   * Returns a gzip file with stored blocks up to that place, and one block with the fixed codes
   * after it.
   */
  private static byte[] storedThenCoded(byte[] content, int storedSize, int blockSize) {
    ByteBuffer file = ByteBuffer.allocate(2 * content.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put(HexFormat.of().parseHex("1f8b0800000000000003"));
    for (int at = 0; at < storedSize; at += blockSize) {
      file.put((byte) 0)
          .putChar((char) blockSize)
          .putChar((char) ~blockSize)
          .put(content, at, blockSize);
    }
    BitSet bits = BitSet.valueOf(new long[] {0b011});
    int length = 3;
    for (int at = storedSize; at < content.length; at++) {
      int literal = content[at] & 0xff;
      int code = literal < 144 ? 0x30 + literal : 0x100 + literal;
      for (int bit = literal < 144 ? 7 : 8; bit >= 0; bit--) {
        bits.set(length++, (code >> bit & 1) != 0);
      }
    }
    // Seven zeros end the block.
    file.put(Arrays.copyOf(bits.toByteArray(), (length + 7 + 7) / 8));
    file.putInt(digest(content).crc()).putInt(content.length);
    return Arrays.copyOf(file.array(), file.position());
  }

  @Test
  void bzip2BlocksOfEveryShapeInSeveralStreams() throws IOException {
    byte[] packed = {};
    byte[] content = {};
    for (String text :
        List.of("a", "", "aaaa", "aaaaa", "ab".repeat(9000), "\0".repeat(9_000_000), "\4\4\4\4x")) {
      pack("bzip2 -1", text.getBytes(US_ASCII));
      packed = join(packed, read("packed"));
      content = join(content, read("plain"));
    }
    write("packed", packed);
    for (int threads : List.of(1, 4)) {
      assertShortcutReads(
          Compression.BZIP2, dir.resolve("packed"), threads, content, "ParallelBzip2");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GZIP, gzip -1, 1500000, 25",
    "BZIP2, bzip2 -1, 250000, 12",
    "XZ, xz -0 -T1, 2200000, 3"
  })
  void whateverIsOddOrDamagedEndsAsUnderThePlainDecoder(
      Compression compression, String command, int size, int samples) throws IOException {
    Random random = new Random(size);
    byte[] whole = Files.readAllBytes(pack(command, mixture(random, size)));
    assertSameEnd(compression, join(whole, new byte[] {'\n'}));
    assertSameEnd(compression, join(whole, new byte[3], whole));
    assertSameEnd(compression, join(whole, "stray".getBytes(US_ASCII)));
    int refused = 0;
    for (int i = 0; i < samples; i++) {
      // The checksums are at the end.
      int at = whole.length - 1 - random.nextInt(i % 3 == 0 ? 40 : whole.length - 20);
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << random.nextInt(8));
      refused += assertSameEnd(compression, flipped).contains("Exception") ? 1 : 0;
      assertThat(assertSameEnd(compression, Arrays.copyOf(whole, at))).contains("Exception");
    }
    assertThat(refused).isGreaterThan(samples / 2);
  }

  private String assertSameEnd(Compression compression, byte[] packed) throws IOException {
    Path path = Files.write(dir.resolve("odd"), packed);
    String plain = outcome(Unpacked.of(compression, new ByteArrayInputStream(packed)));
    try (FileChannel file = FileChannel.open(path)) {
      assertThat(outcome(Unpacked.of(compression, file, Shortcuts.of(path, 3)))).isEqualTo(plain);
    }
    return plain;
  }

  private static String outcome(InputStream unpacked) {
    CRC32 crc = new CRC32();
    try (unpacked) {
      long size =
          unpacked.transferTo(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
      return Digest.of(crc, size).toString();
    } catch (IOException e) {
      return e.toString();
    }
  }

  @Test
  void aGzipBlockThatIsTooLargeIsLeftToZlib() throws IOException {
    byte[] content = join(noise(new Random(1), 600_000), new byte[24 << 20]);
    pack("gzip -6", content);
    assertThat(assertSameEnd(Compression.GZIP, read("packed")))
        .isEqualTo(digest(content).toString());
  }
}
