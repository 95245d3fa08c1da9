package snaprepo.job;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;
import static snaprepo.testing.Releases.release;
import static snaprepo.testing.Releases.releases;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class StrictVerifyTest extends Workspace {
  private List<String> losses(String options) {
    Run run = snaprepo(("verify --strict -q in out " + options).strip());
    List<String> listed =
        run.out()
            .lines()
            .map(
                line ->
                    line.replace("not in the repository: " + dir + "/in/", "")
                        .replaceFirst(" \\(.*", ""))
            .toList();
    run.ends(listed.isEmpty() ? 0 : 3);
    return listed;
  }

  @Test
  void whatDescribesTheSnapshotsIsNoLoss() throws IOException {
    write(
        files()
            .file("in/1.tgz", release("1", 0))
            .file("in/1.zip", zip(files().file("w/f", "1").folder("w/empty")))
            .link("in/latest", "1.tgz")
            .file("in/1.txt", "One")
            .file("in/1.tag-message", "Tag")
            .file("in/1.date", "2001")
            .file("in/1.tgz.asc", "signature")
            .file("in/.DS_Store", "")
            .file("in/author", "Test <t@example.org>"));
    imported();
    assertThat(losses("")).isEmpty();
    assertThat(snaprepo("verify in out").ok().out())
        .contains("1 thing in INPUT is not in the repository");
  }

  @Test
  void whatLiesBesideTheSnapshotsIsListed() throws IOException {
    write(
        files()
            .file("in/1/f", "1")
            .file("in/2/f", "2")
            .file("in/.old/f", "")
            .file("in/README", "")
            .file("in/checksums.py", "import hashlib")
            .file("in/mkrepo.order", "1"));
    imported();
    write("in/1.txt", "Written later");
    assertThat(losses("")).containsExactly(".old", "2", "README", "checksums.py", "1.txt");
    assertThat(snaprepo("verify in out").ok().out())
        .endsWith("; 5 things in INPUT are not in the repository (see --strict)\n");
    assertThat(snaprepo("verify --json in out").ok().json("reason"))
        .contains("mkrepo.order does not list it");
  }

  @Test
  void whatASnapshotLosesIsListed() throws IOException {
    write(
        under(
            "in/1",
            files()
                .file(".git/HEAD", "")
                .file("a.o", "")
                .file("log", "")
                .file(".gitignore", "log")
                .file("LICENSE", "own")
                .file("NOTICE", "same")));
    write("extra/LICENSE", "shared", "extra/NOTICE", "same", "extra/.git/x", "");
    imported("extra", "--exclude", "*.o", "--gitignore");
    assertThat(losses("extra --exclude *.o --gitignore"))
        .containsExactlyInAnyOrder("1: .git", "1: a.o", "1: log", "1: LICENSE");
  }

  @Test
  void formatsThatWerePassedOverAreCompared() throws IOException {
    write(
        files()
            .file("in/1.tar", tar(files("w/f", "1", "w/only-tar", "")))
            .file("in/1.zip", zip(files("w/f", "1\r", "w/setup.exe", "")))
            .file("in/1.tgz", "<html>"));
    imported();
    assertThat(losses("")).containsExactlyInAnyOrder("1.tgz", "1.zip: f", "1.zip: setup.exe");
  }

  @Test
  void whatNoPatternTakesIsListed() throws IOException {
    write(releases("in", "1/src@0 1/bin@0 other/x@0"));
    imported("--match", "*/src.tgz");
    assertThat(losses("--match */src.tgz")).containsExactly("1/bin.tgz", "other");
  }
}
