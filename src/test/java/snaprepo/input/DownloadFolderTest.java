package snaprepo.input;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;
import static snaprepo.testing.Releases.release;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class DownloadFolderTest extends Workspace {
  private List<String> tags() throws IOException {
    return lines("git -C out tag");
  }

  @Test
  void oneReleaseInSeveralFormatsIsOneSnapshot() throws IOException {
    write(
        files()
            .file("in/p-1.zip", zip(files("w/f", "zip")))
            .file("in/p-1.tgz", release("gzip", 0))
            .file("in/p-1.tar", tar(files("w/f", "tar")))
            .file("in/p-1.gem", tar(files("data", "")))
            .file("in/p-1.zip.txt", "One"));
    imported().ends(0, "p-1.zip: p-1.tar is taken", "p-1.tgz: p-1.tar is taken");
    assertHolds("out", "p-1", "f", "tar");
    assertThat(message("out", "p-1")).isEqualTo("One\n");
    snaprepo("import in matched --match *.zip").ok();
    assertHolds("matched", "p-1", "f", "zip");
    write("in/mkrepo.order", "p-1.tgz");
    snaprepo("import in listed").ok();
    assertHolds("listed", "p-1", "f", "gzip");
  }

  @Test
  void linksAndDocumentsAreLeftOutUnlessNamed() throws IOException {
    write(
        files()
            .file("store/x", release("1", 0))
            .link("in/p-1.tgz", "../store/x")
            .link("in/latest.tgz", "./p-1.tgz")
            .file("in/p-2/f", "2")
            .link("in/current", "p-2/")
            .file("in/notes.odt", zip(files("content.xml", ""))));
    imported()
        .ends(
            0,
            "latest.tgz: it is a link to p-1.tgz",
            "current: it is a link to p-2",
            "notes.odt: it is a document");
    assertThat(tags()).containsExactly("p-1", "p-2");
    write("in/mkrepo.order", "notes latest");
    assertThat(snaprepo("import -n --json in other").ok().json("name"))
        .containsExactly("notes", "latest");
  }

  @Test
  void documentsAreSnapshotsIfThereIsNothingElse() throws IOException {
    write(
        "in/thesis-1.docx",
        zip(files("a", "1", "b", "")),
        "in/thesis-2.docx",
        zip(files("a", "2", "b", "")));
    imported("-q").ends(0, "unpacked the document thesis-1.docx", "--copies");
    assertThat(tags()).containsExactly("thesis-1", "thesis-2");
  }

  @Test
  void debianComponentsJoinTheirRelease() throws IOException {
    write(
        files()
            .file("in/p_1.0.orig.tar.gz", release("main", 0))
            .file("in/p_1.0.orig-docs.tar.gz", tar(files("d/f", "docs", "d/big.pdf", "")))
            .file("in/p_1.0-1.debian.tar.xz", tar(files("debian/rules", ""))));
    imported("--tag", "{version}", "--exclude", "docs/*.pdf").ends(0, "Debian's packaging");
    assertThat(tags()).containsExactly("1.0");
    assertHolds("out", "1.0", "f", "main", "docs/f", "docs");
    for (String pattern : List.of("p_{version}", "p_{version}.orig.tar.*")) {
      sh("rm -rf out");
      imported("--tag", "{version}", "--exclude", "docs/*.pdf", "--match", pattern);
      assertThat(tags()).containsExactly("1.0");
      assertHolds("out", "1.0", "f", "main", "docs/f", "docs");
    }
  }

  @Test
  void aRepositoryThatHasComponentsAsReleasesGoesOn() throws IOException {
    write(
        files()
            .file("in/p_1.0.orig.tar.gz", release("main", 0))
            .file("in/p_1.0.orig-docs.tar.gz", release("docs", 0))
            .file("in/mkrepo.order", "p_1.0.orig p_1.0.orig-docs"));
    imported();
    sh("rm in/mkrepo.order");
    write(releases("in", "p_1.1.orig@9"));
    imported("--append").ends(0, "the tag p_1.0.orig was made without it");
    assertThat(log("out", "%s", "master"))
        .containsExactly("p_1.0.orig", "p_1.0.orig-docs", "p_1.1.orig");
    snaprepo("verify in out").ok();
  }

  @Test
  void aMavenFolderNeedsAPattern() throws IOException {
    for (String version : List.of("1.9", "1.10")) {
      write(
          under(
              "in/" + version,
              files()
                  .file("lib-" + version + ".jar", zip(files("A.class", version)))
                  .file("lib-" + version + "-sources.jar", zip(files("A.java", version)))
                  .file("lib-" + version + ".pom", "")
                  .file("lib-" + version + "-sources.txt", "Sources of " + version)));
    }
    sh("cd in/1.9; sha1sum < lib-1.9-sources.jar > lib-1.9-sources.jar.sha1");
    write("in/1.10/lib-1.10-sources.date", "2020-01-01");
    assertThat(
            imported("-q", "--match", "*/lib-{version}-sources.jar", "--tag", "v{version}").err())
        .isEmpty();
    assertThat(log("out", "%s %D", "v1.10^")).containsExactly("Sources of 1.9 tag: v1.9");
    assertHolds("out", "v1.10", "A.java", "1.10");
    assertThat(snaprepo("import -n --json in x --match **/lib-{version}.jar").ok().json("name"))
        .containsExactly("lib-1.9", "lib-1.10");
    sh("rm in/*/*.txt");
    snaprepo("import -n in x")
        .ends(0, "little but archives", "--match '*/lib-{version}-sources.jar'");
  }

  @Test
  void aSuggestedPatternTakesEveryRelease() throws IOException {
    write(releases("in", "3.13/7p313@0 4.20/7p420@9 10.1/7p101@18"));
    String advice =
        snaprepo("import -n in out").ok().err().replaceFirst("(?s).*--match '([^']*)'.*", "$1");
    Run run = imported("--json", "--match", advice);
    assertThat(run.json("name")).containsExactly("7p313", "7p420", "7p101");
    assertThat(run.json("warnings")).isEmpty();
    write("in/11.0/f", "no archive");
    assertThat(snaprepo("import -n in other").ends(0, "little but archives").err())
        .doesNotContain("--match");
  }

  @Test
  void aDateInAFolderCountsIfTheNameHasNone() throws IOException {
    write(releases("in", "2023-05-10/XU2B@0 2023-09-01/XS4C@0 2023-09-02/X-2020-01-02@0"));
    imported("--match", "*/*.tgz", "--date", "name", "--order", "date");
    assertThat(log("out", "%as", "master"))
        .containsExactly("2020-01-02", "2023-05-10", "2023-09-01");
  }

  @Test
  void anUndatedNpmPackageIsPointedToTheRegistrysDates() throws IOException {
    write(releases("in", "p-1.0@0"));
    write("in/p-1.1.tgz", Fixtures.gzip(tar(List.of(Map.entry("package/f", "")), 499_162_500)));
    imported().ends(0, "p-1.1 has no real file times", "npm view");
  }

  @Test
  void patternsFindVersionsInFoldersAndAcrossARenaming() throws IOException {
    write(releases("in", "phoenix-0.5@0 firefox-1.0@9 firefox-gtk2-1.0@9 0.7/src@5"));
    Run run =
        snaprepo(
                "import -n --json in out --tag {version} --match phoenix-{version} --match"
                    + " firefox-{version}.* --match {version}/src.tgz --match none")
            .ends(0, "'none' matches nothing");
    assertThat(run.json("name")).containsExactly("phoenix-0.5", "0.7-src", "firefox-1.0");
    assertThat(run.json("tag")).containsExactly("0.5", "0.7", "1.0");
    snaprepo("import in out --match none").ends(1, "no snapshot that matches");
    snaprepo("import in out --match {name}.tgz").ends(2, "--match");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "md5sum p-1.tgz > p-1.tgz.md5",
        "sha1sum < p-1.tgz | cut -c-40 > p-1.tgz.sha1",
        "sha256sum -b ./*.tgz > SHA256SUMS",
        "sha512sum --tag *.tgz > CHECKSUMS.txt",
        "sha256sum *.tgz | sed 's,  ,  dist/,' > SHASUMS256.txt",
        "sha256sum $PWD/p-1.tgz | tr a-f A-F | sed 's/$/\\r/' > p-1.tgz.sha256",
        "sha256sum < p-1.tgz | cut -c-64 > p-1.sha256",
        "(echo p-1.tgz:; sha512sum p-1.tgz | cut -c-128 | fold -w8) > p-1.tgz.sha512"
      })
  void checksumsAreChecked(String script) throws IOException {
    write(releases("in", "p-1@0 p-2@9"));
    sh("cd in; " + script);
    assertThat(snaprepo("import -nq in out").ok().err()).isEmpty();
    write("in/p-1.tgz", release("changed", 0));
    assertThat(imported("-q").err().lines())
        .singleElement()
        .asString()
        .contains("p-1.tgz does not have the checksum");
    snaprepo("verify in out").ok();
    assertThat(snaprepo("verify --strict in out").ends(3).out()).contains("wrong checksum: ");
  }

  @Test
  void aDryRunNamesEveryDamagedArchive() throws IOException {
    write(
        "in/1.tgz",
        "<html>",
        "in/2.tgz",
        release("2", 0),
        "in/3.tgz",
        Arrays.copyOf(release("3", 0), 40));
    snaprepo("import -n in out").ends(1, "2 snapshots", "1.tgz", "3.tgz");
    snaprepo("import -n --branches in out").ends(1, "1.tgz", "3.tgz");
  }

  @Test
  void whatIsLeftOutMeetsNoLimit() throws IOException {
    String deep = "a/" + "d/".repeat(600) + "f";
    write(
        "in/1.tar",
        tar(
            files()
                .file("a/big", "x".repeat(5000))
                .file(deep, "")
                .file("b/f", "1")
                .file(".gitignore", "a/")));
    imported("--exclude", "a/", "--max-file-size", "1K");
    assertHolds("out", "1", "b/f", "1", ".gitignore", "a/");
    snaprepo("import in ignored --gitignore --max-file-size 1K").ok();
    assertHolds("ignored", "1", "b/f", "1", ".gitignore", "a/");
    snaprepo("import in x --exclude a/d/ --max-file-size 1K").ends(1, "a/big", "--max-file-size");
    snaprepo("import in x --exclude a/big").ends(1, "512 levels");
  }

  @Test
  void datesComeFromNamesAndNotFromLitter() throws IOException {
    write(
        files()
            .file("in/b_1999_01_02/f", "1")
            .file("in/now/f", "2")
            .file("in/now/Thumbs.db", "")
            .file("in/now.author", "two@example.org (Test Two)")
            .file("in/author", "Test One one@example.org"));
    sh("touch in/now/Thumbs.db");
    imported("--date", "name").ends(0, "now has no date in the name");
    assertThat(log("out", "%as %an <%ae>", "master"))
        .containsExactly(
            "1999-01-02 Test One <one@example.org>", "2001-09-09 Test Two <two@example.org>");
  }

  @Test
  void tagsWithAVersionThatWasCutShortAreRecognised() throws IOException {
    write(releases("in", "tool1_2_3@0 tool1_3_0@9"));
    imported("--tag", "v{version}");
    sh(
        "cd out; git tag v2_3 v1_2_3; git tag v3_0 v1_3_0; git tag -d v1_2_3 v1_3_0; rm"
            + " ../in/tool1_3_0.tgz");
    write(releases("in", "tool2_3_0@20"));
    imported("--append", "--tag", "v{version}");
    assertThat(log("out", "%s", "master")).containsExactly("tool1_2_3", "tool1_3_0", "tool2_3_0");
    assertThat(snaprepo("verify --json --tag v{version} in out").ok().json("tag"))
        .containsExactly("v2_3", "v2_3_0");
  }

  @Test
  void aWrappedTarThatWasOnceTakenAsAFileIsNotImportedTwice() throws IOException {
    write(
        "old/p-1.tar/p-1.tar",
        tar(files("w/f", "1")),
        "in/p-1.tar.zip",
        zip(files("p-1.tar", tar(files("w/f", "1")))));
    assertThat(snaprepo("import -n --json in out").ok().json("name")).containsExactly("p-1");
    snaprepo("import old out").ok();
    snaprepo("import --append in out")
        .ends(1, "the tag p-1.tar exists with other content", "in f, p-1.tar;");
  }

  @Test
  void archivesInPlaceOfTheirFolderGetAHint() throws IOException {
    write(releases(".", "a@0 b@0 c@0"));
    snaprepo("import a.tgz b.tgz out").ends(1, "give the folder that holds them");
    snaprepo("import a.tgz b.tgz c.tgz out").ends(2, "give the folder that holds them");
    snaprepo("import missing a.tgz").ends(1, "missing");
  }
}
