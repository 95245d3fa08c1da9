package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Types the README's demo into the installed program. */
class DemoIT extends Installed {
  @Test
  void theDemoPrintsTheTranscript() throws IOException {
    needs("zip");
    env.put("PROJECT", Path.of("").toAbsolutePath().toString());
    env.put("URL", "file://" + home + "/hosted.git");
    sh(Page.preparation("untidy-folder"));
    Page demo = Page.read("README.md").section("Demo");
    // The README leaves out the warnings.
    demo.assertShows(sh("exec 2>/dev/null\n" + demo.typing()));
    assertThat(lines("sed -n 's/^show .\\(.*\\).$/$ \\1/p' \"$PROJECT/demo/run\""))
        .isEqualTo(demo.commands());
  }
}
