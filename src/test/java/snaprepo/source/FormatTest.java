package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.TIME;
import static snaprepo.testing.Fixtures.dosZip;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.noise;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.testing.Workspace;

class FormatTest extends Workspace {
  private static final Map<String, Object> TREE =
      files()
          .file("README", "read me\n".repeat(500))
          .exe("bin/run", "#!/bin/sh\n")
          .link("link", "README")
          .file("empty", "");

  private void assertAllHold(Map<String, Object> tree) throws IOException {
    assertThat(imported("--json").json("name")).hasSameSizeAs(lines("ls in"));
    for (String tag : lines("git -C out tag")) {
      assertHolds("out", tag, tree);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2", "xz", "zstd", "lzip"})
  void compressionsInOneStreamOrSeveralAndPadded(String tool) throws IOException {
    needs(tool);
    write("plain", tar(under("p", TREE)), "in/", "");
    sh(
        "z() { "
            + tool
            + " -c; }; z < plain > in/1.tar; { head -c 1000 plain | z; z < /dev/null; tail -c +1001"
            + " plain | z; } > in/2.tgz;{ z < plain; head -c 5001 /dev/zero; } > in/3.zip; { z <"
            + " plain; head -c 1 /dev/zero; } > in/4; z < plain > in/5.crate");
    assertAllHold(TREE);
    assertThat(lines("git -C out tag")).containsExactly("1", "2", "3", "4", "5");
  }

  @Test
  void oldCompressions() throws IOException {
    needs("xz", "compress");
    write("plain", tar(under("p", TREE)), "in/", "");
    sh("xz --format=lzma < plain > in/1.tar.lzma; compress < plain > in/2.tar.Z");
    assertAllHold(TREE);
  }

  @Test
  void largeGzipFilesTakeEitherPath() throws IOException {
    Map<String, Object> tree = files("noise", noise(new Random(1), 400_000), "last", "last");
    byte[] plain = tar(under("p", tree));
    byte[] packed = gzip(plain);
    write(
        files()
            .file("in/1.tgz", packed)
            .file("in/2.tgz", join(packed, new byte[3]))
            .file(
                "in/3.tgz",
                join(
                    gzip(Arrays.copyOf(plain, 200_000)),
                    gzip(Arrays.copyOfRange(plain, 200_000, plain.length)))));
    assertAllHold(tree);
    packed[packed.length - 6] ^= 1;
    write("in/1.tgz", packed);
    sh("rm -rf out");
    assertRefused("1.tgz is damaged");
  }

  @Test
  void tarDialectsWithHardLinksLongNamesAndLabels() throws IOException {
    Map<String, Object> tree = new HashMap<>(TREE);
    tree.put("caf\udce9", "latin");
    write(under("p", tree));
    write("in/", "");
    sh(
        """
        ln p/README p/same
        for f in v7 ustar oldgnu gnu pax; do tar --format=$f -cf in/$f.tar p; done
        tar -V label -cf in/label.tar p
        tar -g state -cf in/incremental.tar p
        tar --format=pax --pax-option=comment=global -cf in/global.tar ./p
        """);
    tree.put("same", TREE.get("README"));
    assertAllHold(tree);

    sh("rm -rf in/* out p");
    Map<String, Object> longNames =
        files()
            .file("d".repeat(90) + "/" + "n\udce9".repeat(45), "x")
            .link("l", "t\udce9//".repeat(40));
    write(under("p", longNames));
    sh("for f in gnu pax; do tar --format=$f -cf in/$f.tar p; done");
    assertAllHold(longNames);
    sh("rm -rf in/* out p/l; tar --format=ustar -cf in/ustar.tar p");
    longNames.remove("l");
    assertAllHold(longNames);
  }

  @Test
  void sparseFilesInEveryFormat() throws IOException {
    sh(
        """
        mkdir in p
        for i in $(seq 1 60); do echo piece $i | dd of=p/holes bs=1 seek=$((i * 20000)) conv=notrunc status=none; done
        truncate -s 2M p/holes p/void
        echo after > p/z
        tar -Scf in/gnu.tar p
        for v in 0.0 0.1 1.0; do tar --format=pax --sparse-version=$v -Scf in/pax$v.tar p; done
        """);
    assertThat(read("in/gnu.tar").length).isLessThan(1 << 20);
    assertAllHold(files("holes", read("p/holes"), "void", new byte[2 << 20], "z", "after\n"));
  }

  @Test
  void tarsThatDetectionCouldMistake() throws IOException {
    write(
        files()
            .file("in/1.tar", tar(files("BZh91AY", "x")))
            .file("in/2.tar", tar(files("PK\3\4", "x")))
            .file("in/3.tar", new byte[10240])
            .file("in/4.tgz", gzip(new byte[1024]))
            .file("in/5.zip", zip(files())));
    imported("--empty-dirs", "drop");
    assertThat(lines("for t in 1 2 3 4 5; do git -C out ls-tree $t | wc -l; done"))
        .containsExactly("1", "1", "0", "0", "0");
  }

  @Test
  void zipsOfInfoZipAndSevenZip() throws IOException {
    needs("zip", "7z");
    write(under("p", TREE));
    sh(
        """
        mkdir in
        zip -qry in/plain.zip p
        zip -qry0 in/stored.zip p
        zip -qry -fz in/zip64.zip p
        # Some builds of zip cannot write a link to a pipe.
        zip -qr - p -x p/link | cat > in/piped.zip
        zip -qy in/piped.zip p/link
        zip -qry -Z bzip2 in/bzip2.zip p
        { echo '#!/bin/sh'; cat in/plain.zip; } > in/script.jar
        { cat in/plain.zip; head -c 99 /dev/zero; } > in/padded.zip
        cp in/plain.zip in/comment.zip
        echo hi | zip -qz in/comment.zip
        """);
    assertAllHold(TREE);
    sh(
        """
        rm -rf in/* out
        7z a in/7.7z p
        for m in Deflate64 LZMA; do 7z a -tzip -mm=$m in/$m.zip p; done
        """);
    assertAllHold(TREE);
  }

  @Test
  void rareZipMethods() throws IOException {
    needs("xz", "zstd");
    // Shrinking without a single repeat: nine bits for each byte.
    byte[] shrunk = {'a', (byte) ('b' << 1), 0};
    Map<Integer, byte[]> packed =
        Map.of(
            1,
            shrunk,
            93,
            Text.encode(trySh("printf ab | zstd").out()),
            95,
            Text.encode(trySh("printf ab | xz").out()));
    write("in/", "");
    for (Map.Entry<Integer, byte[]> method : packed.entrySet()) {
      try (ZipArchiveOutputStream zip =
          new ZipArchiveOutputStream(dir.resolve("in/" + method.getKey() + ".zip"))) {
        ZipArchiveEntry entry = new ZipArchiveEntry("f");
        entry.setMethod(method.getKey());
        entry.setSize(2);
        entry.setCompressedSize(method.getValue().length);
        entry.setCrc(0x9e83486dL);
        zip.addRawArchiveEntry(entry, new ByteArrayInputStream(method.getValue()));
      }
    }
    assertAllHold(files("f", "ab"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-m0=PPMd in/1.7z", "-mf=BCJ2 in/1.7z", "-mm=PPMd in/1.zip"})
  void aMethodThatCannotBeReadIsNotCalledDamage(String options) throws IOException {
    needs("7z");
    write(under("p", TREE));
    sh("7z a " + options + " p");
    assertRefused("cannot read", "unpack");
  }

  @Test
  void zipNamesFromWindows() throws IOException {
    write(
        files()
            .file("in/1.zip", dosZip(Charset.forName("IBM437"), "p\\grün", "p\\sub\\f"))
            .file("in/2.zip", dosZip(UTF_8, "p/grün", "p/sub/f"))
            .file("in/3.zip", dosZip(ISO_8859_1, TreePath.of("p/grün").latin1(), "p/sub/f")));
    assertAllHold(files("grün", "x", "sub/f", "x"));
    assertThat(log("out", "%at", "master")).containsOnly("" + TIME);
    sh("rm -rf in/* out");
    // The second byte of this character is a backslash.
    write("in/1.zip", dosZip(Charset.forName("Shift_JIS"), "表", "b"));
    imported("--zip-encoding", "Shift_JIS");
    assertHolds("out", "1", "表", "x", "b", "x");
    snaprepo("import in other --zip-encoding UTF-8").ends(1, "--zip-encoding");
  }

  @Test
  void pathsAreNormalisedAndTheLastEntryWins() throws IOException {
    write(
        "in/1.tar",
        tar(
            List.of(
                Map.entry("./a", "replaced"),
                Map.entry("b//c", "c"),
                Map.entry("/d", "d"),
                Map.entry("a", "new"),
                Map.entry("e", "file"),
                Map.entry("e/", ""),
                Map.entry("e/f", "f")),
            TIME));
    imported().ends(0, "leading /");
    assertHolds(
        "out", "1", files().file("a", "new").file("b/c", "c").file("d", "d").file("e/f", "f"));
  }

  @Test
  void aHardLinkKeepsTheContentItHadEvenIfItsTargetIsLeftOutOrReplaced() throws IOException {
    sh(
        """
        mkdir -p in p/.git
        cd p
        echo one > first
        ln first link
        ln first link2
        echo '* text' > .git/x
        ln .git/x .gitattributes
        tar -cf ../in/1.tar first link link2 .git .gitattributes
        rm first
        echo two > first
        tar -rf ../in/1.tar first
        """);
    imported("--exclude", "first");
    assertHolds("out", "1", "link", "one\n", "link2", "one\n", ".gitattributes", "* text\n");
  }
}
