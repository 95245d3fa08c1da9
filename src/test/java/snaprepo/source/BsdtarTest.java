package snaprepo.source;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BsdtarTest extends OneArchive {
  private static final Map<String, Object> TREE =
      files()
          .file("d/für", "text\n".repeat(900))
          .file("same", "text\n".repeat(900))
          .file("empty", "")
          .exe("run", "#!/bin/sh\n")
          .link("link", "run");

  @BeforeEach
  void writeTree() throws IOException {
    needs("bsdtar", "7z");
    write(TREE);
    env.put("LC_ALL", "C.UTF-8");
    sh("ln -f d/für same");
  }

  private byte[] packed(String command) throws IOException {
    return output(command + " d same empty run link >&2; cat x.*; rm x.*");
  }

  @ParameterizedTest
  @CsvSource({
    "1.cpio, cpio, bsdtar --format newc -cf x.cpio",
    "1.cpio.gz, cpio, bsdtar --format odc -czf x.gz",
    "1.iso, iso, bsdtar --format iso9660 --options rockridge=strict -cf x.iso",
    "1.xar, xar, bsdtar --format xar -cf x.xar",
    "1.7z, PPMd, 7z a -snl -m0=PPMd x.7z",
    "1.7z, BCJ2, 7z a -snl -mf=BCJ2 x.7z",
    "1.zip, PPMd, 7z a -snl -mm=PPMd x.zip"
  })
  void theFlagReadsWhatIsNamedWithoutIt(String name, String format, String command)
      throws IOException {
    byte[] archive = packed(command);
    write("in/" + name, archive, "in/0/f", "f");
    assertThat(snaprepo("import in out").err())
        .contains(name, format, "--bsdtar")
        .doesNotContain("fresh copy");
    sh("rm -rf in out");
    env.put("LC_ALL", "C");
    assertThat(gives("-@ $(x) " + name, archive, TREE, "--bsdtar", "--tag", "t")).isEmpty();
  }

  @Test
  void commitKeepsTheFileWholeUnlessItHasTheFlag() throws IOException {
    write("p.cpio", packed("bsdtar --format newc -cf x.cpio"));
    sh("git init -q --bare r");
    snaprepo("commit -r r -b whole -m x p.cpio").ends(0, "cpio archive", "--bsdtar");
    assertHolds("r", "whole", "p.cpio", read("p.cpio"));
    snaprepo("commit -r r -b unpacked -m x --bsdtar p.cpio").ok();
    assertHolds("r", "unpacked", TREE);
  }

  private void assertFails(String name, byte[] archive, String words, String... options)
      throws IOException {
    write("in/" + name, archive);
    snaprepo("import in out --bsdtar", options).ends(1, name, words);
    sh("rm -rf in; test ! -e out");
  }

  @Test
  void itsFailuresAndOurChecksBothCount() throws IOException {
    byte[] cpio = packed("bsdtar --format newc -cf x.cpio");
    for (int length : List.of(115, 2000)) {
      assertFails("1.cpio", Arrays.copyOf(cpio, length), "bsdtar cannot read");
    }
    assertFails("1.cpio", cpio, "--max-file-size", "--max-file-size", "1k");
    assertFails("1.cpio", output("bsdtar -P --format newc -cf - d/../run"), "leave the tree");
    // Bsdtar alone would convert the rest without a word.
    assertFails("1.uu", packed("bsdtar --format newc --uuencode -cf x.uu"), "drops");
    byte[] wrongSum = gzip(cpio);
    wrongSum[wrongSum.length - 6]++;
    assertFails("1.cpio.gz", wrongSum, "checksum");
    String flipped =
        """
        7z a -bso0 -m0=PPMd x.7z same
        7z a -bso0 -m0=Copy x.7z run
        sed 's,/bin/sh,/bin/zz,' x.7z
        """;
    assertFails("1.7z", output(flipped), "CRC");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bin", "odc", "newc", "crc"})
  void aSecondCpioArchiveIsAnError(String format) throws IOException {
    needs("cpio");
    String pack = "find d same empty run link | cpio --quiet -o -H " + format;
    byte[] cpio = output(pack);
    assertThat(gives("1.cpio", cpio, TREE, "--bsdtar")).isEmpty();
    assertThat(gives("1.cpio", join(cpio, new byte[] {'x'}), TREE, "--bsdtar"))
        .contains("stray bytes");
    assertFails("1.cpio", join(cpio, cpio), "two archives");
    assertFails("1.cpio", join(output(pack + " -C 4"), cpio), "two archives");
    assertFails("1.cpio", join(cpio, gzip(cpio)), "two archives");
    assertFails("1.cpio.gz", join(gzip(cpio), gzip(cpio)), "two archives");
    assertFails("1.cpio.gz", join(gzip(cpio), cpio), "two archives");
  }

  @Test
  void theSumsOfACpioArchiveAreChecked() throws IOException {
    needs("cpio");
    assertFails(
        "1.cpio",
        output("echo run | cpio --quiet -o -H crc | sed s,/bin/sh,/bin/zz,"),
        "run: wrong cpio checksum");
  }

  @Test
  void theUsersOptionsForBsdtarDoNotCount() throws IOException {
    byte[] iso = packed("bsdtar --format iso9660 --options rockridge=strict -cf x.iso");
    env.put("TAR_READER_OPTIONS", "iso9660:!rockridge");
    assertThat(gives("1.iso", iso, TREE, "--bsdtar")).isEmpty();
  }

  @Test
  void aListOfLocalFilesNeverGetsToIt() throws IOException {
    assertFails("1.rar", output("bsdtar --format mtree -cf - run"), "not a tar");
  }

  @Test
  void tarsCostLeastAndForeignFormatsMost() throws IOException {
    sh(
        """
        tar -cf 0 run
        gzip < 0 > 1
        xz < 0 > 2
        bzip2 < 0 > 3
        bsdtar --format zip -cf 4 run
        bsdtar --format 7zip -cf 5 run
        bsdtar --format newc -czf 6 run
        """);
    assertThat(lines("seq 0 6").stream().map(dir::resolve).map(Archives::cost).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void theMembersOfAnyArAreKept() throws IOException {
    needs("ar");
    String name = "a name that is longer than a header's, für.o";
    write(name, "odd");
    env.put("NAME", name);
    Map<String, Object> tree =
        files().file(name, "odd").file("empty", "").exe("run", "#!/bin/sh\n");
    for (String pack : List.of("ar rcU x.a", "bsdtar --format arbsd -cf x.a")) {
      byte[] archive = output(pack + " \"$NAME\" empty run; cat x.a; rm x.a");
      assertThat(gives("1.ar", archive, tree, "--bsdtar")).isEmpty();
      assertThat(gives("1.ar.gz", gzip(archive), tree, "--bsdtar")).isEmpty();
    }
  }
}
