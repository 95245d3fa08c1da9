package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;

/** A push takes time, and the user, git and other people do not wait for it. */
@Order(1)
class DuringPushTest extends Clones {
  @BeforeEach
  void createClone() throws IOException {
    cloneWith("");
  }

  private Run pushWhile(String script, String... more) throws IOException {
    hook("origin/hooks/post-receive", script);
    return snaprepo("commit -r c -b main --into docs -m ours --push origin site", more);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo precious > c/docs/index.html",
        "echo precious > c/docs/gone.html",
        "echo precious > c/docs/added.html",
        "mkdir c/docs/added.html; echo precious > c/docs/added.html/f",
        "echo precious > c/new; git -C c add new",
        "echo precious > c/new; git -C c add new; git -C c commit -qm mine"
      })
  void workInTheWayHoldsBackTheLocalBranchAlone(String work) throws IOException {
    String id = pushWhile(work, "--tag", "v1").ends(0, "warning: pushed", "git pull").id();
    assertThat(sh("grep -rh --exclude-dir .git precious c")).isEqualTo("precious");
    assertThat(log("c", "%s", "main")).doesNotContain("ours");
    assertThat(lines("git -C origin rev-parse main; git -C c rev-parse v1 origin/main"))
        .containsOnly(id);
    assertSound("c");
  }

  @Test
  void anEditElsewhereAndAGitStatusAreNoObstacle() throws IOException {
    sh("touch -d '1 hour ago' c/README c/docs/*");
    Run run = pushWhile("git -C c status; echo edited > c/README").ends(0, "Updated the work tree");
    assertThat(run.err()).contains("Pushed main to origin").doesNotContain("warning");
    assertThat(status("c")).isEqualTo(" M README");
    assertThat(sh("diff -r site c/docs; git -C c rev-parse main")).isEqualTo(run.id());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git -C c pull -q --ff-only",
        "git -C c checkout -qb other",
        "git -C c checkout -q --detach; git -C c worktree add -q ../linked main"
      })
  void theBranchIsFollowedWhereverItIsByThen(String work) throws IOException {
    Run run = pushWhile(work);
    assertThat(run.err()).doesNotContain("warning");
    assertThat(sh("git -C c rev-parse main")).isEqualTo(run.id());
    assertThat(sh("for top in */.git; do git -C ${top%/*} status --porcelain; done")).isEmpty();
  }

  @Test
  void noRefNamesTheCommitBeforeItIsStored() throws IOException {
    hook("c/.git/hooks/reference-transaction", "cat >> moved");
    sh("git -C c config --add remote.origin.fetch '+refs/tags/*:refs/tags/*'; touch moved");
    String id = pushWhile("", "--tag", "v1").id();
    assertThat(read("moved")).isEmpty();
    assertThat(sh("git -C c reflog -1 --format='%H %gs' origin/main"))
        .isEqualTo(id + " update by push");
  }

  @Test
  void aTrackingRefThatCannotMoveIsReported() throws IOException {
    pushWhile("touch c/.git/refs/remotes/origin/main.lock")
        .ends(0, "warning: pushed", "origin/main.lock");
    assertThat(log("c", "%s", "main")).endsWith("ours");
  }

  @ParameterizedTest
  @ValueSource(strings = {"origin", "second"})
  void ofTwoPushUrlsOneRefuses(String refusing) throws IOException {
    sh(
        """
        git clone -q --bare origin second
        for url in origin second; do git -C c remote set-url --add --push origin $PWD/$url; done
        """);
    hook(refusing + "/hooks/pre-receive", "echo not today; exit 1");
    Run run = pushWhile("").ends(1, "error: pushed", "not today", "pre-receive hook declined");
    sh(
        "rm */hooks/pre-receive; cd c; "
            + run.err().replaceAll("(?s).* run (git push [^\n]*).*", "$1"));
    assertThat(List.of(log("origin", "%s", "main"), log("second", "%s", "main")))
        .containsOnly(List.of("one", "ours"));
  }

  @Test
  void aPushThatArrivedUnheardOfIsNotRepeated() throws IOException {
    hook(
        "lossy",
        """
        git receive-pack "$1" | {
          while read -rN4 size && [ $size != 0000 ]; do
            printf $size; head -c $((16#$size - 4))
          done
          printf 0000; cat > /dev/null
        }
        git -C origin update-ref refs/heads/main $(git -C origin commit-tree -p main -m next main:)
        """);
    sh("git -C c config remote.origin.receivepack $PWD/lossy");
    String id = pushWhile("").id();
    assertThat(log("origin", "%s", "main")).containsExactly("one", "ours", "next");
    assertThat(sh("git -C c rev-parse main")).isEqualTo(id);
  }
}
