package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.zip;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Blob;

class OldZipTest extends OneArchive {
  private static final int DOS = 0;
  private static final int UNIX = 3;
  private static final Map<String, Object> ONE = files("a", "1\n");

  /** A member of a crafted zip, whose texts have one character for each byte. */
  private record Member(String name, String data, int host, int attributes, byte[] extra) {
    Member(String name, String data, int host, int attributes) {
      this(name, data, host, attributes, new byte[0]);
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  private static int crc(String text) {
    CRC32 crc = new CRC32();
    crc.update(bytes(text));
    return (int) crc.getValue();
  }

  private static ByteBuffer fields(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] crafted(Member... members) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    ByteArrayOutputStream directory = new ByteArrayOutputStream();
    for (Member member : members) {
      int size = member.data().length();
      ByteBuffer shared = fields(26).putInt(10).putChar((char) 0).putInt(0x2b290dd4);
      shared.putInt(crc(member.data())).putInt(size).putInt(size);
      shared.putChar((char) member.name().length()).putChar((char) member.extra().length);
      byte[] rest = join(bytes(member.name()), member.extra());
      byte[] start = bytes("PK\1\2\24" + (char) member.host());
      byte[] place = fields(14).putInt(6, member.attributes()).putInt(10, body.size()).array();
      directory.writeBytes(join(start, shared.array(), place, rest));
      body.writeBytes(join(bytes("PK\3\4"), shared.array(), rest, bytes(member.data())));
    }
    ByteBuffer end = fields(22).put(bytes("PK\5\6")).putInt(0);
    end.putChar((char) members.length).putChar((char) members.length);
    end.putInt(directory.size()).putInt(body.size());
    return join(body.toByteArray(), directory.toByteArray(), end.array());
  }

  private static byte[] extra(int id, byte[] data) {
    return join(fields(4).putChar((char) id).putChar((char) data.length).array(), data);
  }

  private static Member unicode(String standIn, String checked, String name) {
    byte[] start = fields(5).put((byte) 1).putInt(crc(checked)).array();
    return new Member(standIn, "x", DOS, 0, extra(0x7075, join(start, name.getBytes(UTF_8))));
  }

  private static byte[] replaceFirst(byte[] zip, String from, String to) {
    return bytes(new String(zip, ISO_8859_1).replaceFirst(from, to));
  }

  @Test
  void theUnicodeNameWinsIfItsChecksumFits() throws IOException {
    byte[] zip =
        crafted(unicode("__", "__", "日本"), unicode("__", "__", "中国"), unicode("new", "old", "ü"));
    Map<String, Object> tree = files("日本", "x", "中国", "x", "new", "x");
    assertThat(gives("1.zip", zip, tree)).isEmpty();
    gives("1.zip", zip, tree, "--zip-encoding", "GBK");
    refuses("1.zip", replaceFirst(zip, "\u00e6\u0097", "\u00e6\u0098"), "disagree");
  }

  @Test
  void aCodePageIsNeverGuessedInSilence() throws IOException {
    byte[] unix = crafted(new Member("caf\u00e9", "x", UNIX, 0));
    assertThat(gives("1.zip", unix, files("caf\udce9", "x"))).isEmpty();
    gives("1.zip", unix, files("café", "x"), "--zip-encoding", "ISO-8859-1");
    // In Shift JIS these end in a backslash: one character, and one after a letter of one byte.
    byte[] dos =
        crafted(
            new Member("d\\\u0095\\", "1", DOS, 0),
            new Member("\u00b1\u0095\\", "2", DOS, 0),
            new Member("\u0082\u00a0\\f", "3", DOS, 0));
    assertThat(gives("1.zip", dos, files("d/ò\\", "1", "▒ò\\", "2", "éá/f", "3")))
        .contains("--zip-encoding");
    Map<String, Object> meant = files("d/表", "1", "ｱ表", "2", "あ/f", "3");
    assertThat(gives("1.zip", dos, meant, "--zip-encoding", "Shift_JIS")).isEmpty();
  }

  @Test
  void theLocalNameMayBeInAnotherCodePageButNotAnotherName() throws IOException {
    byte[] zip = crafted(new Member("f\u0081r", "x", DOS, 0));
    gives("1.zip", replaceFirst(zip, "f\u0081r", "f\u00fcr"), files("für", "x"));
    refuses("1.zip", replaceFirst(zip, "f\u0081r", "f\u0080r"), "disagree");
    refuses("1.zip", replaceFirst(zip, "f\u0081r", "g\u00fcr"), "disagree");
  }

  @Test
  void modesAndLinksAreThoseThatUnzipGives() throws IOException {
    needs("unzip");
    byte[] asi = extra(0x756e, fields(14).putChar(4, (char) 0100755).array());
    Member[] members = new Member[4 * 31];
    for (int host = 0; host < 31; host++) {
      // UnZip does not know the number of macOS, which writers use as they do that of Unix.
      int used = host == 19 ? UNIX : host;
      members[4 * host] = new Member("run" + host, "x", used, 0100755 << 16);
      members[4 * host + 1] = new Member("link" + host, "x", used, 0120644 << 16);
      members[4 * host + 2] = new Member("asi" + host, "x", used, 0x20, asi);
      members[4 * host + 3] = new Member("amiga" + host, "x", used, 0100416 << 16);
    }
    write("in/1.zip", crafted(members));
    sh("unzip -q in/1.zip -d unzipped");
    imported();
    assertThat(sh("git -C out ls-tree 1"))
        .contains("120000", "100755")
        .isEqualTo(sh("cd unzipped; git init -q; git add .; git ls-tree $(git write-tree)"));
  }

