package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Fixtures;
import snaprepo.testing.Workspace;

/** No ref comes to point at a commit that lacks an object, whatever an earlier run has left. */
class WholeCommitsTest extends Workspace {
  private static final String COMMIT =
      "commit -j 4 -r r -b master --tag t --annotate --date 2020 in/p-3";
  private static final String APPEND = "import -j 4 --append --annotate in r";

  /** Makes the repository base with one release, and puts two more into the input folder. */
  @BeforeEach
  void createBase() throws IOException {
    write("in/p-1/a", "1", "in/p-1/d/same", "same");
    snaprepo("import --bare in base").ok();
    for (int release = 2; release <= 3; release++) {
      String text = "release " + release;
      // A large file is still being deflated on one thread when another has finished its tree.
      byte[] large = Fixtures.noise(new Random(release), 200_000);
      write(
          Fixtures.under(
              "in/p-" + release, files("a", text, "d/same", "same", "d/e/large", large)));
      write("in/p-" + release + ".date", "202" + release);
    }
  }

  /** Runs the command in a copy of the base, keeps that as whole, and lists the new objects. */
  private List<String> newObjects(String command) throws IOException {
    sh("cp -r base r");
    snaprepo(command).ok();
    return lines("mv r whole; cd whole/objects; ls ??/* | sort");
  }

  private void assertFinishes(String command) throws IOException {
    assertThat(snaprepo(command).ok().err()).doesNotContain("warning");
    assertSound("r");
    assertThat(refs("r")).isEqualTo(refs("whole"));
  }

  @ParameterizedTest
  @ValueSource(strings = {COMMIT, APPEND})
  void aRunThatIsCutAtAnyObjectIsFinishedByTheNext(String command) throws IOException {
    Set<String> states = new HashSet<>();
    List<String> folders =
        newObjects(command).stream().map(file -> file.substring(0, 2)).distinct().toList();
    for (String folder : folders) {
      // A file in place of its folder stops the run just when this object is to be moved in.
      sh("rm -rf r; cp -r base r; touch r/objects/" + folder);
      snaprepo(command).ends(1, "cannot write");
      assertThat(refs("r")).isEqualTo(refs("base"));
      states.add(
          sh(
              """
              cd r; rm objects/%s
              find objects/ -path 'objects/??/*' | sed 's,objects/,,; s,/,,' | sort > ../left
              git rev-list --objects --stdin < ../left > /dev/null
              cat ../left
              """
                  .formatted(folder)));
      assertFinishes(command);
    }
    assertThat(states).hasSameSizeAs(folders).hasSizeGreaterThan(5);
    sh("rm -rf r; cp -r base r; cp -rn whole/objects r");
    assertFinishes(command);
  }

  @ParameterizedTest
  @ValueSource(strings = {COMMIT, APPEND})
  void aRunThatIsCutBetweenAPackAndItsIndexIsFinishedByTheNext(String command) throws IOException {
    sh("cd in/p-3; seq 120 | split -l 1; touch -d @1000000000 x*; cd ../..; cp -r base r");
    snaprepo(command).ok();
    sh("mv r whole; cp -r base r; cp -n whole/objects/pack/*.pack r/objects/pack");
    assertThat(lines("ls r/objects/pack")).hasSize(3);
    assertFinishes(command);
  }

  @ParameterizedTest
  @ValueSource(strings = {COMMIT, APPEND})
  void objectsThatNoRefReachesProveNothing(String command) throws IOException {
    List<String> objects = newObjects(command);
    for (int seed = 0; seed < Integer.getInteger("seeds", 12); seed++) {
      Random random = new Random(seed);
      String deleted =
          objects.stream().filter(any -> random.nextInt(3) == 0).collect(Collectors.joining(" "));
      sh("rm -rf r; cp -r base r; cp -rn whole/objects r; cd r/objects; rm -f " + deleted);
      assertFinishes(command);
    }
  }

