package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Workspace;

class PushTest extends Workspace {
  private static final String PUSH = "commit -r ci -b pages --push origin ";

  @BeforeEach
  void createRepositories() throws IOException {
    write("d/f", "f");
    sh("git init -q --bare origin");
    for (String line :
        List.of("-b master -m one", "-b master -m two", "-b pages -m old", "-b pages -m live")) {
      snaprepo("commit -r origin " + line + " d").ok();
    }
    sh("git clone -q --depth 1 file://$PWD/origin ci");
  }

  /** Makes someone else push just before each of snaprepo's first pushes. */
  private void race(int times) throws IOException {
    writeScript(
        "ci/.git/hooks/pre-push",
        "#!/bin/sh\necho >> ../raced; [ $(wc -l < ../raced) -gt "
            + times
            + " ] && exit\n"
            + "export GIT_DIR=../origin; git update-ref refs/heads/pages $(git commit-tree -p"
            + " pages -m rival pages^{tree})\n");
  }

  @Test
  void aShallowCloneBuildsOnTheRemoteTip() throws IOException {
    String id = snaprepo(PUSH + "-m new --into v2 --tag v2 --annotate d").id();
    assertThat(log("origin", "%s", "pages")).containsExactly("old", "live", "new");
    assertHolds("origin", "v2", "f", "f", "v2/f", "f");
    assertThat(lines("git -C ci rev-parse pages v2^{}")).containsOnly(id);
    assertThat(log("ci", "%s", "pages")).containsExactly("live", "new");
    assertSound("ci");
    assertThat(snaprepo(PUSH + "--into v2 --skip-unchanged --tag v3 d").id())
        .isEqualTo(id)
        .isEqualTo(sh("git -C origin rev-parse v3"));
  }

  @Test
  void aLostRaceIsRebuiltAndLeavesNoOrphans() throws IOException {
    race(2);
    snaprepo(PUSH + "-m ours --into v2 --tag v2 d").ok();
    assertThat(log("origin", "%s", "v2")).containsExactly("old", "live", "rival", "rival", "ours");
    assertSound("ci");
  }

  @Test
  void anOrphanForcesOnlyOverWhatItSaw() throws IOException {
    race(1);
    snaprepo(PUSH + "--orphan -m fresh d").ends(1, "someone else pushed");
    assertThat(log("origin", "%s", "pages")).endsWith("rival");
    snaprepo(PUSH + "--orphan -m fresh d").ok();
    assertThat(log("origin", "%s", "pages")).containsExactly("fresh");
  }

  @Test
  void aRefusedPushMovesNothingOnEitherSide() throws IOException {
    writeScript(
        "origin/hooks/update",
        "#!/bin/sh\ncase $1 in refs/tags/*) echo no tags today >&2; exit 1;; esac\n");
    sh("git -C origin tag taken master");
    String before = refs("ci") + refs("origin");
    snaprepo(PUSH + "--tag v1 d").ends(1, "could not push", "no tags today");
    snaprepo(PUSH + "--tag taken d").ends(1, "taken exists already on origin");
    snaprepo("commit -r ci -b pages --push nowhere d").ends(1, "nowhere");
    snaprepo(PUSH + "--dry-run d").ok();
    assertThat(refs("ci") + refs("origin")).isEqualTo(before);
  }

  @Test
  void theTrackingBranchFollowsAndUnpushedCommitsStay() throws IOException {
    sh("git clone -q origin full; git -C full commit -q --allow-empty -m unpushed");
    String id =
        snaprepo("commit -r full -b master --push origin -m new d")
            .ends(0, "stays where it is")
            .id();
    assertThat(sh("git -C full rev-parse origin/master")).isEqualTo(id);
    assertThat(log("origin", "%s", "master")).containsExactly("one", "two", "new");
    assertThat(log("full", "%s", "master")).endsWith("unpushed");
  }

  @Test
  void aDirtyCheckoutStopsThePushAndAPathIsARemoteToo() throws IOException {
    write("ci/f", "edit");
    snaprepo("commit -r ci -b master --push origin d").ends(1, "uncommitted");
    assertThat(log("origin", "%s", "master")).hasSize(2);
    sh("git init -q --bare mirror");
    assertThat(snaprepo("commit -r ci -b new --push mirror d").id())
        .isEqualTo(sh("git -C mirror rev-parse new"));
  }
}
