package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

class NoticesTest extends Workspace {
  @Test
  void aBundledJarMustBeListedAndBringsItsOwnNotices() throws IOException {
    write(
        "a-1.jar",
        Fixtures.zip(files("META-INF/NOTICE", "Credit for a", "a/License.class", "code")));
    List<Path> jars = List.of(dir.resolve("a-1.jar"));
    assertThat(Notices.of("a-1.jar\n  MIT\n", jars))
        .contains("MIT", "Credit for a")
        .doesNotContain("code");
    assertThatThrownBy(() -> Notices.of("a-0.9.jar\n  MIT\n", jars))
        .hasMessageContaining("lacks [a-1.jar], and lists [a-0.9.jar]");
  }
}
