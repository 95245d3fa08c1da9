package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Workspace;

/** Times that a packing tool made up are no dates. */
class PackersTimesTest extends Workspace {
  private static final long MARCH_2021 = 1_614_600_000;

  private void release(String name, String content, long time) throws IOException {
    write("in/" + name + ".tar", tar(List.copyOf(files("p/f", content).entrySet()), time));
  }

  @ParameterizedTest
  @ValueSource(longs = {123_456_789, 1_153_704_088, 1_580_601_600})
  void aKnownTimeGivesWayToTheParentsDate(long time) throws IOException {
    release("p-0.1", "1", MARCH_2021);
    release("p-0.2", "2", time);
    snaprepo("import --branches in out").ends(0, "p-0.2 has no real file times");
    assertThat(log("out", "%as", "master")).containsExactly("2021-03-01", "2021-03-01");
  }

  @Test
  void aTagThatHoldsSuchADateIsStillRecognised() throws IOException {
    release("p-0.1", "1", MARCH_2021);
    release("p-0.2", "2", 1_153_704_088);
    write("in/p-0.2.date", "@1153704088");
    imported("--tag", "{version}-{date}");
    sh("rm in/p-0.2.date");
    release("p-0.3", "3", MARCH_2021 + 86_400);
    snaprepo("update out").ok();
    assertThat(log("out", "%s", "master")).containsExactly("p-0.1", "p-0.2", "p-0.3");
  }

  @Test
  void anUnknownTimeIsSuspectIfDifferentReleasesShareIt() throws IOException {
    release("p-0.1", "1", MARCH_2021);
    release("p-0.2", "2", MARCH_2021);
    snaprepo("import -n in out")
        .ends(0, "p-0.2 and the release before it have the very same newest");
    write("in/p-0.1.date", "2020-01-01");
    assertThat(imported("--json").json("warnings")).isEmpty();
    release("p-0.3", "3", MARCH_2021);
    snaprepo("update out").ends(0, "p-0.3 and 1 other have the very same");
  }

  @Test
  void releasesWithTheSameFilesMayShareATime() throws IOException {
    release("p-0.1", "1", MARCH_2021);
    release("p-0.2", "1", MARCH_2021);
    assertThat(imported("--json").err()).doesNotContain("very same");
  }

  @Test
  void fixesToSeveralLinesMayShareATime() throws IOException {
    release("p-1.0.0", "1", MARCH_2021 - 200 * 86_400);
    release("p-1.1.0", "2", MARCH_2021 - 100 * 86_400);
    release("p-1.0.1", "3", MARCH_2021);
    release("p-1.1.1", "4", MARCH_2021);
    assertThat(imported("--json", "--branches").json("warnings")).isEmpty();
  }

  @Test
  void theWarningOfTheSameTimeNamesEverySidecarThatIsNeeded() throws IOException {
    write("in/p-1.0/f", "0", "in/p-1.1/f", "1", "in/p-1.2/f", "2", "in/p-1.1.date", "2021-01-01");
    sh("touch -d 2020-01-22T15:10:16Z in/*/f in/*");
    snaprepo("import -n in out").ends(0, "write the date in each of p-1.0.date, p-1.2.date");
    write("in/p-1.0.date", "2020-09-06", "in/p-1.2.date", "2021-07-09");
    assertThat(imported("--json").json("warnings")).isEmpty();
    assertThat(log("out", "%as", "master"))
        .containsExactly("2020-09-06", "2021-01-01", "2021-07-09");
  }
}
