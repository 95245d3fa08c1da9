package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class SidecarTest extends Workspace {
  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void everyEncodingAndLineEndGivesTheSameHistory(String encoding, boolean mark)
      throws IOException {
    Map<String, String> sidecars =
        Map.of(
            "b.txt",
            "Größe “1”  \n\n\n# body\n\n",
            "b.author",
            " Zoë\u00a0<z@example.org> \n",
            "b.date",
            "\n3\u00a0Feb 2001 04:05 –0500\n",
            "é.branch",
            " b \n",
            "mkrepo.order",
            "# first\nb\n\na\né\n");
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      sh("rm -rf in out");
      write("in/a/f", "a", "in/b/f", "b", "in/é/f", "c");
      for (Map.Entry<String, String> sidecar : sidecars.entrySet()) {
        write(
            "in/" + sidecar.getKey(),
            ((mark ? "\uFEFF" : "") + sidecar.getValue().replace("\n", lineEnd))
                .getBytes(encoding));
      }
      assertThat(imported("-q").err().contains("Windows-1252"))
          .isEqualTo(encoding.startsWith("windows"));
      assertThat(message("out", "b")).isEqualTo("Größe “1”\n\n# body\n");
      assertThat(log("out", "%an <%ae> %ad", "b"))
          .containsExactly("Zoë <z@example.org> 981191100 -0500");
      assertThat(sh("git -C out rev-parse a^ é^")).isEqualTo(sh("git -C out rev-parse b b"));
    }
  }

  @Test
  void messagesAreCleanedAsGitCleansThem() throws IOException {
    Random random = new Random(3);
    for (int i = 0; i < 60; i++) {
      String text =
          random
              .ints(random.nextInt(12), 0, 7)
              .mapToObj(List.of("a", " ", "\t", "\n", "\n\n", "#", "\u00a0")::get)
              .collect(Collectors.joining());
      write("text", text);
      assertThat(Messages.clean(text)).isEqualTo(trySh("git stripspace < text").out());
    }
  }

  @Test
  void namesMayHaveAnyCaseOfExtensionOrTheArchivesFullName() throws IOException {
    write(
        files()
            .file("in/a-1.tar", Fixtures.tar(Fixtures.files("f", "")))
            .file("in/a-1.tar.TXT", "One")
            .file("in/a-2/f", "")
            .file("in/a-2.txt", " \n"));
    imported();
    assertThat(log("out", "%s", "master")).containsExactly("One", "a-2");
    sh("rm -r out");
    write("in/a-1.txt", "Again");
    assertRefused("a-1.txt", "a-1.tar.TXT");
  }

  @Test
  void aSnapshotsPersonWinsOverTheFlagAndThatOverTheSharedFile() throws IOException {
    write(
        files()
            .file("in/1/f", "")
            .file("in/2/f", "")
            .file("in/1.author", "\"Own, The\" <o@example.org>")
            .file("in/author", "Shared <s@example.org>")
            .file("in/committer", "Shared <s@example.org>"));
    imported("--author", "Flag <f@example.org>");
    assertThat(log("out", "%an|%cn", "master")).containsExactly("Own, The|Shared", "Flag|Shared");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1.author|nobody|Name <email>",
        "1.author|A <a@b>\\nB <b@c>|1.author:2",
        "committer|<only@mail>|Name <email>",
        "1.date|\\n03/02/2001|1.date:2: the date '03/02/2001' is ambiguous",
        "1.date||not a date",
        "1.strip|two|number of folders",
        "1.tag||is empty",
        "1.txt|{\\rtf1 hello}|plain text",
        "1.txt|binary\\0content here|plain text",
        "mkrepo.order|1\\nghost|mkrepo.order:2: there is no snapshot 'ghost'",
        "mkrepo.order|1\\n./1/|line 1 already",
        "mkrepo.order|# nothing|lists no snapshot"
      })
  void aBadSidecarIsNamedWithItsLine(String name, String text, String complaint)
      throws IOException {
    write(
        files()
            .file("in/1/f", "")
            .file(
                "in/" + name, text == null ? "" : text.replace("\\n", "\n").replace("\\0", "\0")));
    assertRefused(name, complaint);
  }

  @Test
  void anOversizedSidecarIsRefused() throws IOException {
    write("in/1/f", "", "in/1.txt", "x".repeat((1 << 20) + 1));
    assertRefused("1.txt", "1 MiB");
  }

  @Test
  void theOrderFileTakesNamesAsPeopleWriteThem() throws IOException {
    write(
        files()
            .file("in/a/f", "")
            .file("in/b c/f", "")
            .file("in/b/f", "")
            .file("in/d.tar", Fixtures.tar(Fixtures.files("f", "")))
            .file("in/e\u0301/f", "")
            .file("in/skipped/f", "")
            .file("in/mkrepo.order", "./d.tar  b c\tb/ # why\né\na"));
    imported().ends(0, "skipped");
    assertThat(log("out", "%s", "master")).containsExactly("d", "b c", "b", "e\u0301", "a");
  }
}
