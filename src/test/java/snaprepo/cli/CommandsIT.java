package snaprepo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The commands that use libraries or resources which the other tests of the jar do not reach. */
class CommandsIT extends Installed {
  @Test
  void copiesPlanAndCompareRunFromTheJar() throws IOException {
    write(
        "pile/thesis_old/a.txt",
        "one\n",
        "pile/thesis/a.txt",
        "one\n",
        "pile/thesis/b.txt",
        "two\n");
    sh("touch -d 2003-01-01 pile/thesis/b.txt; snaprepo plan --copies pile > plan.csv");
    sh("snaprepo import --copies --plan plan.csv pile out");
    assertThat(log("out", "%s", "master")).containsExactly("thesis_old", "thesis");
    assertThat(trySh("snaprepo compare --json -r out pile/thesis_old").ok().json("commit"))
        .containsExactly(sh("git -C out rev-parse thesis_old"));
  }
}
