package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each worktree has a branch, a config, refs and unfinished business of its own. */
class WorkTreesTest extends Clones {
  @BeforeEach
  void createClone() throws IOException {
    cloneWith("");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "git -C c pack-refs --all"})
  void aBranchThatIsNotUtf8IsNoObstacle(String packing) throws IOException {
    sh("git -C c worktree add -q ../w -b $'b\\351' origin/pages; " + packing);
    commitDocs().ok();
    write("in/1/f", "");
    snaprepo("import --append -b other in c").ok();
    snaprepo("commit -r w -b x --parent HEAD~0 -m ours site").ok();
    assertThat(log("c", "%s", "x")).containsExactly("cname", "ours");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "git checkout -qb top; git commit -q --allow-empty -m 3;"
            + " ! git rebase -q --update-refs -x false main~1",
        "git bisect start; git checkout -q --detach",
        "git update-ref CHERRY_PICK_HEAD origin/pages",
        "git update-ref REVERT_HEAD main"
      })
  void aBranchThatGitIsWorkingOnStays(String work) throws IOException {
    sh("cd c; echo 2 > f; git add f; git commit -qm 2; " + work);
    commitDocs().ends(1, "finish or abort");
  }

  @Test
  void aWorktreeHasItsOwnConfigAndRefs() throws IOException {
    sh(
        """
        git -C c config extensions.worktreeConfig true
        git -C c worktree add -q ../w pages
        cd w
        git config --worktree core.autocrlf true
        rm CNAME; git checkout -q CNAME
        git update-ref refs/bisect/bad pages
        """);
    snaprepo("commit -r c -b pages site").ends(0, "Updated the work tree");
    snaprepo("commit -r w -b x --parent bisect/bad -m ours site").ok();
    assertThat(log("c", "%s", "x")).containsExactly("cname", "ours");
  }

  @Test
  void anOrphanKeepsOthersFilesAsGitWouldWriteThem() throws IOException {
    sh(
        """
        cd up
        echo '* eol=crlf' > .gitattributes; echo theirs > f
        git add -A; git commit -qm two; git push -q origin main
        """);
    commitDocs("--orphan", "--push", "origin").ok();
    assertThat(read("c/f")).asString().isEqualTo("theirs\r\n");
    assertThat(read("c/docs/index.html")).asString().isEqualTo("new\n");
  }

  @Test
  void aCommitThatExistsAlreadyIsStillOurs() throws IOException {
    write("site/.gitattributes", "* eol=crlf\n");
    String id = commitDocs("--date", "2020-01-01").id();
    sh("git -C c reset -q --hard HEAD^");
    assertThat(commitDocs("--date", "2020-01-01").id()).isEqualTo(id);
    assertThat(read("c/docs/index.html")).asString().isEqualTo("new\n");
  }
}