  @Test
  void anIncompleteCommitIsNoParent() throws IOException {
    String parent = snaprepo("commit -r base in/p-2").id();
    write("in/p-3.branch", parent);
    sh("cd base; rm objects/$(git rev-parse " + parent + ":a | sed 's,..,&/,')");
    String before = refs("base");
    snaprepo("import --append --match p-3 in base").ends(1, parent, "lacks some of its files");
    snaprepo("import -n --append --match p-3 in base").ends(1, parent);
    assertThat(refs("base")).isEqualTo(before);
  }

  private void lose(String revision) throws IOException {
    sh(
        "cd r; rm -f $(git rev-parse --git-path objects)/$(git rev-parse "
            + revision
            + " | sed 's,..,&/,')");
    assertThat(trySh("git -C r fsck --full").code()).isNotZero();
  }

  @ParameterizedTest
  @CsvSource({
    "p-2:a, --annotate",
    "p-2:d/e, --annotate",
    "p-3^{tree}, --annotate",
    "p-3^{tree}, --copies",
    "p-3:d, --gitignore",
    "master~:d/e/large, --plan=untagged.csv"
  })
  void appendingRepairsAReleaseThatLacksObjects(String lost, String option) throws IOException {
    write("untagged.csv", "source,tag\np-1,\np-2,(none)\np-3,\n");
    write("in/mkrepo.order", "p-1 p-2 p-3");
    sh("git clone -q base r");
    snaprepo("import --append in r", option).ok();
    lose(lost);
    String release = lost.startsWith("p-3") ? "p-3" : "p-2";
    snaprepo("import -n --append in r", option).ends(0, "lost files of " + release, "would be");
    write("in/p-4/.gitignore", "a", "in/p-4/a", "4", "in/p-4/d/same", "same");
    sh("touch in/p-4/a; echo ' p-4' >> in/mkrepo.order; echo p-4, >> untagged.csv");
    snaprepo("import --append in r", option)
        .ends(0, "warning: the repository had lost files of " + release);
    assertSound("r");
    assertThat(snaprepo("import --append in r", option).ok().err()).doesNotContain("lost files");
  }

  @Test
  void anEmptyFileIsAsGoodAsMissing() throws IOException {
    sh("cp -r base r");
    snaprepo(APPEND).ok();
    sh(
        "cd r; for o in p-2:a p-3:d; do f=objects/$(git rev-parse $o | sed 's,..,&/,'); rm -f $f;"
            + " touch $f; done");
    snaprepo(APPEND).ends(0, "lost files of p-2", "lost files of p-3");
    assertSound("r");
  }

  @Test
  void aCutObjectIsStoredAgainForANewCommit() throws IOException {
    sh("cp -r base r");
    snaprepo(APPEND).ok();
    sh("cd r; f=objects/$(git rev-parse p-2:a | sed 's,..,&/,'); chmod u+w $f; truncate -s -5 $f");
    snaprepo("commit -r r -b other in/p-2").ok();
    assertSound("r");
  }

  @Test
  void aSnapshotThatHasChangedRepairsNothing() throws IOException {
    sh("cp -r base r");
    snaprepo(APPEND).ok();
    lose("p-2:a");
    write("in/p-2/a", "edited");
    snaprepo(APPEND).ends(1, "cannot give back", "exists with other content");
    assertThat(trySh("git -C r fsck --unreachable").out()).doesNotContain("unreachable");
  }

  /** This is the remedy that the manual gives for a commit that no import has made. */
  @Test
  void committingTheSourcesAgainStoresWhatIsMissing() throws IOException {
    sh("cp -r base r");
    snaprepo(COMMIT).ok();
    lose("t:d/e/large");
    snaprepo("commit -r r in/p-3").ok();
    sh("git -C r fsck --full");
  }

  /** This is the remedy that the manual gives where appending cannot help. */
  @Test
  void aFreshImportHasWhatARepositoryLacks() throws IOException {
    sh("git clone -q base r");
    snaprepo(APPEND).ok();
    lose("p-2^{commit}");
    snaprepo(APPEND).ends(1, "git fsck");
    snaprepo("import --bare in again").ok();
    sh("cp again/objects/pack/pack-* r/.git/objects/pack/");
    assertSound("r");
  }
}
