package snaprepo.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class EachTest extends Workspace {
  private static final String TAG = "compare --json -r r --each --tag v{version} in";

  private List<String> ids;

  /** Makes four commits without tags, and a release of each. */
  @BeforeEach
  void release() throws IOException {
    ids =
        lines(
            """
            git init -q r; mkdir in; cd r; seq 50 > b.c; seq 50 90 > c.c
            for n in 0 1 2 3; do
              seq $((n + 1))00 > a.c; git add -A; git commit -qm step; git rev-parse HEAD
              git archive --prefix=lib-1.$n/ HEAD | tar -xC ../in
            done
            """);
  }

  private List<String> tags() throws IOException {
    return lines("git -C r tag --format='%(refname:short) %(objectname)'");
  }

  @Test
  void withoutTagNothingIsWritten() throws IOException {
    String files = "find r -type f -printf '%p %s %T@\n'";
    String before = sh(files);

    Run run = snaprepo("compare --json -r r --each in").ok();

    assertThat(run.json("name")).containsExactly("lib-1.0", "lib-1.1", "lib-1.2", "lib-1.3");
    assertThat(run.json("commit")).isEqualTo(ids);
    assertThat(snaprepo("compare --json -r r --each --match *.2 in").ok().json("commit"))
        .containsExactly(ids.get(2));
    assertThat(sh(files)).isEqualTo(before);
  }

  @Test
  void onlyAReleaseThatIsItsCommitIsTagged() throws IOException {
    sh(
        "echo x > in/lib-1.0/configure; echo x >> in/lib-1.1/b.c; mkdir -p in/lib-1.2/x/.git; touch"
            + " in/lib-1.2/x/.git/config; git -C r tag v1.3 HEAD~");
    write("in/lib-1.4/other", "other\n");

    Run run = snaprepo(TAG).ends(3);

    assertThat(run.json("tagging"))
        .containsExactly("created", "refused", "refused", "refused", "refused");
    assertThat(run.json("commit")).startsWith(ids.toArray(String[]::new));
    assertThat(tags()).containsExactly("v1.0 " + ids.get(0), "v1.3 " + ids.get(2));
    assertThat(snaprepo(TAG.replace(" --json", "")).out())
        .contains(
            "1 file changed",
            "not all of it could be checked",
            "never moved",
            "no commit is like it");

    assertThat(snaprepo(TAG + " --ignore b.c --ignore .git").ends(3).json("tagging"))
        .startsWith("exists", "created", "created", "refused");
    assertSound("r");
  }

  @Test
  void aGuessIsNotTagged() throws IOException {
    // The commit of 1.4 is missing. Those of 1.3 differ only in a file that the release lacks.
    sh(
        """
        cp -r in/lib-1.2 in/lib-1.4; echo new > in/lib-1.4/new.c; cd r
        for n in 1 2; do echo $n > ci.yml; git add -A; git commit -qm step; done
        """);

    Run run = snaprepo(TAG + " --subset").ends(3);

    assertThat(run.json("tagging"))
        .containsExactly("created", "created", "created", "refused", "refused");
    assertThat(run.json("reason"))
        .endsWith("3 commits match equally well", "another release is nearer to the same commit");
  }

  @Test
  void aMisnamedReleaseIsNotTagged() throws IOException {
    sh("rm -r in/lib-1.[13]; cp -r in/lib-1.0 in/lib-1.1; mv in/lib-1.2 in/lib-1.3");
    sh("git -C r tag v1.2 HEAD~");
    assertThat(snaprepo(TAG).json("tagging")).containsExactly("refused", "refused", "refused");
    assertThat(tags()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Release v1.4", "lib 1.4 (#12)", "Prepare for 1.4"})
  void onlyASubjectThatIsTheVersionSettlesATie(String subject) throws IOException {
    sh(
        """
        rm -r in/*; cd r; seq 700 > a.c; git archive --prefix=lib-1.4/ HEAD | tar -xC ../in
        cp a.c ../in/lib-1.4; echo 1 > test; git add -A; git commit -qm '%s'
        echo 2 > test; git commit -qam later
        """
            .formatted(subject));
    assertThat(snaprepo(TAG + " --subset").json("tagging"))
        .containsExactly(subject.startsWith("Prepare") ? "refused" : "created");
  }

  @Test
  void theTagsAreCreatedTogetherOrNotAtAll() throws IOException {
    sh("git -C r tag v1.2/in-the-way");

    snaprepo(TAG).ends(1, "v1.2/in-the-way");

    assertThat(tags()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--tag v{version} in", "--match x in", "--each in HEAD", "--each -p in"})
  void optionsThatDoNotFitAreRefused(String arguments) {
    snaprepo("compare -r r " + arguments).ends(2, "--each");
  }

  @Test
  void aProjectThatHoldsACopyOfThisOneIsNotTagged() throws IOException {
    sh(
        "mkdir -p in/app-2.0/vendor; mv in/lib-1.3 in/app-2.0/vendor; for n in 1 2 3 4; do seq $n >"
            + " in/app-2.0/$n.py; done");

    assertThat(snaprepo("compare -r r --each --match app-* --tag v{version} in").ends(3).out())
        .contains("found in vendor/lib-1.3/; not tagged");
    assertThat(tags()).isEmpty();
  }
}
