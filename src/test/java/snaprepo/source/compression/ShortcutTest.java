package snaprepo.source.compression;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.noise;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectInserter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Workspace;

class ShortcutTest extends Workspace {
  /** Words, runs of all lengths, noise, and another deflate stream, in random order. */
  private static byte[] mixture(Random random, int size) throws IOException {
    byte[] all = {};
    while (all.length < size) {
      int length = 1 + random.nextInt(size / 8);
      byte[] part =
          switch (random.nextInt(6)) {
            case 0 -> noise(random, length);
            case 1 -> gzip(words(random, length));
            case 2 -> runs(random, length);
            default -> words(random, length);
          };
      all = join(all, part);
    }
    return all;
  }

  private static byte[] words(Random random, int size) {
    StringBuilder text = new StringBuilder();
    while (text.length() < size) {
      text.append(Integer.toString(random.nextInt(1 << random.nextInt(16)) * 7919, 36)).append(' ');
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
        Shortcut shortcut = compression.shortcut(path, file, threads)) {
      assertThat(shortcut).isNotNull();
      assertThat(shortcut.getClass().getSimpleName()).isEqualTo(kind);
      assertThat(Arrays.mismatch(shortcut.readAllBytes(), content)).isEqualTo(-1);
      assertThat(shortcut.resumeAt()).as("where the plain decoder goes on").isEqualTo(file.size());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GZIP, gzip -1, 12000000, GzipSegments",
    "GZIP, gzip -6 --rsyncable, 3000000, GzipSegments",
    "BZIP2, bzip2 -1, 700000, ParallelBzip2",
    "BZIP2, bzip2 -9, 1500000, ParallelBzip2",
    "XZ, xz -0 -T2 --block-size=100000, 700000, ParallelXz",
    "XZ, xz -0 -T1 --block-size=100000, 700000, ParallelXz",
    "XZ, xz -0 -T1, 2200000, XzProgram"
  })
  void anIntactFileNeedsNoPlainDecoder(
      Compression compression, String command, int size, String kind) throws IOException {
    byte[] content = mixture(new Random(size), size);
    assertShortcutReads(compression, pack(command, content), 3, content, kind);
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
    "XZ, xz -0 -T1 --block-size=100000, 250000, 12",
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
      assertThat(outcome(Unpacked.of(compression, path, file, 3))).isEqualTo(plain);
    }
    return plain;
  }

  private static String outcome(InputStream unpacked) {
    try (unpacked;
        ObjectInserter.Formatter hash = new ObjectInserter.Formatter()) {
      return hash.idFor(Constants.OBJ_BLOB, unpacked.readAllBytes()).name();
    } catch (IOException e) {
      return e.toString();
    }
  }

  @Test
  void aGzipBlockThatIsTooLargeIsLeftToZlib() throws IOException {
    byte[] content = join(noise(new Random(1), 600_000), new byte[24 << 20]);
    pack("gzip -6", content);
    assertThat(assertSameEnd(Compression.GZIP, read("packed")))
        .isEqualTo(sh("git hash-object plain"));
  }
}
