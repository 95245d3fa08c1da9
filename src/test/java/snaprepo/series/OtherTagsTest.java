package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Workspace;

/** No history is imported twice, also in a clone, which has no record. */
class OtherTagsTest extends Workspace {
  private void cloneOf(String... options) throws IOException {
    imported(options);
    sh("git clone -q out clone");
  }

  @ParameterizedTest
  @CsvSource({
    "v{version}, {name}",
    "{name}, v{version}",
    "{version}, v{version}",
    "v{version}, {version}",
    "upstream/{name}, {name}",
    "v{version}-upstream, v{version}",
    "v{version}/{date}, {name}",
    "from/{file}, {name}",
    "{version}-{sha256}, {name}"
  })
  void theErrorNamesTheTemplateThatFits(String first, String second) throws IOException {
    write(releases("in", "p-1.0~rc1@0 p-1.0@5 p-2.0@10"));
    cloneOf("--tag", first, "-b", "main", "-m", "Release {version}");
    write(releases("in", "p-3.0@20"));
    String before = refs("clone");
    String fits = "pass --tag '" + first + "'";
    for (String option : List.of("-q", "-bmain", "--branches", "-n")) {
      snaprepo("import --append in clone --tag " + second, option).ends(1, "imported twice", fits);
    }
    snaprepo("import --append --gitignore in clone --tag " + second).ends(1);
    snaprepo("verify in clone --tag " + second).ends(3, fits);
    assertThat(refs("clone")).isEqualTo(before);
    snaprepo("import --append in clone --tag " + first).ok();
    assertThat(log("clone", "%s", "main")).hasSize(4);
  }

  @Test
  void aNewBranchIsMeantAndIsContinuedBesideTheOtherTags() throws IOException {
    write(releases("in", "p-1.0@0 p-2.0@10"));
    cloneOf("--tag", "v{version}", "-m", "Upstream");
    snaprepo("import --append -b again --match p-1.0.tgz in clone").ok();
    snaprepo("import --append -b again in clone").ok();
    assertThat(log("clone", "%s", "again")).containsExactly("p-1.0", "p-2.0");
  }

  @ParameterizedTest
  @CsvSource({
    "2.0-rc1, 2.0",
    "2.0-beta, 2.0",
    "2.0, 2.0.1",
    "1.2.0, 2.0",
    "2.0a, 2.0",
    "2.0-1, 2.0",
    "12.0, 2.0",
    "2, 2.0",
    "old-draft, draft"
  })
  void aReleaseThatOnlyHasTheSameFilesIsNew(String old, String fresh) throws IOException {
    write("in/" + old + "/f", "same");
    cloneOf("--tag", "v{version}");
    write("next/" + fresh + "/f", "same", "next/mkrepo.order", fresh);
    assertThat(snaprepo("import --append --json --tag v{version} next clone").ok().json("status"))
        .containsExactly("created");
  }

  @Test
  void copiesAndTagsThatNoTemplateGivesAreFoundToo() throws IOException {
    write("in/draft/f", "1", "in/p-1.0/f", "2", "in/p-1.0.tag", "REL_1_0");
    cloneOf("--tag", "old/{name}");
    snaprepo("import --append --match draft in clone").ends(1, "pass --tag 'old/{name}'");
    sh("rm in/p-1.0.tag");
    snaprepo("import --append --tag old/{name} in clone").ends(1, "REL_1_0", "p-1.0.tag");
  }

  @Test
  void forgettingMoreThanTheTemplateIsRefusedToo() throws IOException {
    write("in/p-1.0/f", "1", "in/p-1.0/a.o", "", "in/p-2.0/f", "2", "in/p-2.0/a.o", "");
    cloneOf("--tag", "v{version}", "--ignore", "*.o");
    snaprepo("import --append in clone").ends(1, "pass --tag 'v{version}'");
  }

  @Test
  void oneStrayTagIsMendedByTaggingItsCommit() throws IOException {
    write("in/a-1.0/f", "0", "in/a-1.1/f", "1", "new/a-1.2/f", "2");
    imported("--tag", "v{version}");
    snaprepo("import --append new out").ends(0, "lacks --tag");
    sh("mv new/* in");
    snaprepo("import --append in out").ends(1, "pass --tag 'v{version}'");
    snaprepo("import --append --tag v{version} in out").ends(1, "git tag v1.2 a-1.2");
    sh("git -C out tag v1.2 a-1.2");
    write("in/a-1.3/f", "3");
    snaprepo("import --append --tag v{version} in out").ok();
    assertThat(log("out", "%s", "master")).containsExactly("a-1.0", "a-1.1", "a-1.2", "a-1.3");
  }

  @Test
  void aNewReleaseThatFindsNoSeriesSaysSo() throws IOException {
    write("in/a-1.0/f", "0", "new/a-1.1/f", "1", "new/a-1.1.date", "2005");
    imported("--tag", "v{version}", "-b", "main");
    sh("git clone -q out clone");
    String append = "import --json -n --append new clone";
    snaprepo(append).ends(0, "start a history of their own on master");
    assertThat(snaprepo(append + " -b master").ok().json("warnings")).isEmpty();
    assertThat(snaprepo(append + " --tag v{version} -b main").ok().json("warnings")).isEmpty();
  }

  @Test
  void severalTreesShowASeriesWhoseTagsHoldNoVersion() throws IOException {
    write(releases("in", "p-1.0@0 p-2.0@10"));
    cloneOf("--tag", "snap-{date}", "-m", "Snapshot");
    snaprepo("import --append in clone").ends(1, "pass --tag 'snap-{date}'");
  }
}
