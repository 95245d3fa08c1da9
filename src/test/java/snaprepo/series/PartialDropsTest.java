package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.dosZip;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.FileSet;
import snaprepo.testing.Workspace;

/** Releases that hold only the files that have changed. */
class PartialDropsTest extends Workspace {
  private static FileSet sdk() {
    FileSet files = files().file("README", "r\n").exe("bin/run", "#!/bin/sh\n");
    for (int i = 0; i < 8; i++) {
      files.file("src/f" + i, i + "\n");
    }
    return files;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "update/", "sdk/1.1/"})
  void aDropIsNoticedAndLaidOverItsBaseWhateverWrapsIt(String wrapper) throws IOException {
    FileSet drop = files().file(wrapper + "src/f1", "mended\n").folder(wrapper + "bin");
    write(
        "in/sdk-1.0.tar",
        tar(under("sdk", sdk())),
        "in/sdk-1.1-update.tar",
        tar(drop),
        "in/sdk-1.2-update/src/f2",
        "too\n");
    snaprepo("import in plain")
        .ends(0, "--partial sdk-1.1-update.tar", "--partial sdk-1.2-update,");
    snaprepo("import --partial sdk-1.1-update.tar --partial sdk-1.2-update in out").ok();
    assertHolds("out", "master", sdk().file("src/f1", "mended\n").file("src/f2", "too\n"));
    snaprepo("verify --strict out").ok();
    write("in/sdk-1.1-update.kind", "full");
    assertThat(snaprepo("import --partial *-update in small").ok().err())
        .doesNotContain("--partial");
    assertThat(lines("git -C small ls-tree -r sdk-1.1-update")).hasSizeLessThan(3);
  }

  @Test
  void aDropIsNoticedInAnAppendButNoReleaseThatHasOtherFiles() throws IOException {
    write(
        "in/sdk-1.0.tar",
        tar(under("sdk", sdk())),
        "other/sdk-2.0/main.go",
        "",
        "other/sdk-2.0/README",
        "",
        "next/sdk-1.1/src/f1",
        "");
    imported();
    assertThat(snaprepo("import --append --dry-run other out").ok().err())
        .doesNotContain("--partial");
    snaprepo("import --append next out").ends(0, "--partial sdk-1.1");
  }

  @Test
  void aZipWithoutModesLeavesAProgramExecutable() throws IOException {
    write(
        "in/sdk-1.0.tar",
        tar(under("sdk", sdk())),
        "in/sdk-1.1.zip",
        dosZip(StandardCharsets.UTF_8, "bin/run"));
    imported("--partial", "*.zip");
    assertThat(sh("git -C out diff --raw master~ master")).matches(":100755 100755 .*\tbin/run");
  }

  @Test
  void theAdviceForDebiansPackagingKeepsUpstreamsFiles() throws IOException {
    write(
        "in/p_1.0.orig.tar", tar(under("p-1.0", sdk())),
        "in/p_1.0-1.debian.tar.xz", tar(files("debian/README", "1", "debian/old", "")),
        "in/p_1.0-2.debian.tar.xz", tar(files("debian/README", "2")));
    snaprepo("import in plain").ends(0, "--partial '*.debian.tar.*' with --cumulative");
    assertThat(
            imported(
                    "--partial",
                    "*.debian.tar.*",
                    "--cumulative",
                    "--tag",
                    "{version}",
                    "--date",
                    "2005-01-01")
                .err())
        .doesNotContain("warning");
    assertHolds("out", "1.0-2", sdk().file("debian/README", "2"));
    snaprepo("verify --strict out").ok();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "sdk-1.1/"})
  void aNewFolderIsKeptThoughItsFilesHaveCommonNames(String wrapper) throws IOException {
    write(
        "in/sdk-1.0.tar",
        tar(under("sdk", sdk())),
        "in/sdk-1.1-u.tar",
        tar(files(wrapper + "plugins/README", "p")));
    snaprepo("import --partial *-u.tar in guessed").ends(0, "it is a guess", "sdk-1.1-u.strip");
    assertHolds("guessed", "master", sdk().file("plugins/README", "p"));
    write("in/sdk-1.1-u.strip", wrapper.isEmpty() ? "0" : "1");
    assertThat(imported("--partial", "*-u.tar").err()).doesNotContain("guess");
    assertThat(refs("out")).isEqualTo(refs("guessed"));
  }

  @Test
  void aFolderThatIsLeftOutIsNoWrapper() throws IOException {
    write("in/p-1.0/guide", "top", "in/p-1.0/doc/guide", "old", "in/p-1.1-u/doc/guide", "new");
    imported("--partial", "*-u", "--exclude", "doc/");
    assertHolds("out", "master", "guide", "top");
  }

  @Test
  void aDropBesideAWrapperThatWasKeptGetsAWarning() throws IOException {
    write("in/p-1.0.tar", tar(files("p-1.0/a", "0")), "in/p-1.1-u.tar", tar(files("p-1.1/a", "1")));
    imported("--partial", "*-u.tar", "--strip", "0").ends(0, "it is a guess");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{name}", "v{version}"})
  void aDebianRevisionFollowsItsOwnUpstreamAtOnceAndInSteps(String tag) throws IOException {
    String command = "import --append --cumulative --partial *.debian.tar.* --tag " + tag;
    int day = 0;
    for (String name :
        List.of("1.2.orig.tar", "1.2-1.debian.tar.xz", "1.2-2.debian.tar.xz", "1.2.1.orig.tar")) {
      String path = name.contains("orig") ? "p/main" : "debian/" + name;
      byte[] packed = tar(List.of(Map.entry(path, name)), 1_009_843_200 + day++ * 86_400L);
      write("in/p_" + name, packed, day + "/p_" + name, packed);
      assertThat(snaprepo(command + " " + day + " steps").ok().err()).doesNotContain(".base");
    }
    assertThat(snaprepo(command + " in out").ok().err()).doesNotContain("warning");
    assertHolds(
        "out",
        "master~",
        "main",
        "1.2.orig.tar",
        "debian/1.2-2.debian.tar.xz",
        "1.2-2.debian.tar.xz");
    assertThat(refs("steps")).isEqualTo(refs("out"));
    write("in/p_1.3-1.debian.tar.xz", tar(files("debian/a", "")));
    snaprepo(command + " in out").ends(0, "named as a change of 1.3", "p_1.3-1.debian.base");
  }

  @ParameterizedTest
  @CsvSource({
    "p-1.1-update, p-1.2-update, {name}",
    "p-{version}-update, p-{version}-update, v{version}",
    "p-{version}-update, p-{version}-update, p-{version}"
  })
  void anEarlierDropIsNotTakenForTheLastFullSnapshot(String first, String second, String tag)
      throws IOException {
    write(
        "in/p-1.0/a", "0", "in/p-1.0/b", "0", "in/p-1.1-update/a", "1", "next/p-1.2-update/b", "2");
    imported("--cumulative", "--partial", first, "--tag", tag);
    assertThat(
            snaprepo("import --append --cumulative next out", "--partial", second, "--tag", tag)
                .ok()
                .err())
        .doesNotContain(".base");
    assertHolds("out", "master", "a", "0", "b", "2");
  }

  @Test
  void aReleaseThatHasDeletedAFileWasNoDropWhateverItsName() throws IOException {
    write(
        "in/p-1.0/d/a",
        "0",
        "in/p-1.1-u/d/z",
        "1",
        "in/p-1.1-u.kind",
        "full",
        "next/p-1.2-u/b",
        "2");
    imported("--cumulative", "--partial", "*-u");
    snaprepo("import --append --cumulative --partial *-u next out").ok();
    assertHolds("out", "master", "b", "2", "d/z", "1");
  }

  @Test
  void aTableOfABaseWithOverlaysLosesOnlyWhatNoReleaseHas() throws IOException {
    write(
        "in/base.tar",
        tar(under("sdk", sdk())),
        "in/one/README",
        "1",
        "in/one/bin/run",
        "1",
        "in/two/README",
        "2");
    String overlays = "base.tar,r1\none,r1\nbase.tar,r2\none,r2\ntwo,r2\n";
    write(
        "plan.csv",
        "source,name\nbase.tar,r0\n" + overlays,
        "short.csv",
        "source,name\n" + overlays);
    imported("--plan", "plan.csv");
    snaprepo("verify --strict out").ok();
    String lost = snaprepo("verify --strict --json --plan short.csv in out").ends(3).out();
    assertThat(lost)
        .contains("base.tar: README", "base.tar: bin/run")
        .doesNotContain("one: README");
  }
}
