package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;

/** Which history a commit continues, and who gets to see it. */
class BaseTest extends Clones {
  @Test
  void aMissingBranchStartsFromItsTrackingBranch() throws IOException {
    cloneWith("");
    snaprepo("commit -r c -b pages --keep CNAME -m ours site").ends(0, "starts from origin/pages");
    assertThat(log("c", "%s", "pages")).containsExactly("cname", "ours");
    assertThat(sh("git -C c rev-parse --abbrev-ref pages@{upstream}")).isEqualTo("origin/pages");
  }

  @Test
  void aBranchThatStartsHereMayGoToTwoRemotes() throws IOException {
    cloneWith("");
    sh("git init -q --bare backup; git -C c remote add backup ../backup");
    snaprepo("commit -r c -b fresh -m one --push origin site").ok();
    snaprepo("commit -r c -b fresh --skip-unchanged --push backup site").ok();
    assertThat(log("backup", "%s", "fresh")).containsExactly("one");
  }

  @Test
  void twoTrackingBranchesNeedAChoice() throws IOException {
    cloneWith("");
    sh("git -C c remote add -f fork ../up");
    snaprepo("commit -r c -b pages site").ends(1, "origin/pages or fork/pages");
    sh("git -C c config checkout.defaultRemote fork");
    snaprepo("commit -r c -b pages site").ends(0, "starts from fork/pages");
  }

  @ParameterizedTest
  @CsvSource({
    "true, public",
    "git -C c remote add pub ../public, pub",
    "git -C c checkout -q --detach, public",
    "git -C c branch --unset-upstream, public"
  })
  void theSourcesHistoryIsNotPublishedElsewhere(String setup, String remote) throws IOException {
    cloneWith("");
    sh("git init -q --bare public; " + setup);
    commitDocs("--push", remote).ends(1, "--remote-only", "git push");
    commitDocs("--push", remote, "--orphan").ends(1, "--remote-only");
    assertThat(refs("public")).isEmpty();
  }

  @Test
  void remoteOnlyReadsAndMovesNothingHere() throws IOException {
    cloneWith("--depth 1");
    sh("git init -q --bare public; git -C c tag v1; echo edit > c/README");
    String before = refs("c");
    commitDocs("--remote-only", "--push", "public", "--tag", "v1", "--annotate").ok();
    commitDocs("--remote-only", "--push", "public").ok();
    assertThat(log("public", "%s%d", "main")).containsExactly("ours (tag: v1)", "ours (main)");
    // Once the remote has the branch, the flag can be forgotten without harm.
    commitDocs("--push", "public", "--orphan").ends(0, "stays where it is");
    assertThat(refs("c")).isEqualTo(before);
    assertThat(status("c")).isEqualTo(" M README");
    commitDocs("--remote-only").ends(2, "--push");
    commitDocs("--remote-only", "--push", "public", "--parent", "main").ends(2, "--parent");
  }

  @Test
  void remoteOnlyWithAUrlNeedsNoRepository() throws IOException {
    String line = "commit -b pages --keep CNAME --remote-only -m ours site --push";
    snaprepo(line, "file://" + dir + "/origin").ok();
    snaprepo(line, "origin").ok();
    assertThat(log("origin", "%s", "pages")).containsExactly("cname", "ours", "ours");
    assertThat(lines("git -C origin ls-tree --name-only pages")).contains("CNAME", "index.html");
    snaprepo(line, "upstream").ends(1, "not in a git repository");
  }

  @Test
  void aPasswordInTheUrlIsNotShown() throws IOException {
    sh("git config --global url.$PWD/origin.insteadOf test://user:secret@host/site");
    Run run =
        snaprepo("commit -b pages --remote-only --push test://user:secret@host/site site").ok();
    assertThat(run.err()).contains("test://host/site").doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource({
    "git -C c remote set-url --push origin $PWD/public",
    "for url in public second; do git -C c remote set-url --add --push origin $PWD/$url; done",
    "git -C c config url.$PWD/public.pushInsteadOf file://$PWD/origin"
  })
  void theTipIsReadWhereThePushGoes(String setup) throws IOException {
    cloneWith("");
    sh("git init -q --bare public; git init -q --bare second; " + setup);
    commitDocs("--push", "origin").ends(1, "--remote-only");
    commitDocs("--remote-only", "--push", "origin").ok();
    sh("git -C public update-ref refs/heads/main $(git -C public commit-tree -p main -m x main:)");
    commitDocs("--remote-only", "--push", "origin").ok();
    assertThat(log("public", "%s", "main")).containsExactly("ours", "x", "ours");
  }

  @ParameterizedTest
  @CsvSource({"main", "unknown"})
  void anOrphanSparesUnpushedCommits(String branch) throws IOException {
    cloneWith("");
    sh("cd c; git checkout -qB " + branch + "; echo mine > f; git add f; git commit -qm mine");
    snaprepo("commit -r c --orphan --push origin site -b", branch).ends(0, "stays where it is");
    assertThat(log("c", "%s", branch)).endsWith("mine");
    assertThat(read("c/f")).asString().isEqualTo("mine\n");
  }

  @Test
  void anOrphanReplacesWhatTheRemoteOnceHad() throws IOException {
    cloneWith("");
    assertThat(snaprepo("commit -r c -b pages --orphan site").ok().err()).doesNotContain("starts");
    sh("git -C origin update-ref refs/heads/main pages");
    String id = commitDocs("--orphan", "--push", "origin").id();
    assertThat(sh("git -C c rev-parse main")).isEqualTo(id);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBranchOfTheCloneIsNotPublishedElsewhere(boolean madeByPush) throws IOException {
    cloneWith("--single-branch");
    sh("git init -q --bare public");
    if (madeByPush) {
      snaprepo("commit -r c -b pages site --push origin").ok();
    } else {
      sh("git -C c worktree add -q ../w -b pages main; mv w moved");
    }
    snaprepo("commit -r c -b pages site --push public").ends(1, "--remote-only");
    assertThat(refs("public")).isEmpty();
  }

  @Test
  void noLocalBranchHidesThatOfOrigin() throws IOException {
    cloneWith("");
    sh("git init -q --bare public; git -C c checkout -q --detach; git -C c branch -qD main");
    String before = refs("c");
    commitDocs("--push", "public").ends(0, "would hide origin/main");
    commitDocs("--push", "public").ends(0, "would hide origin/main");
    assertThat(refs("c")).isEqualTo(before);
    assertThat(log("public", "%s", "main")).containsExactly("ours", "ours");
  }
}
