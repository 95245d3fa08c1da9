package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.testing.Workspace;

/** Asks for moves that no command would, as a faulty feature might. */
class RefGateTest extends Workspace {
  private Repo repo;

  @BeforeEach
  void makeHistory() throws IOException {
    sh(
        """
        git init -q --bare r; cd r; tree=$(git mktree </dev/null)
        root=$(git commit-tree -m root $tree)
        git branch master $(git commit-tree -m tip -p $root $tree)
        git branch other $(git commit-tree -m other $tree)
        git symbolic-ref refs/heads/alias refs/heads/master
        """);
    Environment environment = new Environment(env, dir, () -> zone, 0);
    repo = Repo.open(environment, GitDir.at(environment, dir.resolve("r")), Listener.SILENT);
  }

  @AfterEach
  void close() {
    repo.close();
  }

  private ObjectId id(String revision) throws IOException {
    return ObjectId.fromString(sh("git -C r rev-parse " + revision));
  }

  private void move(RefMove... moves) throws IOException {
    assertThat(new Refs(repo, "test", Listener.SILENT).move(List.of(moves)))
        .isEqualTo(Landing.LANDED);
  }

  private void assertStopped(String words, RefMove... moves) throws IOException {
    String before = refs("r");
    assertThatThrownBy(() -> move(moves)).isInstanceOf(Failure.class).hasMessageContaining(words);
    assertThat(refs("r")).isEqualTo(before);
  }

  /** Returns the move for a graft that gives the commit that parent. */
  private RefMove graft(String commit, String parent) throws IOException {
    String standIn = sh("git -C r commit-tree -m stand-in -p " + parent + " master^{tree}");
    String ref = "refs/replace/" + id(commit).name();
    return new RefMove(ref, repo.read(ref), ObjectId.fromString(standIn));
  }

  @Test
  void aNameThatGitRefusesStopsAllMoves() throws IOException {
    RefMove sound = new RefMove("refs/tags/sound", null, id("master"));
    for (String ref :
        List.of("refs/tags/", "refs/tags/a..b", "refs/heads/HEAD", "refs/tags/-x", "config")) {
      assertStopped("does not allow", sound, new RefMove(ref, null, id("master")));
    }
    assertStopped(
        "refs/heads/master exists", new RefMove("refs/heads/master/x", null, id("master")));
    assertStopped("created too", sound, new RefMove("refs/tags/sound/x", null, id("master")));
    assertStopped("created too", sound, sound);
  }

  @Test
  void aGraftMayNotCloseALoopNotEvenThroughAnother() throws IOException {
    assertStopped("own ancestor", graft("master^", "master"));
    assertStopped("own ancestor", graft("master^", "other"), graft("other", "master"));
    move(graft("master^", "other"));
    assertStopped("own ancestor", graft("other", "master"));
    assertThat(log("r", "%s", "master")).containsExactly("other", "stand-in", "tip");
  }

  @Test
  void commitsAreDroppedOnlyByForce() throws IOException {
    ObjectId tip = id("master");
    RefMove back = new RefMove("refs/heads/master", tip, id("master^"));
    assertStopped(tip.name(), back);
    assertStopped(tip.name(), new RefMove("refs/heads/master", tip, ObjectId.zeroId()));
    // The remedy: another ref holds the commit.
    move(back, new RefMove("refs/tags/kept", null, tip));
    move(new RefMove("refs/heads/other", id("other"), tip, true));
    assertThat(log("r", "%s", "--all")).containsExactlyInAnyOrder("root", "tip");
  }

  @Test
  void aGraftKeepsWhatOnlyItHolds() throws IOException {
    String older = sh("git -C r commit-tree -m older master^{tree}");
    move(graft("master^", older));
    assertStopped(older, graft("master^", "other"));
  }

  @Test
  void anImportWhoseTagWouldBeEmptyChangesNothing() throws IOException {
    write("in/p-1/f", "1");
    String before = refs("r");
    snaprepo("import --append --tag {sha256} in r").ends(1, "would be empty", "p-1.tag");
    assertThat(refs("r")).isEqualTo(before);
    write("in/p-1.tag", "one");
    snaprepo("import --append --tag {sha256} in r").ok();
    assertThat(refs("r")).contains("refs/tags/one");
  }

  @Test
  void aTagThatGitWouldTakeForSomethingElseIsRespeltUnlessItIsThere() throws IOException {
    write("in/HEAD/f", "1", "in/-x/f", "2");
    imported().ends(0, "so it is _HEAD", "so it is _-x");
    sh("cd out; git update-ref refs/tags/-x _-x; git tag -d _-x");
    assertThat(snaprepo("verify --json in out").ok().json("tag"))
        .containsExactlyInAnyOrder("_HEAD", "-x");
  }

  @Test
  void aDryRunIsRefusedAsTheRealOneIs() throws IOException {
    write("in/1/f", "1", "in/2/f", "2", "plan.csv", "source,branch\n1,a\n2,a/b");
    snaprepo("import -n --plan plan.csv in new").ends(1, "refs/heads/a/b");
    snaprepo("import -n --append -b master/x in r").ends(1, "refs/heads/master exists");
    snaprepo("commit -n -r r -b master/x in").ends(1, "refs/heads/master exists");
  }
}
