package snaprepo.series;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.dosZip;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
