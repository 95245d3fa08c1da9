package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Types the commands of the README into the installed program. */
class ReadmeIT extends Installed {
  private Page prepare(String guide, String heading) throws IOException {
    needs("zip");
    env.put("PROJECT", Path.of("").toAbsolutePath().toString());
    env.put("URL", "file://" + home + "/hosted.git");
    sh(Page.preparation(guide));
    return Page.read("README.md").section(heading);
  }

  @Test
  void theDemoPrintsTheTranscript() throws IOException {
    Page demo = prepare("untidy-folder", "Demo");
    // The README leaves out the warnings.
    demo.assertShows(sh("exec 2>/dev/null\n" + demo.typing()));
    assertThat(lines("sed -n 's/^show .\\(.*\\).$/$ \\1/p' \"$PROJECT/demo/run\""))
        .isEqualTo(demo.commands());
  }

  @Test
  void theCopiesPrintTheTranscript() throws IOException {
    Page copies = prepare("old-copies", "Old copies");
    copies.assertShows(sh("exec 2>&1\n" + copies.typing()));
  }

  @Test
  void everyLineOfTheUsageWorks() throws IOException {
    Page usage = prepare("untidy-folder", "Use");
    write("public/index.html", "");
    sh(usage.blocks("sh"));
    assertHolds("project", "gh-pages", "index.html", "");
    assertThat(lines("ls again/tally-2.0.zip; tar -tf tally.tar.xz"))
        .containsExactly(
            "again/tally-2.0.zip", "tally-1.0/", "tally-1.0/README", "tally-1.0/tally");
  }
}
