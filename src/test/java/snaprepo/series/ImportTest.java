package snaprepo.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.TIME;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Fixtures.gzip;
import static snaprepo.testing.Fixtures.join;
import static snaprepo.testing.Fixtures.noise;
import static snaprepo.testing.Fixtures.randomTree;
import static snaprepo.testing.Fixtures.tar;
import static snaprepo.testing.Fixtures.under;
import static snaprepo.testing.Fixtures.zip;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class ImportTest extends Workspace {
  @Test
  void makesACommitAndATagForEachSnapshotAndChecksOutTheLast() throws IOException {
    write(
        files()
            .file("in/v1.10/f", "ten")
            .file("in/v1.9/f", "nine")
            .file("in/v1.9/gone", "")
            .file("in/v1.10.date", "2020-01-01")
            .file("in/.hidden/f", ""));
    Run run = imported();
    assertThat(log("out", "%s %D", "master"))
        .containsExactly("v1.9 tag: v1.9", "v1.10 HEAD -> master, tag: v1.10");
    assertHolds("out", "v1.10", "f", "ten");
    assertThat(
            sh("cd out; git diff-index HEAD; git status --porcelain; ls; cat f; git count-objects"))
        .isEqualTo("f\nten0 objects, 0 kilobytes");
    assertThat(run.out()).matches("Imported 2 snapshots: 3 files, 7 bytes read, .* stored, .* s\n");
    assertThat(run.err().lines())
        .containsExactly(
            "Reading 2 snapshots, the newest first", "[2/2] v1.10: 1 file", "[1/2] v1.9: 2 files");
  }

  @Test
  void randomTreesGetTheIdsThatGitGivesThroughFolderTarAndZip() throws IOException {
    List<String> expected = new ArrayList<>();
    for (int seed = 0; seed < 25; seed++) {
      Map<String, Object> tree = randomTree(new Random(seed));
      write(under("in/" + seed + ".0", tree));
      write(
          files()
              .file("in/" + seed + ".1.tgz", gzip(tar(under("p", tree))))
              .file("in/" + seed + ".2.zip", zip(under("p", tree))));
      expected.addAll(Collections.nCopies(3, gitTree("in/" + seed + ".0", "-Af")));
    }
    imported("-j", "4");
    assertThat(log("out", "%T", "master")).isEqualTo(expected);
    assertThat(sh("git -C out status --porcelain")).isEmpty();
    snaprepo("import in single -j 1").ok();
    assertThat(refs("single")).isEqualTo(refs("out"));
  }

  @Test
  void sideSnapshotsAndMergesShapeTheGraph() throws IOException {
    write(
        files()
            .file("in/1/f", "1")
            .file("in/1.1/f", "fix")
            .file("in/1.1.branch", "1")
            .file("in/2/f", "2")
            .file("in/2.1/f", "side")
            .file("in/2.1.branch", "")
            .file("in/2.2/f", "older")
            .file("in/2.2.branch", "master~1")
            .file("in/3/f", "3")
            .file("in/3.merge", "1.1\n\n# why\n./2.1/\n1.1\n"));
    imported("-b", "master");
    assertThat(sh("cd out; git rev-parse 1.1^ 2^ 2.1^ 2.2^ 3^@ master"))
        .isEqualTo(sh("cd out; git rev-parse 1 1 2 1 2 1.1 2.1 3"));
    assertThat(sh("git -C out branch")).isEqualTo("* master");
  }

  @Test
  void includeWinsOverFilesAndFolders() throws IOException {
    write(
        files()
            .file("extra/LICENSE", "shared")
            .file("extra/doc/a", "a")
            .file("extra/x", "file")
            .file("extra/filled/f", "f")
            .file("in/1/LICENSE", "own")
            .file("in/1/doc", "a file")
            .file("in/1/x/y", "in a folder")
            .folder("in/1/filled/")
            .folder("in/2/"));
    sh("touch extra/LICENSE");
    imported("extra", "--exclude", "LICENSE");
    assertHolds(
        "out",
        "1",
        files()
            .file("LICENSE", "shared")
            .file("doc/a", "a")
            .file("x", "file")
            .file("filled/f", "f"));
    assertHolds(
        "out",
        "2",
        files()
            .file("LICENSE", "shared")
            .file("doc/a", "a")
            .file("x", "file")
            .file("filled/f", "f"));
    assertThat(log("out", "%at", "1")).containsExactly("" + TIME);
  }

  @Test
  void emptyFoldersGetAPlaceholderUnlessAFilterEmptiedThem() throws IOException {
    Map<String, Object> tree =
        files().folder("a/b/").file("objects/x.o", "").folder("build/sub/").file("f", "f");
    write(under("in/1", tree));
    write("in/2.tar", tar(under("p", tree)), "in/3/", "", "in/4/only.o", "");
    imported("--exclude", "*.o", "--exclude", "build/");
    assertHolds("out", "1", "a/b/.gitignore", "", "f", "f");
    assertHolds("out", "2", "a/b/.gitignore", "", "f", "f");
    assertHolds("out", "3", ".gitignore", "");
    assertHolds("out", "4");
    snaprepo("import in dropped --empty-dirs drop").ok();
    assertHolds("dropped", "2", "objects/x.o", "", "f", "f");
  }

  @Test
  void rulesChangeNothingUnlessAskedAndTheCheckoutIsStillClean() throws IOException {
    sh("git config --global core.autocrlf true");
    Map<String, Object> tree =
        files()
            .file(".gitignore", "*\n")
            .file(".gitattributes", "* text eol=lf ident\n")
            .file("dos", "a\r\n$Id: x $\r\n");
    write(under("in/1", tree));
    imported();
    assertHolds("out", "1", tree);
    assertThat(sh("git -C out status --porcelain; cmp out/dos in/1/dos")).isEmpty();
  }

  @Test
  void equalSizeAndTimeProveNothing() throws IOException {
    write(
        files()
            .file("in/1/f", "aaaa")
            .file("in/2/f", "bbbb")
            .file("in/3/f", "aaaa")
            .file("in/4/f", "aaaa"));
    imported();
    assertThat(lines("for t in 1 2 3 4; do git -C out show $t:f; echo; done"))
        .containsExactly("aaaa", "bbbb", "aaaa", "aaaa");
  }

  @Test
  void ordersByNameOrDateOnRequest() throws IOException {
    write(
        files()
            .file("in/10/f", "")
            .file("in/9/f", "")
            .file("in/8/f", "")
            .file("in/8.date", "2020-01-01"));
    sh("touch -d 2010-01-01 in/9/f");
    snaprepo("import in name --order name").ok();
    snaprepo("import in date --order date").ok();
    assertThat(log("name", "%s", "master")).containsExactly("10", "8", "9");
    assertThat(log("date", "%s", "master")).containsExactly("10", "9", "8");
  }

  @Test
  void templatesNameTagsAndMessages() throws IOException {
    write(
        files()
            .file("in/foo_1.2~rc1.orig.tar", tar(files("f", "")))
            .file("in/foo_1.2.orig/f", "")
            .file("in/foo_2:1 x/f", "")
            .file("in/foo_3/f", "")
            .file("in/foo_3.tag", "rel/three")
            .file("in/foo_3.tag-message", "Third"));
    imported(
            "--tag",
            "v{version}-{date}",
            "-m",
            "Release {name}",
            "--annotate",
            "--bare",
            "-b",
            "main")
        .ends(0, "v1.2~rc1");
    assertThat(
            lines(
                "git -C out for-each-ref --format='%(refname:short) %(objecttype) %(subject)"
                    + " %(taggerdate:unix)'"))
        .containsExactly(
            "main commit Release foo_3 ",
            "rel/three tag Third " + TIME,
            "v1.2-2001-09-09 tag Release foo_1.2.orig " + TIME,
            "v1.2_rc1-2001-09-09 tag Release foo_1.2~rc1.orig " + TIME,
            "v2%1-x-2001-09-09 tag Release foo_2:1 x " + TIME);
    snaprepo("import in other --tag {versoin}").ends(2, "{versoin}");
  }

  @Test
  void datesComeFromSidecarThenFlagThenEnvironmentThenFiles() throws IOException {
    write(
        files()
            .file("in/1/f", "")
            .file("in/1.author-date", "@5000 +0100")
            .file("in/2/f", "")
            .file("in/2.date", "@7000")
            .file("in/2.author-date", "@8000"));
    assertThat(dates()).containsExactly("5000 +0100|" + TIME + " +0000", "7000 +0000|7000 +0000");
    env.put("SOURCE_DATE_EPOCH", "100");
    assertThat(dates()).first().isEqualTo("5000 +0100|100 +0000");
    env.put("GIT_COMMITTER_DATE", "200 -0300");
    assertThat(dates()).first().isEqualTo("5000 +0100|200 -0300");
    assertThat(dates("--date", "@300")).first().isEqualTo("5000 +0100|300 +0000");
    assertThat(dates("--date", "newest")).first().isEqualTo("5000 +0100|" + TIME + " +0000");
    env.put("GIT_COMMITTER_DATE", "soon");
    snaprepo("import in bad").ends(1, "GIT_COMMITTER_DATE", "soon");
  }

  private List<String> dates(String... options) throws IOException {
    sh("rm -rf out");
    imported(options);
    return log("out", "%ad|%cd", "master");
  }

  @Test
  void placeholdersAndFutureTimesAreNoDates() throws IOException {
    long[] times = {499_162_500, TIME, 0, 1, 315_532_800, 318_211_200, 4_000_000_000L};
    for (int i = 0; i < times.length; i++) {
      write("in/" + i + ".tar", tar(List.of(Map.entry("f", "" + i)), times[i]));
    }
    assertThat(imported("-q").err())
        .startsWith("warning: 0 and 5 others")
        .contains("0.date")
        .hasLineCount(1);
    assertThat(log("out", "%at", "master")).first().isEqualTo("499162500");
    assertThat(log("out", "%at", "0..master")).hasSize(6).containsOnly("" + TIME);
  }

  @Test
  void wrapperFoldersAreStrippedAndADoubtfulOneIsNamed() throws IOException {
    write(
        files()
            .file("in/1.tar", tar(files("src/f", "1")))
            .file("in/2.tar", tar(files("src/f", "2", "README", "")))
            .file("in/3.tar", tar(files("a/b/f", "3", "a/lost", "")))
            .file("in/3.strip", "2"));
    imported().ends(0, "stripped src/", "2 keeps a folder", "1.strip", "left out lost");
    assertHolds("out", "1", "f", "1");
    assertHolds("out", "2", "src/f", "2", "README", "");
    assertHolds("out", "3", "f", "3");
  }

  @Test
  void aWrapperThatWasNoneDoesNotMisleadTheFilter() throws IOException {
    write(
        "in/1.tar",
        tar(
            files()
                .file("a/secret", "kept")
                .file("a/a/x", "kept too")
                .file("a/x", "dropped")
                .file("secret", "dropped too")));
    imported("--exclude", "secret", "--exclude", "a/x", "--exclude", "typo")
        .ends(0, "'typo' matches nothing");
    assertHolds("out", "1", "a/secret", "kept", "a/a/x", "kept too");
  }

  @Test
  void aBadPlanLeavesNothing() throws IOException {
    write("in/1/f", "", "in/2/f", "", "in/2.branch", "nope");
    assertRefused("2.branch", "nope");
    write("in/1/f", "", "in/2/f", "", "in/1.merge", "\n2");
    assertRefused("1.merge:2", "does not come before");
    write("in/a~1/f", "", "in/a_1/f", "");
    assertRefused("a~1", "a_1", "collide");
    write("in/1/f", "", "in/2/f", "", "in/2.tag", "1/x");
    assertRefused("collide");
    write("in/1/f", "", "in/1.zip", zip(files("f", "")));
    assertRefused("1.zip", "both the snapshot 1");
    write("in/README", "");
    assertRefused("no snapshot");
    assertRefused("cannot read", "no such file");
  }

  @Test
  void outputMustBeNewAndOutsideWhatIsRead() throws IOException {
    write("in/1/f", "", "out/mine", "mine");
    snaprepo("import in out").ends(1, "exists already");
    snaprepo("import in out --append").ends(1, "not a git repository");
    snaprepo("import in in/1/repo").ends(1, "lies inside");
    assertThat(sh("ls -A out in/1")).isEqualTo("in/1:\nf\n\nout:\nmine");
    snaprepo("import in deep/er/repo").ok();
    assertSound("deep/er/repo");
  }

  @Test
  void otherFilesAreNamedButChecksumsAreNot() throws IOException {
    write(
        files()
            .file("in/1/f", "")
            .file("in/notes.pdf", "BZh is how this starts")
            .file("in/9.txt", "")
            .file("in/1.date.txt", "")
            .file("in/1.diff.gz", gzip(new byte[] {1}))
            .file("in/SHA256SUMS", "")
            .file("in/1.tar.gz.asc", "")
            .file("in/sha512sums.txt", ""));
    assertThat(imported("-q").err())
        .hasLineCount(4)
        .contains("notes.pdf", "9.txt", "rename it to 1.date", "1.diff.gz");
  }

  @Test
  void dryRunPrintsThePlanAndGivesTheIdsOfTheRealRun() throws IOException {
    write("in/1.tar", tar(files("p/f", "1")), "in/2/f", "2", "in/2.date", "2002-02-02");
    assertThat(snaprepo("import in out --dry-run").ok().out().lines())
        .containsExactly(
            "#  TAG  PARENT  DATE        FROM         AUTHOR  STRIPPED",
            "1  1    -       2001-09-09  newest file  Test    p/",
            "2  2    1       2002-02-02  sidecar      Test    -");
    Run planned = snaprepo("import in out --dry-run --json").ok();
    assertThat(sh("ls -A")).isEqualTo("in");
    Run real = imported("--json");
    assertThat(real.out()).isEqualTo(planned.out().replace("planned", "created"));
    assertThat(real.json("commit")).isEqualTo(log("out", "%H", "master"));
    assertThat(real.json("parents")).isEqualTo(log("out", "%H", "1"));
    assertThat(real.json("files")).containsExactly("1", "1");
  }

  @Test
  void versionsAndMovedFilesAreStoredAsDeltasOfBoundedDepth() throws IOException {
    byte[] shared = noise(new Random(1), 100_000);
    for (int n = 0; n < 120; n++) {
      write(
          "in/" + n + "/folder" + n / 40 + "/data", join(shared, ("version " + n).getBytes(UTF_8)));
    }
    imported("--bare");
    assertThat(Long.parseLong(sh("cat out/objects/pack/*.pack | wc -c").strip()))
        .isLessThan(700_000);
    assertThat(sh("git verify-pack -s out/objects/pack/*.idx"))
        .contains("chain length = 50")
        .doesNotContain("chain length = 51");
  }
}
