package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** An archive that goes through bsdtar and is cut short never passes for whole. */
class CutArchiveTest extends Workspace {
  private static final List<String> NAMES = List.of("a", "b");

  @BeforeEach
  void createFiles() throws IOException {
    needs("bsdtar");
    write("a", "a", "b", "b");
    sh("git init -q --bare r");
  }

  /** Writes little-endian numbers of the given types, and texts and bytes as they are. */
  private static byte[] fields(Object... values) {
    ByteBuffer out = ByteBuffer.allocate(200).order(ByteOrder.LITTLE_ENDIAN);
    for (Object value : values) {
      if (value instanceof Integer number) {
        out.putInt(number);
      } else if (value instanceof Short number) {
        out.putShort(number);
      } else {
        out.put(value instanceof String text ? text.getBytes(ISO_8859_1) : (byte[]) value);
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static int crc(Object... values) {
    CRC32 crc = new CRC32();
    crc.update(fields(values));
    return (int) crc.getValue();
  }

  private static byte[] rar5Block(Object... values) {
    byte[] header = fields(new byte[] {(byte) fields(values).length}, fields(values));
    return fields(crc(header), header);
  }

  private static byte[] rar5() {
    byte[] archive = fields("Rar!\32\7\1\0", rar5Block("\1\0\0"));
    for (String name : NAMES) {
      archive = fields(archive, rar5Block("\2\2\1\4\1\0", crc(name), "\0\0\1", name), name);
    }
    return fields(archive, rar5Block("\5\0\0"));
  }

  private static byte[] rar4Block(String type, int flags, Object... values) {
    byte[] header =
        fields(type, (short) flags, (short) (7 + fields(values).length), fields(values));
    return fields((short) crc(header), header);
  }

  private static byte[] rar4(String version) {
    byte[] archive = fields("Rar!\32\7\0", rar4Block("s", 0, new byte[6]));
    for (String name : NAMES) {
      byte[] header =
          rar4Block(
              "t", 0x8000, 1, 1, "\2", crc(name), 0x2b290000, version + "0", (short) 1, 0x20, name);
      archive = fields(archive, header, name);
    }
    return fields(archive, rar4Block("{", 0));
  }

  private static byte[] lha() {
    byte[] archive = {};
    for (String name : NAMES) {
      short crc16 = (short) (name.equals("a") ? 0xe8c1 : 0xe981);
      byte[] header = fields("-lh0-", 1, 1, 0x2b290000, " \0\1", name, crc16);
      int sum = IntStream.range(0, header.length).map(i -> header[i]).sum();
      archive = fields(archive, new byte[] {(byte) header.length, (byte) sum}, header, name);
    }
    return fields(archive, "\0");
  }

  private byte[] packed(String script) throws IOException {
    sh(script);
    return read("packed");
  }

  private Run commit(byte[] archive) throws IOException {
    write("archive", archive);
    return snaprepo("commit -q -r r -n --bsdtar --allow-empty tar:archive");
  }

  /**
   * Asserts that the archive is read without a word, and that it is refused if cut from there on.
   */
  private void assertEachCutIsRefused(byte[] archive, int from, int step) throws IOException {
    Run whole = commit(archive).ok();
    assertThat(whole.out()).contains("added");
    assertThat(whole.err()).isEmpty();
    for (int length = from; length < archive.length; length += step) {
      Run cut = commit(Arrays.copyOf(archive, length));
      assertThat(cut.code())
          .as("exit code for %d of %d bytes", length, archive.length)
          .isEqualTo(1);
      assertThat(cut.err()).doesNotContain("unexpected");
    }
  }

  @Test
  void rar5NeedsItsEndBlock() throws IOException {
    assertEachCutIsRefused(rar5(), 1, 1);
  }

  @Test
  void theStoredFilesOfRar5AreChecked() throws IOException {
    byte[] archive = rar5();
    archive[archive.length - 9]++;
    commit(archive).ends(1, "b: wrong CRC");
    commit(join(rar5(), rar5())).ends(1, "two archives");
  }

  @Test
  void rar4NeedsItsEndBlockUnlessItMayBeOlder() throws IOException {
    assertEachCutIsRefused(rar4("\35"), 21, 1);
    byte[] old = rar4("\24");
    commit(Arrays.copyOf(old, old.length - 7)).ends(0, "warning", "no end block");
  }

  @Test
  void lhaNeedsItsEndMarker() throws IOException {
    assertEachCutIsRefused(lha(), 1, 1);
  }

  @Test
  void anIsoImageHasTheLengthThatItStates() throws IOException {
    assertEachCutIsRefused(
        packed("bsdtar --format iso9660 --options '!pad' -cf packed a b"), 32_800, 2048);
  }

  @Test
  void anRpmPackageNeedsAllOfItsPayload() throws IOException {
    byte[] lead = Arrays.copyOf(fields("\355\253\356\333\3\0\0\0\0\1"), 96);
    byte[] header = Arrays.copyOf(fields("\216\255\350\1"), 16);
    byte[] payload = gzip(packed("bsdtar --format newc -cf packed a b"));
    assertEachCutIsRefused(join(lead, header, header, payload), 8, 7);
  }

  @Test
  void aDebPackageNeedsItsData() throws IOException {
    write("debian-binary", "2.0\n", "control.tar", "cc", "data.tar", "dd");
    assertEachCutIsRefused(packed("bsdtar --format ar -cf packed debian-binary *.tar"), 12, 4);
  }

  @Test
  void uuencodedDataNeedsItsLastLine() throws IOException {
    byte[] archive = packed("bsdtar --uuencode -cf packed a b");
    assertEachCutIsRefused(archive, archive.length - 4, 4);
  }
}
