package snaprepo.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.noise;
import static snaprepo.testing.Fixtures.tar;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.source.compression.Lie;
import snaprepo.source.compression.Shortcuts;
import snaprepo.testing.Workspace;

class LyingShortcutTest extends Workspace {
  private static final ArchiveOptions OPTIONS = new ArchiveOptions(null, null, 2);

  /** Content that is large enough for every shortcut, both packed and unpacked. */
  private static final byte[] DATA = join(noise(new Random(1), 140_000), new byte[2 << 20]);

  private static final Map<String, Object> TREE = files("empty", "", "data", DATA);

  private static List<String> contents(Source source) throws IOException {
    List<String> contents = new ArrayList<>();
    source.read(
        entry -> {
          try (InputStream in = entry.content().open()) {
            contents.add(entry.path() + " " + Arrays.hashCode(in.readAllBytes()));
          }
        });
    return contents;
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2", "xz"})
  void everyLieIsNoticedAndTheNextReadingIsRight(String program) throws IOException {
    needs(program);
    write("plain", tar(TREE));
    sh(program + " -1 < plain > packed");
    Path packed = dir.resolve("packed");
    for (Lie lie : Lie.values()) {
      Source source = new TarSource(new Archive.Origin(packed, "p", OPTIONS, lie.about(packed)));
      if (lie.deliversWrongBytes()) {
        assertThatThrownBy(() -> contents(source), "%s", lie).isInstanceOf(MisreadException.class);
      }
      assertThat(contents(source))
          .as("%s", lie)
          .containsExactlyInAnyOrder("empty 1", "data " + Arrays.hashCode(DATA));
    }
  }

  @Test
  void plainDecodersTakeNoShortcut() throws IOException {
    write("packed", gzip(tar(TREE)));
    for (ArchiveOptions options : List.of(OPTIONS, OPTIONS.withPlainDecoders())) {
      Archive archive = (Archive) Archives.open(dir.resolve("packed"), "p", options);
      assertThat(archive.origin.shortcuts() == Shortcuts.NONE).isEqualTo(options != OPTIONS);
    }
  }

  /** Java finds programs on the PATH of its own process, so this needs a process. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void anImportSucceedsWithTheRightBytesWhenXzLies(int exitCode) throws IOException {
    env.put("CODE", Integer.toString(exitCode));
    needs("xz", "bsdtar");
    write("plain", tar(TREE));
    sh(
        """
        mkdir bin in
        xz -0 < plain > in/1.tar.xz
        bsdtar --format newc -cf - @plain | xz -0 > in/2.cpio.xz
        cp in/1.tar.xz in/3.tar.xz
        cat > bin/xz <<END
        #!/bin/sh
        echo >> "$PWD/calls"
        $(command -v xz) "\\$@" | tr '\\377' x
        exit $CODE
        END
        chmod +x bin/xz
        """);
    sh("PATH=$PWD/bin:$PATH " + java() + "snaprepo.cli.Main import --bare --bsdtar in out");
    assertThat(read("calls")).hasSizeGreaterThanOrEqualTo(3);
    for (String tag : List.of("1", "2", "3")) {
      assertHolds("out", tag, TREE);
    }
    assertSound("out");
  }
}