  @Test
  void labelsFoldersWithDataAndEntriesWithoutAName() throws IOException {
    byte[] target = join(fields(14).putChar(4, (char) 0120777).array(), bytes("a"));
    byte[] zip =
        crafted(
            new Member("DISK1", "", DOS, 0x08),
            new Member("d/", "listing", DOS, 0x10),
            new Member("d/a", "1", DOS, 0x18),
            new Member("link", "", UNIX, 0, extra(0x756e, target)),
            new Member("", "", DOS, 0),
            new Member("", "2", DOS, 0),
            new Member("", "3", DOS, 0));
    assertThat(gives("p.zip", zip, files("d/a", "1", "link", Blob.link("a"), "p", "2", "p~2", "3")))
        .contains("volume label DISK1", "folder d/", "no name");
  }

  @Test
  void anEmptyLzmaEntryIsAnEmptyFile() throws IOException {
    String header = "090405005d00008000";
    for (String data :
        List.of("09040000", header, header + "0000000000", header + "0083fffbffffc0000000")) {
      for (int flags : List.of(0, 2)) {
        byte[] zip =
            crafted(
                new Member("e", new String(HexFormat.of().parseHex(data), ISO_8859_1), UNIX, 0));
        ByteBuffer fields = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
        // The flags, method, checksum and size stand in the local header and in the directory.
        for (int at : List.of(6, 31 + data.length() / 2 + 8)) {
          fields
              .putChar(at, (char) flags)
              .putChar(at + 2, (char) 14)
              .putInt(at + 8, 0)
              .putInt(at + 16, 0);
        }
        assertThat(gives("1.zip", zip, files("e", ""))).isEmpty();
      }
    }
  }

  @Test
  void whatFollowsTheZip() throws IOException {
    for (String padding : List.of("\n", "\032".repeat(100))) {
      assertThat(gives("1.zip", join(zip(ONE), bytes(padding)), ONE)).isEmpty();
    }
    assertThat(gives("1.zip", join(zip(ONE), bytes("<hr>")), ONE)).contains("stray bytes");
    refuses("1.zip", join(zip(ONE), zip(ONE)), "two archives");
    refuses("1.zip", join(zip(ONE), Arrays.copyOf(zip(ONE), 40)), "two archives");
  }

  @Test
  void zip64MayHaveAnExtensibleSector() throws IOException {
    needs("zip");
    write(ONE);
    byte[] zip = output("zip -q -fz x.zip a; cat x.zip");
    int locator = zip.length - 22 - 20;
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putLong(locator - 52, 44 + 10);
    byte[] rest = Arrays.copyOfRange(zip, locator, zip.length);
    gives("1.zip", join(Arrays.copyOf(zip, locator), new byte[10], rest), ONE);
  }

  @Test
  void splitArchivesAreCalledThat() throws IOException {
    needs("zip", "7z");
    sh(
        """
        seq 50000 > big
        zip -q0 -s 64k p.zip big
        7z a -bso0 -mx0 -v64k p.7z big
        """);
    for (String part : List.of("p.zip", "p.z01", "p.7z.001")) {
      assertThat(refuses(part, read(part), "split")).doesNotContain("fresh copy");
    }
  }

  @Test
  void sevenZipWithNoEntryOrNoName() throws IOException {
    needs("7z");
    byte[] empty = output("touch a; 7z a -bso0 x.7z a; 7z d -bso0 x.7z a; cat x.7z");
    gives("1.7z", empty, files(), "--empty-dirs", "drop");
    byte[] piped = output("echo text | 7z a -bso0 -si y.7z; cat y.7z");
    gives("notes.txt.7z", piped, files("notes.txt", "text\n"));
  }

  @Test
  void selfExtractorsAreReadOnlyWhenNamed() throws IOException {
    needs("7z");
    write(ONE);
    byte[] program = bytes("MZ, with the signatures 7z\u00bc\u00af'\u001c and PK\3\4".repeat(9));
    for (byte[] archive : List.of(zip(ONE), output("7z a -bso0 x.7z a; cat x.7z"))) {
      byte[] signed = join(program, archive, bytes("signature".repeat(99)));
      write("in/1.exe", signed, "in/2/f", "f");
      snaprepo("import in out").ends(0, "1.exe", "self-extracting");
      assertThat(sh("git -C out tag; rm -rf in out")).isEqualTo("2");
      gives("1.exe", signed, ONE, "--match", "*.exe");
    }
    // A cut zip may end in another zip that was stored in it.
    String inner = new String(zip(ONE), ISO_8859_1);
    byte[] outer = crafted(new Member("i.zip", inner, DOS, 0));
    for (int more : List.of(0, 9)) {
      refuses("1.zip", join(program, Arrays.copyOf(outer, 35 + inner.length() + more)), "1.zip");
    }
  }
}
