package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.tarHeader;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.FileSet;

class OldTarTest extends OneArchive {
  private static final byte[] END = new byte[1024];
  private static final Map<String, Object> ONE = files("a", "1\n");

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  private static byte[] blocks(byte[] data) {
    return Arrays.copyOf(data, (data.length + 511) / 512 * 512);
  }

  private static byte[] entry(String name, char type, String data) {
    return join(tarHeader(name, type, data.length()), blocks(bytes(data)));
  }

  private static byte[] pax(String... records) {
    StringBuilder body = new StringBuilder();
    for (String record : records) {
      body.append("%03d %s\n".formatted(record.length() + 5, record));
    }
    return entry("pax", 'x', body.toString());
  }

  private static byte[] linkToA(int size, String... more) {
    byte[] extension = more.length == 0 ? entry("long", 'K', "a") : pax(more);
    return join(extension, tarHeader("b", '1', size));
  }

  @ParameterizedTest
  @ValueSource(ints = {512, 1024})
  void theLastRecordMayRepeatTheOneBefore(int marker) throws IOException {
    FileSet tree = files();
    byte[] entries = {};
    for (int i = 0; i < 21; i++) {
      tree.file("f" + i, "x" + i);
      entries = join(entries, entry("f" + i, '0', "x" + i));
      if (i >= 18 || i == 10) {
        byte[] ended = join(entries, new byte[marker]);
        int from = ended.length - 10240;
        byte[] stale = Arrays.copyOfRange(ended, from, from + Math.floorMod(-from, 10240));
        assertThat(gives("1.tgz", gzip(join(ended, stale)), tree)).isEmpty();
      }
    }
  }

  @Test
  void joinedTarsAreRefusedEvenIfTheyAreEqual() throws IOException {
    byte[] one = Arrays.copyOf(tar(ONE), 10240);
    for (byte[] joined : List.of(join(one, one), join(tar(ONE), tar(ONE)))) {
      assertThat(refuses("1.tar", joined, "two archives")).doesNotContain("fresh copy");
    }
    refuses("1.tgz", join(gzip(one), zip(ONE)), "two archives");
  }

