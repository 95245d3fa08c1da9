package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
}
