package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;

class GcTest extends Clones {
  /** A recent git has another strategy by default, to which the limits below mean nothing. */
  @BeforeEach
  void chooseGc() throws IOException {
    sh("git config --global maintenance.strategy gc");
  }

  /** Leaves the site's objects old and unreachable, and runs the script just before the commit. */
  private Run commitAgainWhile(String packing, String script) throws IOException {
    cloneWith("--bare");
    snaprepo("commit -r c site").ok();
    sh("cd c; " + packing + "; find objects -type f -exec touch -d '30 days ago' {} +");
    hook("gpg", "cat > /dev/null; " + script + "; echo '[GNUPG:] SIG_CREATED ' >&2; echo signed");
    sh("git -C c config gpg.program $PWD/gpg");
    return snaprepo("commit -r c -b new -m again --sign site");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "git repack -adkq", "git repack -dq --cruft"})
  void objectsThatAreUsedAgainSurviveAGc(String packing) throws IOException {
    commitAgainWhile(packing, "git -C c gc -q").ok();
    assertThat(sh("git -C c fsck --no-dangling; git -C c show new:index.html")).isEqualTo("new");
  }

  @Test
  void objectsThatArePrunedAllTheSameStopTheCommit() throws IOException {
    commitAgainWhile("true", "rm -r c/objects/??").ends(1, "pruned");
    assertThat(sh("git -C c fsck; git -C c branch --list new")).isEmpty();
  }

  private void addPack(int number) throws IOException {
    sh("rm -rf many; mkdir many; seq " + number + "000 " + number + "120 | split -l1 - many/");
    Run run = snaprepo("commit -r c -b many many").ok();
    assertThat(run.err()).doesNotContain("warning");
  }

  @Test
  void gitPacksOnceItsOwnLimitIsPassed() throws IOException {
    cloneWith("--bare");
    sh("git -C c config gc.autoPackLimit 2");
    addPack(1);
    assertThat(lines("ls c/objects/pack/*.pack")).hasSize(2);
    addPack(2);
    assertThat(lines("ls c/objects/pack/*.pack")).hasSize(1);
    sh("git -C c config gc.auto 0");
    addPack(3);
    addPack(4);
    assertThat(lines("ls c/objects/pack/*.pack")).hasSize(3);
    assertSound("c");

    sh("git -C c config gc.auto 1k");
    write("in/1/f", "");
    sh("git -C c config gc.pruneExpire nonsense");
    snaprepo("import --append -b other in c").ends(0, "warning", "git gc", "nonsense");
    assertThat(log("c", "%s", "other")).containsExactly("1");
    inOwnProcess("PATH=/nowhere", "commit -r c -b other site").ends(0, "warning", "cannot run git");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--prune=now"})
  void aParentThatWasOnlyFetchedIsKeptOrMissed(String prune) throws IOException {
    cloneWith("--single-branch");
    hook(
        "gpg",
        "cat > /dev/null; git -C c gc -q "
            + prune
            + "; echo '[GNUPG:] SIG_CREATED ' >&2; echo signed");
    sh(
        """
        git -C c config gpg.program $PWD/gpg
        git -C c fetch -q origin pages
        find c/.git/objects -type f -exec touch -d '30 days ago' {} +
        """);
    Run run = snaprepo("commit -r c -b x --parent FETCH_HEAD -m ours --sign site");
    if (prune.isEmpty()) {
      run.ok();
      assertThat(log("c", "%s", "x")).containsExactly("cname", "ours");
    } else {
      run.ends(1, "pruned");
    }
    assertThat(sh("git -C c fsck --no-dangling")).isEmpty();
  }

  @Test
  void aGcDuringThePushLeavesTheNewObjectsAlone() throws IOException {
    cloneWith("");
    hook("origin/hooks/post-receive", "git -C c gc -q --prune=now");
    String id = commitDocs("--push", "origin").id();
    assertThat(lines("git -C c rev-parse main origin/main")).containsOnly(id);
    assertSound("c");
  }

  @Test
  void remoteOnlyPacksOnceTheTrackingRefHasMoved() throws IOException {
    cloneWith("");
    sh(
        """
        git -C c config gc.autoPackLimit 1; git -C c config gc.pruneExpire now
        mkdir many; seq 120 | split -l1 - many/
        """);
    snaprepo("commit -r c -b pages --remote-only --push origin many").ends(0, "Packing");
    assertThat(lines("ls c/.git/objects/pack/*.pack")).hasSize(1);
    assertSound("c");
  }
}
