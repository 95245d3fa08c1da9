package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.Random;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Fixtures;

/** Runs the program with a heap that is far smaller than its input. */
@Order(1)
class HeapIT extends Installed {
  @Test
  void filesFarLargerThanTheHeapStreamThroughEveryCommand() throws IOException {
    env.put("SNAPREPO_OPTS", "-Xmx24m");
    for (int n = 1; n <= 4; n++) {
      write("in/" + n + "/noise", Fixtures.noise(new Random(n), 6 << 20));
    }
    sh(
        """
        truncate -s 75M in/1/big
        snaprepo import in out
        snaprepo export out back --format zip
        snaprepo archive -r out --prefix p/ -o back/5.tgz 1
        rm back/mkrepo.order
        snaprepo import --bare back again
        snaprepo verify in again
        """);
    assertThat(sh("git -C again rev-parse 1:big 5:big | uniq"))
        .isEqualTo(sh("git hash-object in/1/big"));
  }

  @Test
  void changelogsOfTheLargestSizeAreReadInASmallHeap() throws IOException {
    sh(
        """
        mkdir -p in/p-1.1 in/p-1.2
        { printf '## 1.2\\nNew €.\\n## 1.1\\n'; yes '# ' | head -c 33000000; } > in/p-1.2/NEWS
        { seq -f '## 0.%.0f' 2000000; printf '## 1.1\\nOld €.\\n'; } > in/p-1.1/NEWS
        SNAPREPO_OPTS=-Xmx256m snaprepo import --bare --changelog-from in/p-1.2/NEWS in out
        """);
    assertThat(sh("git -C out log --format=%b")).contains("New €.", "Old €.");
  }

  @Test
  void tooManyEntriesAreRefusedBeforeTheyFillTheHeap() throws IOException {
    // The first entries have distinct names. A repeated name would do for the count, but would take
    // no memory.
    ByteArrayOutputStream named = new ByteArrayOutputStream();
    GzipParameters fastest = new GzipParameters();
    fastest.setCompressionLevel(1);
    try (OutputStream out =
        new BufferedOutputStream(new GzipCompressorOutputStream(named, fastest), 1 << 16)) {
      byte[] header = Fixtures.tarHeader("p/000000999999", '0', 0);
      for (int i = 0; i < 450_000; i++) {
        out.write(header);
        countUp(header);
      }
    }
    byte[] repeated =
        Fixtures.gzip(
            Fixtures.join(
                Collections.nCopies(10_000, Fixtures.tarHeader("p/x", '0', 0))
                    .toArray(byte[][]::new)));
    write(
        "in/2.tgz",
        Fixtures.join(
            named.toByteArray(),
            Fixtures.join(Collections.nCopies(460, repeated).toArray(byte[][]::new))));
    trySh("SNAPREPO_OPTS=-Xmx256m snaprepo import in out").ends(1, "2.tgz", "5,000,000 entries");
  }

  /**
   * Gives a header the next name: its first six digits count up, lowest first, and the other six
   * count down. That keeps the checksum right, and is much faster than making a new header.
   */
  private static void countUp(byte[] header) {
    int at = "p/".length();
    for (; header[at] == '9'; at++) {
      header[at] = '0';
      header[at + 6] = '9';
    }
    header[at]++;
    header[at + 6]--;
  }
}
