package snaprepo.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;
import static snaprepo.testing.Releases.releases;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.cli.Main;
import snaprepo.core.Environment;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class AppendTest extends Workspace {
  @Test
  void appendingInStepsGivesTheIdsOfImportingAtOnce() throws IOException {
    List<Map<String, Object>> steps =
        List.of(
            Fixtures.files("in/1/f", "1"),
            Fixtures.files("in/2/g", "2", "in/3/", ""),
            files()
                .file("in/1.1/f", "fix")
                .file("in/1.1.branch", "1")
                .file("in/2.1/f", "side")
                .file("in/2.1.branch", ""),
            Fixtures.files("in/4/h", "4", "in/4.merge", "1.1", "in/4.tag-message", "Four"));
    for (Map<String, Object> step : steps) {
      write(step);
      imported("--append");
    }
    snaprepo("import in whole").ok();
    assertThat(refs("out")).isEqualTo(refs("whole"));
    assertThat(sh("cd out; git status --porcelain; ls")).isEqualTo("h");
  }

  @Test
  void aRerunChangesNothing() throws IOException {
    write("in/1/f", "1", "in/2/f", "2");
    imported("--append", "--bare");
    String before = sh("cd out; find . -type f | sort | xargs cksum");
    assertThat(imported("--append", "--json").json("status")).containsExactly("exists", "exists");
    assertThat(sh("cd out; find . -type f | sort | xargs cksum")).isEqualTo(before);
  }

  @Test
  void aChangedSnapshotStopsEverything() throws IOException {
    write("in/1/f", "1");
    imported();
    String before = refs("out");
    write("in/1/f", "changed", "in/2/f", "2");
    snaprepo("import in out --append")
        .ends(1, "the tag 1 exists with other content", ", in f; to keep");
    assertThat(refs("out")).isEqualTo(before);
    assertSound("out");
  }

  @Test
  void aLateOlderReleaseIsRefusedEvenIfTheNewerOneHasLeftTheFolder() throws IOException {
    write("in/v1.0/f", "1", "in/v2.0/f", "2");
    imported();
    write("in/v1.1/f", "fix");
    snaprepo("import in out --append").ends(1, "v1.1.branch", "mkrepo.order");
    sh("rm -r in/v1.0 in/v2.0");
    snaprepo("import in out --append").ends(1, "sorts before v2.0");
    write("in/v1.1.branch", "v2.0^");
    imported("--append");
    assertThat(log("out", "%s", "v1.1")).containsExactly("v1.0", "v1.1");
  }

  @Test
  void newSnapshotsFollowTheUsersOwnCommitsOnTheNamedBranch() throws IOException {
    write("in/1/f", "1");
    imported("-b", "main");
    sh("git -C out commit -q --allow-empty -m mine");
    write("in/2/f", "2");
    // With two branches that hold the series and HEAD on neither, the user must choose.
    sh("cd out; git branch other; git checkout -q --detach");
    snaprepo("import in out --append").ends(1, "no branch master", "-b");
    sh("git -C out checkout -q main");
    imported("--append");
    assertThat(log("out", "%s", "main")).containsExactly("1", "mine", "2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p-1.0 p-1.1", "first second"})
  void aSeriesStaysOnItsBranchWhenThereIsNoMaster(String names) throws IOException {
    sh("git init -q --bare -b main out");
    for (String name : names.split(" ")) {
      write(name + "/" + name + "/f", name);
      assertThat(snaprepo("import --append " + name + " out").ok().out()).contains("branch main");
    }
    assertThat(sh("git -C out branch; git -C out log --reverse --format=%s | xargs"))
        .isEqualTo("* main\n" + names);
  }

  @Test
  void aNewRepositorySaysWhenGitsDefaultBranchIsAnother() throws IOException {
    write("in/1/f", "1");
    sh("git config --global init.defaultBranch main");
    imported().ends(0, "-b main");
    assertThat(snaprepo("import -b main in again").ok().err()).doesNotContain("init.defaultBranch");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2.author     | Other <other@example.org> |                         | another author
          author       | Other <other@example.org> |                         | another author
          2.date       | 1999                      |                         | another date
          2.txt        | Corrected                 |                         | another message
          mkrepo.order | 2 1                       |                         | has 1 before 2
          1.txt        | ''                        | --author=O<o@example.org> | another author
          1.txt        | ''                        | -mv{name}               | another message
          """)
  void aCorrectionIsNotPassedOverInSilence(String file, String text, String option, String warning)
      throws IOException {
    write("in/1/f", "1", "in/2/f", "2");
    imported();
    String before = refs("out");
    write("in/" + file, text);
    String[] options = Stream.ofNullable(option).toArray(String[]::new);
    snaprepo("import --append in out", options).ends(0, "warning", warning, "new OUTPUT");
    assertThat(refs("out")).isEqualTo(before);
    snaprepo("import in redone", options).ok();
    assertThat(snaprepo("import --json --append in redone", options).ok().json("warnings"))
        .isEmpty();
  }

  @Test
  void aBranchThatIsNotMadeIsNotNamed() throws IOException {
    write("in/1/f", "1");
    imported();
    assertThat(imported("--append", "-b", "other").ends(0, "other is not made").out())
        .doesNotContain("branch");
  }

  @Test
  void aMessageWithADateShowsThatAReleaseIsThereWithoutItsTag() throws IOException {
    write(releases("in", "1.0@0 1.1@9"));
    imported("-m", "{version} of {date}");
    sh("git clone -q --no-tags out clone");
    snaprepo("import --append in clone -m", "{version} of {date}")
        .ends(1, "on master already", "git fetch --tags");
  }

  @Test
  void theRepositoryMayLieInTheInputFolder() throws IOException {
    write("in/1/f", "1");
    snaprepo("import in in/repo --append").ok();
    assertThat(snaprepo("import in in/repo --append --json").ok().json("name"))
        .containsExactly("1");
  }

  @Test
  void anEmptyFolderIsFilledInPlace() throws IOException {
    write("in/1/f", "1", "out/", "", "bare/", "", "bad/1.zip", "no zip");
    String inodes = sh("stat -c %i out bare");
    snaprepo("import bad out").ends(1);
    assertThat(sh("ls -A out")).isEmpty();
    snaprepoIn(dir.resolve("out"), new byte[0], "import --append ../in .").ok();
    snaprepo("import --bare in bare").ok();
    assertThat(sh("stat -c %i out bare")).isEqualTo(inodes);
    assertThat(lines("ls -A out; git -C out status -s")).containsExactly(".git", "f");
    assertSound("out");
    assertSound("bare");
  }

  @Test
  void fillingAFolderIsFinishedAfterAKill() throws IOException {
    write("in/1/f", "1", "in/1/g", "2");
    snaprepo("import in whole").ok();
    String scratch = "mkdir -p out/.snaprepo-0123456789abcdef; ";
    String halfMoved =
        scratch + "cp -a whole out/.snaprepo-finished; mv out/.snaprepo-finished/f out";
    for (String killed : List.of(halfMoved, scratch + "cp -a whole/. out")) {
      for (String option : List.of("-q", "--append")) {
        sh("rm -rf out; " + killed);
        assertThat(imported(option, "--json").json("status")).containsExactly("exists");
        assertThat(lines("ls -A out; git -C out status -s")).containsExactly(".git", "f", "g");
      }
    }
    snaprepo("import in out").ends(1, "exists already");
    write("in/2/f", "2");
    sh("rm -rf out; " + halfMoved);
    snaprepo("import in out").ends(1, "exists already");
    assertThat(lines("ls -A out; git -C out tag")).containsExactly(".git", "f", "g", "1");
  }

  @Test
  void theLoserOfTwoEqualAppendsFindsNothingToDo() throws IOException {
    write("in/1/f", "1");
    imported("--bare");
    write("in/2/f", "2");
    sh("cp -r out winner");
    snaprepo("import --append in winner").ok();
    // The other run lands when this one reports on its reading: after it has looked for the tag,
    // and before it looks at the branch.
    ByteArrayOutputStream err =
        new ByteArrayOutputStream() {
          @Override
          public void flush() throws IOException {
            sh("git -C winner push -q --atomic ../out master 2");
          }
        };
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Environment here = new Environment(env, dir, () -> zone, 0);
    int code =
        Main.run(
            List.of("import", "--append", "in", "out"),
            InputStream.nullInputStream(),
            out,
            err,
            here);
    assertThat(new Run(code, out.toString(UTF_8), err.toString(UTF_8)).ok().out())
        .startsWith("Imported 0 snapshots");
  }

  @Test
  void aFreshRepositoryKeepsItsBranch() throws IOException {
    write("in/1/f", "1");
    sh("git init -qb trunk out");
    assertThat(imported("--append").out()).contains("branch trunk");
    assertThat(sh("git -C out branch; cat out/f")).isEqualTo("* trunk\n1");
  }

  @Test
  void aCloneWithoutTheLocalBranchStartsFromTheRemotes() throws IOException {
    write("in/1/f", "1");
    imported("-b", "releases");
    sh("git -C out checkout -qb main; git clone -q out clone");
    write("in/2/f", "2");
    snaprepo("import in clone --append -b releases").ends(0, "starts from origin/releases");
    assertThat(log("clone", "%s", "releases")).containsExactly("1", "2");
    assertThat(sh("git -C clone rev-parse --abbrev-ref releases@{upstream}"))
        .isEqualTo("origin/releases");
  }

  @Test
  void aCloneThatIsBehindOrLacksTheTagsIsRefused() throws IOException {
    write("in/1/f", "1");
    imported();
    sh("git clone -q out behind");
    write("in/2/f", "2");
    imported("--append");
    sh("git -C behind fetch -q; git clone -q --no-tags out untagged");
    write("in/3/f", "3");
    snaprepo("import in behind --append").ends(1, "has the release 2", "git pull");
    snaprepo("import in behind --append --match 3").ends(1, "has the release 2");
    snaprepo("import in untagged --append").ends(1, "2 is on master already", "git fetch --tags");
    sh("git -C behind pull -q; git -C untagged fetch -q --tags");
    snaprepo("import in behind --append").ok();
    snaprepo("import in untagged --append").ok();
    assertThat(log("behind", "%H", "master")).hasSize(3).isEqualTo(log("untagged", "%H", "master"));
  }

  @Test
  void aBranchWhoseCommitIsMissingIsRefused() throws IOException {
    write("in/1/f", "1");
    sh("git init -q --bare out; echo " + "1".repeat(40) + " > out/refs/heads/master");
    snaprepo("import in out --append").ends(1, "the branch master does not name a commit");
  }

  @Test
  void aShallowCloneNeedsItsTags() throws IOException {
    write("in/1.0/f", "1", "in/2.0/f", "2");
    imported();
    sh(
        "git clone -q --depth 1 file://$PWD/out some; git clone -q --depth 1 --no-tags"
            + " file://$PWD/out none");
    write("in/3.0/f", "3", "in/3.0.date", "2020-01-01");
    snaprepo("import in some --append").ends(1, "shallow clone without the tag 1.0", "--unshallow");
    snaprepo("import in none --append").ends(1, "shallow clone without the tag 1.0");
    snaprepo("import in none --append --match 2.0").ends(1, "shallow clone without the tag 2.0");
    assertThat(snaprepo("import in some -q --append --match 3.0").ok().err()).isEmpty();
    snaprepo("import in none --append --match 3.0").ends(0, "3.0 is taken to be new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"blob:none", "tree:0"})
  void aPartialCloneFetchesWhatItLacks(String filter) throws IOException {
    write("in/1/d/f", "1", "in/2/d/f", "2");
    imported();
    sh(
        "git -C out config uploadpack.allowFilter true; git clone -q --bare --filter="
            + filter
            + " file://$PWD/out part");
    write("in/3/d/f", "1");
    snaprepo("import in part --append --gitignore").ok();
    snaprepo("verify in part").ok();
    assertHolds("part", "3", "d/f", "1");
  }

  @Test
  void simultaneousRunsAllSucceed() throws IOException {
    write("in/1/f", "1", "in/2/f", "2");
    List<CompletableFuture<Run>> runs =
        IntStream.range(0, 4)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> snaprepo("import in out --append"), task -> new Thread(task).start()))
            .toList();
    runs.forEach(run -> run.join().ok());
    assertThat(log("out", "%s", "master")).containsExactly("1", "2");
    assertThat(lines("ls -A")).containsExactly("in", "out");
  }
}
