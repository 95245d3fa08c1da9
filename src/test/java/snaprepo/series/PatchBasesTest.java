package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.series.PatchesTest.diff;
import static snaprepo.series.PatchesTest.full;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

/** The release to which a patch is applied. */
class PatchBasesTest extends Workspace {
  @Test
  void cumulativeIsOfferedOnlyIfTheWholeSeriesFitsWithIt() throws IOException {
    write(
        "in/p-1.0.tar",
        full("0", 1),
        "in/p-1.1.diff",
        diff("v", "0", "1", 2),
        "in/p-1.2.diff",
        diff("v", "0", "2", 3),
        "in/p-1.3.diff",
        diff("v", "2", "3", 4));
    for (String run : List.of("import", "import --dry-run")) {
      Run refused =
          snaprepo(run + " --patches *.diff in out")
              .ends(1, "in/p-1.2.diff, applied to p-1.1: hunk 1 of v");
      assertThat(refused.err()).doesNotContain("--cumulative", "p-1.3");
    }
    assertThat(sh("ls -A")).isEqualTo("in");
    write("in/p-1.3.base", "p-1.2");
    snaprepo("import --patches *.diff in out").ends(1, "--cumulative");
    assertThat(imported("--patches", "*.diff", "--cumulative").err()).doesNotContain("warning");
    assertThat(log("out", "%s", "master")).containsExactly("p-1.0", "p-1.1", "p-1.2", "p-1.3");
    assertHolds("out", "master", "v", "3\n");
    snaprepo("verify --patches *.diff in out").ends(1, "--cumulative");
    snaprepo("verify --strict out").ok();
  }

  @Test
  void aCumulativeBaseThatOnlyTheRepositoryHasIsFoundByNameOrSidecar() throws IOException {
    write(
        "in/p-1.0/a",
        "0\n",
        "in/p-1.0/b",
        "0\n",
        "in/fix-1.0.1.diff",
        diff("a", "0", "1", 2),
        "next/fix-1.0.2.diff",
        diff("b", "0", "2", 3));
    imported("--patches", "fix-*");
    sh("git clone -q --bare out named");
    assertThat(snaprepo("import --append --cumulative --patches fix-* next named").ok().err())
        .doesNotContain("warning");
    assertHolds("named", "master", "a", "0\n", "b", "2\n");
    write("next/fix-1.0.2.base", "p-1.0");
    snaprepo("import --append --patches *.diff next out").ok();
    assertThat(refs("out")).isEqualTo(refs("named"));
  }

  @Test
  void aBaseIsDoubtedIfAnyEarlierReleaseFitsTooAndRefusedInAShallowClone() throws IOException {
    write(
        "in/p-1.0/a",
        "0\n",
        "in/p-1.0/b",
        "0\n",
        "in/p-1.1.diff",
        diff("a", "0", "1", 2),
        "in/p-1.2.diff",
        diff("b", "0", "2", 3),
        "next/p-1.3.diff",
        diff("a", "0", "3", 4));
    imported("--patches", "*.diff", "--cumulative");
    sh("git clone -q --depth 1 file://$PWD/out clone; cp -r out settled");
    String command = "import --append --cumulative --patches *.diff next ";
    snaprepo(command + "clone").ends(1, "--unshallow");
    snaprepo(command + "out").ends(0, "also fits", "(p-1.0)", "p-1.3.base");
    write("next/p-1.3.base", "p-1.0");
    assertThat(snaprepo(command + "settled").ok().err()).doesNotContain("warning");
    assertHolds("settled", "master", "a", "3\n", "b", "0\n");
  }

  @Test
  void aNameWithTwoVersionsStatesTheBase() throws IOException {
    write(
        "in/p-1.0/a",
        "0\n",
        "in/p-1.0/b",
        "0\n",
        "in/p-1.0-1.1.diff",
        diff("a", "0", "1", 2),
        "in/p-1.0-1.2.diff",
        diff("b", "0", "2", 3));
    assertThat(imported("--patches", "*.diff").err()).doesNotContain("named as");
    assertHolds("out", "master", "a", "0\n", "b", "2\n");
    write("in/p-1.3-1.4.diff", diff("a", "0", "4", 4));
    snaprepo("import --patches *.diff in gap").ends(0, "named as a change of 1.3", "p-1.4.base");
    write("in/p-1.4.base", "p-1.2");
    assertThat(snaprepo("update out").ok().err()).doesNotContain("named as");
  }
}
