package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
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
      ours.ends(1, "names no commit");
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
}
