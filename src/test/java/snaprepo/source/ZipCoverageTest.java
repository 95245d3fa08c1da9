package snaprepo.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** Every byte of a zip belongs to a listed entry, or is reported. */
class ZipCoverageTest extends Workspace {
  @BeforeEach
  void createRepository() throws IOException {
    needs("zip", "7z", "bsdtar");
    write("p/a", "a".repeat(99), "p/b", "b", "p/empty", "");
    sh("mkdir in; git init -q r; cp p/* r; git -C r add .; git -C r commit -qm one");
  }

  private Run strictly(String... options) throws IOException {
    write("in/mkrepo.order", sh("ls in"));
    imported(options);
    return snaprepo("verify -q --strict in out", options);
  }

  @Test
  void whatWritersPutAroundTheirEntriesIsNoLoss() throws IOException {
    sh(
        """
        zip -qr in/1.zip p; zip -qr -fz in/2.zip p; zip -qr - p | cat > in/3.zip
        7z a -bso0 in/4.zip p; bsdtar -acf in/5.zip p; bsdtar --options zip:zip64 -acf in/6.zip p
        git -C r archive --prefix=p/ -o ../in/7.zip HEAD; zip -qr -s 64k in/8.zip p
        """);
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(dir.resolve("in/9.zip")))) {
      for (String name : List.of("p/a", "p/b", "p/empty")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(read(name));
      }
    }
    Run run = strictly().ok();
    assertThat(run.out() + run.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          echo '#!/bin/sh' > in/1.zip; cat p.zip >> in/1.zip                | script or program
          echo '#!/bin/sh' > in/1.zip; cat p.zip >> in/1.zip; zip -qA in/1.zip | script or program
          echo 'From: a mail' > in/1.zip; cat p.zip >> in/1.zip             | 13 bytes at offset 0
          cp p.zip in/1.zip; zip -qz in/1.zip <<< 'Read this'               | its comment
          cp p.zip in/1.zip; zip -qc in/1.zip p/b <<< 'Read this'           | comments on its entries
          7z a -bso0 p.7z p; echo '#!/bin/sh' > in/1.zip; cat p.7z >> in/1.zip | script or program
          tar -cf p.tar p; zip -qz in/1.tar.zip p.tar <<< 'Read this'       | its comment
          7z a -bso0 -mm=PPMd in/1.zip p; zip -qz in/1.zip <<< 'Read this'  | its comment
          """)
  void whatLiesOutsideTheEntriesIsLostAndUnchecked(String script, String words) throws IOException {
    sh("zip -qr p.zip p; " + script);
    String source = "zip:" + sh("ls in/*") + ":strip=1";
    assertThat(strictly("--bsdtar").ends(3).out()).contains(words).hasLineCount(1);
    assertThat(snaprepo("compare -r r --bsdtar --json", source, "HEAD").ends(3).json("change"))
        .containsExactly("unchecked");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void anEntryThatTheDirectoryDoesNotListIsNamed(int dropped) throws IOException {
    byte[] whole = Fixtures.zip(files("a", "1", "b", "2", "c", "3"));
    String text = new String(whole, ISO_8859_1);
    List<Integer> records =
        Pattern.compile("PK(\1\2|\5\6)").matcher(text).results().map(MatchResult::start).toList();
    int length = records.get(dropped + 1) - records.get(dropped);
    byte[] cut =
        (text.substring(0, records.get(dropped)) + text.substring(records.get(dropped + 1)))
            .getBytes(ISO_8859_1);
    ByteBuffer end =
        ByteBuffer.wrap(cut, cut.length - 22, 22).slice().order(ByteOrder.LITTLE_ENDIAN);
    end.putShort(8, (short) 2).putShort(10, (short) 2).putInt(12, end.getInt(12) - length);
    write("in/1.zip", cut);
    String words = "starting with the entry " + "abc".charAt(dropped);
    assertThat(strictly().ends(3, "warning", words).out()).contains(words);
  }
}
