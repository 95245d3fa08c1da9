package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static snaprepo.testing.Fixtures.dosZip;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.tarHeader;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.core.Failure;
import snaprepo.testing.Blob;
import snaprepo.testing.Workspace;

class DamageTest extends Workspace {
  private static final Map<String, Object> TREE =
      files()
          .file("p/a", "alpha\n".repeat(30))
          .file("p/empty", "")
          .file("p/d/b", "beta\n")
          .file("p/" + "long".repeat(30), "gamma\n");

  @ParameterizedTest
  @CsvSource({
    "tar, tar -b1 -cf - p, false",
    "tar, tar -b1 --format=pax -cf - p, false",
    "gzip, tar -czf - p, true",
    "bzip2, tar -cjf - p, true",
    "xz, tar -cJf - p, true",
    "zstd, tar -cf - p | zstd, true",
    "lzip, tar -cf - p | lzip, true",
    "lz4, tar -cf - p | lz4, true",
    "gzip, tar -czf - p | gzip, true",
    "compress, tar -b1 -cf - p | compress, false",
    "xz, tar -cf - p | xz --format=lzma, false",
    "zip, zip -qr made.zip p; cat made.zip, true",
    "zip, zip -qr0 -fz made.zip p; cat made.zip, true",
    "7z, 7z a -mx1 made.7z p >&2; cat made.7z, true"
  })
  void anyCutOrFlipGivesACleanErrorOrTheRightTree(String tool, String command, boolean checksummed)
      throws IOException {
    needs(tool);
    write(TREE);
    sh("{ " + command + "; } > whole");
    byte[] whole = read("whole");
    Set<String> right = contents(whole);
    assertThat(right).hasSize(TREE.size());
    int refused = 0;
    Random random = new Random(7);
    // Long archives are sampled, but always cut where one block ends.
    for (int at = 0;
        at < whole.length;
        at = Math.min(at + 1 + random.nextInt(1 + whole.length / 300), (at / 512 + 1) * 512)) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 + random.nextInt(255));
      for (byte[] damaged :
          checksummed
              ? List.of(Arrays.copyOf(whole, at), flipped)
              : List.of(Arrays.copyOf(whole, at))) {
        try {
          Set<String> found = contents(damaged);
          assertThat(found).as("damage at %d", at).isEqualTo(right);
        } catch (Failure e) {
          assertThat(e.message()).startsWith("the-archive");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  /**
   * Returns the paths and bytes in an archive. Modes are left out, since no checksum in a zip
   * covers them.
   */
  private Set<String> contents(byte[] archive) throws IOException {
    Set<String> contents = new HashSet<>();
    Archives.open(
            Files.write(dir.resolve("damaged"), archive),
            "the-archive",
            new ArchiveOptions(null, null, 2))
        .read(
            entry -> {
              try (InputStream in = entry.content().open()) {
                String content = new String(in.readAllBytes(), ISO_8859_1);
                if (entry.kind() != Entry.Kind.FOLDER
                    || entry.path().toString().endsWith("empty")) {
                  contents.add(entry.path() + " " + content);
                }
              }
            });
    return contents;
  }

  private void assertArchiveRefused(String name, byte[] archive, String... words)
      throws IOException {
    write("in/0/f", "fine", "in/" + name, archive);
    snaprepo("import in out").ends(1, name);
    assertRefused(words);
  }

  @Test
  void damageNamesTheArchiveAndTheEntry() throws IOException {
    byte[] plain = tar(files("first", "1", "second", "2".repeat(600)));
    assertArchiveRefused("cut.tar", Arrays.copyOf(plain, 1800), "truncated", "second");
    byte[] header = plain.clone();
    header[1030]++;
    assertArchiveRefused("sum.tar", header, "checksum", "first");
    assertArchiveRefused(
        "hole.tar",
        join(
            Arrays.copyOf(plain, 1024),
            new byte[512],
            Arrays.copyOfRange(plain, 1024, plain.length)),
        "end marker");
    assertArchiveRefused("joined.tgz", join(gzip(plain), gzip(plain)), "two archives");
    assertArchiveRefused(
        "page.tar.gz", "<!DOCTYPE html><title>404</title>".getBytes(UTF_8), "web page");
    assertArchiveRefused("empty.zip", new byte[0], "is empty");
    assertArchiveRefused("zeros.tgz", new byte[4096], "not a tar");
    assertArchiveRefused("zeros.tar", new byte[1 << 20], "zeros");
    assertArchiveRefused("text.tgz", gzip(new byte[] {'x'}), "not a tar");
  }

  @Test
  void aZipCutAfterAZipInsideItIsNotTakenForThatOne() throws IOException {
    needs("zip");
    byte[] inner = zip(files("inner", "x"));
    write("inner.zip", inner);
    sh("zip -q0X outer.zip inner.zip");
    assertArchiveRefused(
        "1.zip",
        Arrays.copyOf(read("outer.zip"), 30 + "inner.zip".length() + inner.length),
        "damaged");
  }

  @Test
  void encryptedArchivesAreRefused() throws IOException {
    needs("zip", "7z");
    write("secret", "secret");
    sh(
        """
        zip -qP word a.zip secret
        7z a -pword b.7z secret
        7z a -pword -mhe c.7z secret
        7z a -tzip -mem=AES256 -pword d.zip secret
        """);
    for (String name : List.of("a.zip", "b.7z", "c.7z", "d.zip")) {
      assertArchiveRefused(name, read(name), "is encrypted");
    }
  }

  @Test
  void pathsThatLeaveTheTreeAreRefused() throws IOException {
    assertArchiveRefused("1.tar", tar(files("a/../../up", "")), "a/../../up");
    assertArchiveRefused("1.zip", dosZip(UTF_8, "..\\up"), "../up");
    assertArchiveRefused("1.tar", tar(files("l", Blob.link(".."), "l/f", "")), "l/f", "below l");
    assertArchiveRefused("1.zip", zip(files("d/f", "", "d", "")), "d/f", "below d");
    assertArchiveRefused("1.tar", join(tarHeader("link", '1', 0), new byte[1024]), "hard link");
  }

  @Test
  void limitsAreRefusedByName() throws IOException {
    assertArchiveRefused(
        "1.tar", tarHeader("giant", '0', (16L << 30) + 1), "giant", "--max-file-size");
    assertArchiveRefused("1.tar", tarHeader("name", 'L', (1 << 20) + 1), "limit of 1 MiB");
    assertArchiveRefused("1.tar", tar(files("d/".repeat(512) + "f", "")), "512 levels");
    assertArchiveRefused("1.zip", zip(files("n".repeat(4097), "")), "4,096 bytes");
    sh("mkdir -p in/1; for i in $(seq 1 18); do truncate -s 15G in/1/$i; done");
    assertRefused("256 GiB");
    write("in/1.tar", tar(files("d/".repeat(511) + "f", "12345")));
    snaprepo("import in out --max-file-size 4").ends(1, "5 bytes, over the limit of 4 bytes");
    imported("--max-file-size", "5", "--strip", "0");
  }

  @Test
  void aFileThatChangesWhileItIsReadIsAnError() throws IOException {
    for (String change : List.of("echo more >> d/f", ": > d/f", "echo other > d/f")) {
      write("d/f", "first\n");
      assertThatThrownBy(
              () ->
                  new FolderSource(dir.resolve("d"), false)
                      .read(
                          entry -> {
                            sh(change);
                            try (InputStream in = entry.content().open()) {
                              in.readNBytes((int) entry.size());
                            }
                          }))
          .isInstanceOf(Failure.class)
          .hasMessageContaining("d/f changed while it was read");
    }
  }
}