  @Test
  void onlyAChecksumMakesUpForTheEndMarker() throws IOException {
    needs("xz", "zstd", "lz4");
    byte[] open = entry("a", '0', "1\n");
    write("open", open);
    for (String tool : List.of("gzip", "xz", "zstd", "lz4")) {
      assertThat(gives("1.tar", output(tool + " < open"), ONE)).contains("no end marker");
    }
    for (String tool :
        List.of("cat", "xz -Cnone", "xz -Flzma", "zstd --no-check", "lz4 --no-frame-crc")) {
      refuses("1.tar", output(tool + " < open"), "truncated");
    }
    refuses("1.tgz", gzip(Arrays.copyOf(open, 513)), "truncated");
    byte[] second = gzip(tar(files("b", "2")));
    second[0]++;
    refuses("1.tgz", join(gzip(open), second), "truncated");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gzip",
        "bzip2",
        "xz",
        "zstd",
        "lzip",
        "lz4",
        "lz4 -l",
        "compress",
        "xz -Flzma --lzma1=lc=0,lp=2,pb=0,dict=192KiB"
      })
  void paddingAndASecondCompressionChangeNothing(String tool) throws IOException {
    needs(tool.replaceFirst(" .*", ""));
    write("plain", tar(ONE));
    byte[] packed = output(tool + " < plain");
    for (String padding : List.of("\n", "\r\n", "\032".repeat(100), "\377".repeat(3000))) {
      assertThat(gives("1.tar", join(packed, bytes(padding)), ONE)).isEmpty();
    }
    assertThat(gives("1", gzip(packed), ONE)).isEmpty();
  }

  @Test
  void otherBytesAfterTheEndAreWarnedOf() throws IOException {
    assertThat(gives("1.tgz", join(gzip(tar(ONE)), bytes("<hr>")), ONE)).contains("stray bytes");
    assertThat(gives("1.tar", join(tar(ONE), bytes("<hr>")), ONE)).contains("stray bytes");
    assertThat(gives("1.tar", join(tar(ONE), new byte[20480], bytes("\n")), ONE)).isEmpty();
  }

  @Test
  void aNameThatEndsInASlashIsAFolderWithOrWithoutItsData() throws IOException {
    byte[] rest = join(entry("d/a", '0', ""), entry("b", '0', "1"), END);
    Map<String, Object> tree = files("d/a", "", "b", "1");
    assertThat(gives("1.tar", join(tarHeader("d/", '0', 512), rest), tree)).isEmpty();
    assertThat(gives("1.tar", join(entry("d/", '0', "listing"), rest), tree)).contains("d/");
    rest[0]++;
    refuses("1.tar", join(tarHeader("d/", '0', 512), rest), "checksum");
  }

  @Test
  void aHardLinkMayStateASizeAndMayCarryTheData() throws IOException {
    byte[] last = entry("c", '0', "3");
    String inner = new String(tar(files("inner", "x")), ISO_8859_1);
    for (String data : List.of("1\n", "\0".repeat(600) + "x", inner)) {
      byte[] first = entry("a", '0', data);
      Map<String, Object> tree = files("a", data, "b", data, "c", "3");
      byte[] link = linkToA(data.length(), "linkpath=a");
      gives("1.tar", join(first, link, blocks(bytes(data)), last, END), tree);
      gives("1.tar", join(first, linkToA(data.length()), last, END), tree);
      gives("1.tar", join(first, last, linkToA(data.length()), new byte[9216]), tree);
    }
  }

  @Test
  void unknownTypesAreFilesAndAttributesAreNot() throws IOException {
    byte[] tar =
        join(
            entry("acl", 'A', "user::rw-"),
            entry("a", 'Q', "1\n"),
            entry("attributes", 'E', "x"),
            END);
    assertThat(gives("1.tar", tar, ONE)).contains("'Q'", "left out attributes");
    refuses("1.tar", join(entry("a", 'M', "1"), END), "split");
  }

  @Test
  void paxNumbersMayBePadded() throws IOException {
    byte[] numbers = pax("size=  " + "0".repeat(20) + "2 ", "mtime= 1000000000.5 ");
    gives("1.tar", join(numbers, tarHeader("a", '0', 0), blocks(bytes("1\n")), END), ONE);
    refuses("1.tar", join(pax("size=2x"), entry("a", '0', "1\n"), END), "bad number");
  }

  @Test
  void solarisSparseFilesAreReadOrRefused() throws IOException {
    byte[] map = pax("SUN.holesdata= 0 2 5 6");
    for (String stored : List.of("abc", "ab???c")) {
      gives("1.tar", join(map, entry("a", '0', stored), END), files("a", "ab\0\0\0c"));
    }
    refuses("1.tar", join(map, entry("a", '0', "abcd"), END), "sparse");
  }

  @Test
  void aZipOr7zIsOpenedFurtherOnlyIfItsNameAndContentSaySo() throws IOException {
    needs("7z");
    write("p.tar", tar(ONE));
    gives("1.tar.7z", output("cat p.tar | 7z a -bso0 -si x.7z; cat x.7z"), ONE);
    byte[] wrapped = output("gzip < p.tar > p.tgz; 7z a -bso0 x.zip p.tgz; cat x.zip");
    gives("1.tgz.zip", wrapped, ONE);
    gives("1.zip", wrapped, files("p.tgz", read("p.tgz")));
    gives("1.tar.zip", zip(ONE), ONE);
    write("1.tgz.zip", wrapped, "1.tar.zip", zip(ONE));
    ArchiveOptions options = new ArchiveOptions(null, null, 2);
    assertThat(Archives.withoutEnding(dir.resolve("1.tgz.zip"), options)).isEqualTo("1");
    assertThat(Archives.withoutEnding(dir.resolve("1.tar.zip"), options)).isEqualTo("1.tar");
  }

  @Test
  void theIndexOfPixzIsHarmlessButHidesNoSecondArchive() throws IOException {
    needs("pixz");
    for (int count : List.of(1, 600)) {
      Map<String, Object> tree = files();
      for (int i = 0; i < count; i++) {
        tree.put("src/file-" + i + ".c", "text");
      }
      write("p.tar", tar(tree));
      byte[] packed = output("pixz -0 < p.tar");
      assertThat(gives("1.tar.xz", packed, tree)).isEmpty();
      refuses("1.tar.xz", join(packed, packed), "two archives");
    }
  }

  @Test
  void reservedGzipFlagsAreRefused() throws IOException {
    for (int flag : List.of(0x20, 0x40, 0x80)) {
      byte[] packed = gzip(tar(ONE));
      packed[3] |= (byte) flag;
      refuses("1.tgz", packed, "reserved flags");
    }
  }

  @Test
  void anIntactFileThatIsNoTarIsNotCalledDamaged() throws IOException {
    assertThat(refuses("1.tgz", gzip(bytes("text")), "not a tar")).doesNotContain("fresh copy");
  }
}
