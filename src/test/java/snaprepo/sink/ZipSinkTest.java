package snaprepo.sink;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.eclipse.jgit.lib.FileMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.testing.Workspace;

@Isolated
class ZipSinkTest extends Workspace {
  /** Berlin's clocks skipped this time of day. */
  private static final Stamp STAMP = new Stamp(Instant.parse("2021-03-28T02:30:00Z"), null, 0);

  private void writeZip(List<String> names, int level) throws IOException {
    try (Sink sink = new ZipSink(Files.newOutputStream(dir.resolve("a.zip")), STAMP, level)) {
      for (String name : names) {
        sink.add(TreePath.of(name), FileMode.REGULAR_FILE, Content.of(new byte[] {'x'}));
      }
    }
  }

  @Test
  void theDosTimeIsUtcInAnyZone() throws IOException {
    needs("unzip");
    TimeZone usual = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
      writeZip(List.of("a"), 6);
    } finally {
      TimeZone.setDefault(usual);
    }
    assertThat(sh("unzip -Zv a.zip")).containsPattern("DOS date/time.*2021 Mar 28 02:30:00");
  }

  @Test
  void eachNameIsFlaggedForItself() throws IOException {
    writeZip(List.of("für", "caf\udce9"), 6);
    try (ZipFile zip = new ZipFile(dir.resolve("a.zip").toFile(), ISO_8859_1)) {
      assertThat(zip.stream().map(ZipEntry::getName)).containsExactly("für", "café");
    }
  }

  @Test
  void manyEntriesTakeZip64() throws IOException {
    needs("unzip");
    writeZip(IntStream.range(0, 66_000).mapToObj(Integer::toString).toList(), 0);
    assertThat(sh("unzip -tq a.zip; unzip -Zh a.zip")).contains("No errors", "entries: 66000");
  }
}
