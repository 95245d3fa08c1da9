package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class RevisionTest extends Workspace {
  @BeforeEach
  void createHistory() throws IOException {
    write("site/f", "new");
    sh(
        """
        git init -q r; cd r; mkdir d
        at() {
          echo $1 > d/$1; git add d
          GIT_COMMITTER_DATE="100000000$1 +0000" git commit -qm "$2"
        }
        at 1 'fix: one'; git tag -am tag v1
        at 2 $'two\\n\\nbody a}b [x] !'
        git checkout -qb side v1; at 4 'fix: side'
        git checkout -q master; at 3 'fix three'
        GIT_COMMITTER_DATE='1000000005 +0000' git merge -qm merge side
        git checkout -qb other; at 6 'fix elsewhere'; git checkout -q master
        """);
  }

  private void assertAsGit(String revision) throws IOException {
    env.put("REV", revision);
    Run git = trySh("cd r; git rev-parse --verify $(git rev-parse --verify \"$REV\" || echo no)^0");
    Run ours = snaprepo("commit -r r -n --json site --parent", revision);
    if (git.code() == 0) {
      assertThat(ours.json("parents")).as(revision).containsExactly(git.out().strip());
    } else {
      ours.ends(1, revision.contains("@{") ? "git cannot read" : "names no commit");
    }
  }

  @Test
  void aParentIsTheCommitThatGitFinds() throws IOException {
    String revisions =
        """
        :/fix :/^fix: :/one~1 :/!-fix :/!! :/!x :/^body :/two.*body :/one$ :/one.$ :/ :/( :/\\<si
        :/[[:upper:]] :/[[:lower:]]:.o :/[[]x] :/\\[x :/\\d :/t(wo|hree) :/[^]a-z:[:space:]]
        HEAD^{/fix} HEAD^{/} HEAD^{/a}b} HEAD^{/fix:}~ HEAD^{/elsewhere} @^^{/fix}^{/one}
        HEAD~2 HEAD^2 HEAD^3 HEAD^2~1^0 HEAD~9 v1^{} v1^{tag} HEAD^{tag} v1^{object} v1^{tree}
        v1^{commit} v1^{nonsense} HEAD~x HEAD:d master@{1}~1 ~1
        """;
    for (String revision : revisions.strip().split("\\s+")) {
      assertAsGit(revision);
    }
    sh("git -C r replace --graft HEAD side");
    for (String revision : List.of("HEAD~1", "HEAD^2", "HEAD^{/three}", ":/three")) {
      assertAsGit(revision);
    }
  }

  @Test
  void archiveSearchesMessagesHereAndOnARemote() throws IOException {
    for (String revision : List.of(":/fix: ", "HEAD^{/fix three}", "HEAD^{/fix: one}:d")) {
      env.put("REV", revision);
      String expected = sh("git -C r archive \"$REV\" | tar -t");
      for (String where : List.of("-r r", "--remote file://" + dir + "/r")) {
        snaprepo("archive -o a.tar " + where, revision).ok();
        assertThat(sh("tar -tf a.tar")).as(revision).isEqualTo(expected);
      }
    }
    snaprepo("archive -r r -o a.tar :/absent").ends(1, "':/absent' is not a commit");
  }

  @Test
  void reflogsUpstreamsAndRemotesAreThoseOfGit() throws IOException {
    sh(
        """
        mv r project; git clone -q project fork; git -C fork reset -q --hard v1; git clone -q fork r; cd r
        git remote add upstream ../project; git fetch -q upstream; git branch -q -u upstream/side
        git config remote.pushDefault origin; git config push.default current
        git reset -q --hard upstream/other; git switch -qc cafe upstream/master; git switch -q master
        git branch @home v1; git branch a@b upstream/side; git branch RELEASE v1; git branch heads/x v1
        git tag both upstream/side; git branch both v1; git tag -am tag described upstream/master~
        git switch -q --detach v1; git switch -q master; echo edit > d/1; git stash -q
        """);
    String revisions =
        """
        HEAD@{1} HEAD@{2} HEAD@{4} HEAD@{99} @{1} @{0} master@{1} master@{2} @{-1} @{-2} HEAD@{1}~0
        @{u} @{upstream} @{U} @{u}~1 cafe@{u} RELEASE@{u} @{push} master@{push}^0 HEAD@{now} @@{1}
        stash stash@{0} origin upstream origin/master remotes/origin origin~0 @home a@b cafe RELEASE
        both heads/both tags/both heads/x ORIG_HEAD FETCH_HEAD COMMIT_EDITMSG config @{nonsense}
        """
            + sh("cd r; git rev-parse --short upstream/side; git describe");
    for (String revision : revisions.strip().split("\\s+")) {
      assertAsGit(revision);
    }
    assertAsGit("master@{2099-01-01 10:00:00}");
    snaprepo("commit -r r -n site --parent master@{1990-01-01}")
        .ends(0, "warning", "only goes back");
  }

  @Test
  void withoutGitAReflogIsRefused() throws IOException {
    String archive = "PATH=/nowhere " + java() + "snaprepo.cli.Main archive -r r -o a.tar ";
    trySh(archive + "HEAD@{1}").ends(1, "only git can read", "commit's id");
    sh(archive + sh("git -C r rev-parse --short HEAD@{1}"));
  }

  @Test
  void aRelativePathStartsInTheCurrentFolder() throws IOException {
    sh("cd r; mkdir d/d e; echo inner > d/d/f; echo other > e/g; git add .; git commit -qm more");
    Path inside = dir.resolve("r/d");
    for (String revision :
        List.of("HEAD:./d", "HEAD:./", "HEAD:../e", "HEAD:../", "HEAD~:./d/../")) {
      env.put("REV", revision);
      sh("rm -rf s; mkdir s; git -C r archive $(git -C r/d rev-parse $REV) | tar -xC s");
      snaprepoIn(inside, new byte[0], "archive -o ../../a.tar", revision).ok();
      sh("rm -rf ours; mkdir ours; tar -xf a.tar -C ours; diff -r s ours");
      snaprepoIn(inside, new byte[0], "compare ../../s", revision).ok();
    }
    snaprepoIn(inside, new byte[0], "archive HEAD:../..").ends(1, "leads out of the repository");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T 1313584730 +0000",
        "T <t@example.org>",
        "T <> 1313584730 +9999",
        "T <t> 99999999999999999999 +0000"
      })
  void aMalformedCommitterStopsNoCommand(String person) throws IOException {
    env.put("WHO", person);
    sh(
        """
        cd r; printf 'tree %s\\nauthor %s\\ncommitter %s\\n\\nold\\n' $(git rev-parse v1^{tree}) "$WHO" "$WHO" |
          git hash-object -t commit -w --literally --stdin > .git/refs/heads/old
        git archive v1 > ../v1.tar
        """);
    snaprepo("compare -r r v1.tar old").ok();
    snaprepo("archive -r r -o a.zip old").ok();
    write("in/2/f", "2");
    snaprepo("import -n --append -b old in r").ok();
    sh("cp r/.git/refs/heads/old r/.git/refs/tags/odd");
    snaprepo("export r exported odd").ok();
    snaprepo("commit -r r -b old site").ok();
  }
}
