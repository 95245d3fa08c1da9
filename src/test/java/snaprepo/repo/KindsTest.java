package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kinds of clone and worktree that git can make, and the states that they can be left in. */
class KindsTest extends Clones {
  private void pushFromUp(String script) throws IOException {
    sh("cd up; " + script + "\ngit add -A; git commit -qm theirs; git push -q origin main");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--reference up",
        "--filter=blob:none",
        "--filter=tree:0",
        "--filter=blob:none --sparse",
        "--depth 1"
      })
  void aCloneBuildsOnWhatOthersPushed(String kind) throws IOException {
    cloneWith(kind);
    pushFromUp("mkdir lib; echo '*.c text' > .gitattributes; seq 9 | split -l1 - lib/");
    commitDocs("--push", "origin", "--gitattributes").ok();
    snaprepo("commit -r c -b pages --keep CNAME --push origin site").ok();
    assertThat(log("origin", "%s", "main")).containsExactly("one", "theirs", "ours");
    assertThat(sh("git -C c fsck --no-dangling; git -C origin show pages:CNAME"))
        .isEqualTo("cname");
    assertThat(sh("diff -r up/lib c/lib; git -C c status --porcelain")).isEmpty();
  }

  @Test
  void aPartialCloneFetchesInBatchesAndSaysWhenItCannot() throws IOException {
    cloneWith("--filter=tree:0");
    pushFromUp("for n in $(seq 20); do mkdir -p lib/$n; echo $n > lib/$n/f; done");
    hook("counting", "echo >> fetches; exec git upload-pack \"$@\"");
    sh("git -C c config remote.origin.uploadpack $PWD/counting");
    commitDocs("--push", "origin").ok();
    // The fetches are for the list of refs, the commit, its trees and its blobs; git push may ask
    // once more.
    assertThat(lines("cat -E fetches")).hasSizeBetween(4, 5);
    sh("rm -rf c");
    cloneWith("--filter=tree:0 --bare");
    sh("mv origin away");
    assertThat(commitDocs().ends(1, "partial clone", "origin").err()).doesNotContain("damaged");
  }

  @Test
  void aNewBranchOfAPartialCloneFetchesNoHistory() throws IOException {
    pushFromUp("echo later > README");
    cloneWith("--filter=blob:none");
    snaprepo("commit -r c -b new --parent main --push origin site").ok();
    assertThat(sh("git -C c rev-list --objects --missing=print main | grep -c '^?'"))
        .isEqualTo("1");
  }

  @Test
  void alternatesAreFollowedThroughEachOther() throws IOException {
    sh(
        """
        git clone -q --shared --bare origin middle
        git clone -q --shared middle c
        printf '# borrowed\\n../../../middle/objects\\n' > c/.git/objects/info/alternates
        cp up/docs/gone.html site
        """);
    commitDocs().ok();
    assertThat(status("c")).isEmpty();
    assertThat(sh("git -C c count-objects")).startsWith("5 objects");
  }

  @Test
  void aTipThatAFetchLeftIncompleteIsFetchedAgain() throws IOException {
    cloneWith("");
    pushFromUp("echo more > more");
    String tip = sh("git -C up cat-file commit main | git -C c hash-object -w -t commit --stdin");
    snaprepo("commit -r c -b x site --parent", tip).ends(1, "fetch it again");
    commitDocs("--push", "origin").ok();
    assertThat(sh("cat c/more")).isEqualTo("more");
    assertSound("c");
  }

  @Test
  void aMirrorPushesWithoutAtomicUnlessThereIsATag() throws IOException {
    cloneWith("--mirror");
    String id = commitDocs("--push", "origin", "--tag", "v1").id();
    assertThat(lines("git -C c rev-parse main v1; git -C origin rev-parse v1")).containsOnly(id);
    sh("git -C origin config receive.advertiseAtomic false");
    commitDocs("--push", "origin", "--tag", "v2").ends(1, "atomic");
    commitDocs("--push", "origin").ok();
    assertThat(refs("c")).isEqualTo(refs("origin"));
  }

  @Test
  void aWorktreeIsTouchedOnlyIfItPointsBack() throws IOException {
    cloneWith("");
    sh("git -C c worktree add -q ../linked pages; cp -a c copy");
    snaprepo("commit -r copy -b pages site").ends(0, "warning: pages is checked out in");
    sh("cp -a linked moved");
    snaprepo("commit -r moved -b pages site").ends(1, "is a copy of the worktree");
    assertThat(sh("ls linked; rm -r linked")).isEqualTo("CNAME");
    snaprepo("commit -r moved -b pages site").ok();
    assertThat(sh("diff -r -x .git site moved; git -C moved status --porcelain")).isEmpty();

    sh("git -C copy config core.worktree $PWD/c");
    snaprepo("commit -r copy -b main site").ends(1, "core.worktree");
    assertThat(status("c")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"FETCH_HEAD", "ORIG_HEAD", "@~0", "refs/worktree/x", "main-worktree/HEAD"})
  void eachWorktreeHasRefsOfItsOwn(String revision) throws IOException {
    cloneWith("");
    sh(
        """
        git -C c worktree add -q ../linked pages
        for top in c linked; do
          git -C $top fetch -q . HEAD
          git -C $top update-ref ORIG_HEAD HEAD
          git -C $top update-ref refs/worktree/x HEAD
        done
        git -C c update-ref CHERRY_PICK_HEAD HEAD
        """);
    assertThat(snaprepo("commit -r linked --json site --parent", revision).ok().json("parents"))
        .containsExactly(sh("git -C linked rev-parse " + revision));
    snaprepo("commit -r linked site --parent CHERRY_PICK_HEAD").ends(1, "names no commit");
  }

  @Test
  void onlyANamedBareRepositoryIsUsedIfThatIsAskedFor() throws IOException {
    cloneWith("--bare");
    sh("git config --global safe.bareRepository explicit");
    assertThat(commitDocs("--push", "origin").id())
        .isEqualTo(sh("git --git-dir origin rev-parse main"));
    snaprepoIn(dir.resolve("c/refs"), new byte[0], "commit ../../site").ends(1, "name it with -r");
  }

  @Test
  void anotherUsersConfigCountsOnlyIfTheDirectoryIsSafe() throws IOException {
    cloneWith("--bare");
    hook("c/hooks/pre-push", "touch hooked");
    sh("git -C c config user.name Theirs");
    assumeTrue(trySh("chown -R nobody c").code() == 0, "only root can give files away");
    for (String entries : List.of("", "$PWD/other", "'*' ''")) {
      allow(entries);
      assertThat(commitDocs("--json").ends(0, "safe.directory").json("warnings")).hasSize(1);
      assertThat(sh("git --git-dir c log -1 --format=%an main")).isEqualTo("Test");
      commitDocs("--push", "origin").ends(1, "git cannot be run");
    }
    assertThat(dir.resolve("hooked")).doesNotExist();
    for (String entries : List.of("$PWD/c", "'' '*'", "$PWD/'*'")) {
      allow(entries);
      assertThat(commitDocs("--json").ok().json("warnings")).isEmpty();
      assertThat(sh("git --git-dir c log -1 --format=%an main")).isEqualTo("Theirs");
    }
  }

  private void allow(String entries) throws IOException {
    sh(
        """
        git config --global --unset-all safe.directory || true
        for entry in %s; do git config --global --add safe.directory "$entry"; done
        """
            .formatted(entries));
  }

  @Test
  void flagsInTheIndexStayAndSoDoTheEditsThatTheyHide() throws IOException {
    pushFromUp("echo local > config");
    cloneWith("");
    String flags = "git -C c ls-files -v README config docs/index.html";
    sh(
        """
        cd c
        git update-index --skip-worktree config docs/index.html
        git update-index --assume-unchanged README
        echo mine | tee README config docs/index.html
        """);
    String before = sh(flags);
    commitDocs().ends(1, "docs/index.html has uncommitted changes");
    write("c/docs/index.html", "old\n");
    commitDocs().ok();
    assertThat(sh(flags)).isEqualTo(before);
    assertThat(lines("cd c; cat README config docs/index.html"))
        .containsExactly("mine", "mine", "new");
  }

  @Test
  void filesOfOthersAreCheckedOutAsGitWouldAndOursExactly() throws IOException {
    sh(
        """
        git config --global filter.case.clean 'tr A-Z a-z'
        git config --global filter.case.smudge 'tr a-z A-Z'
        """);
    cloneWith("");
    pushFromUp("echo '*.html eol=crlf filter=case' > .gitattributes; echo theirs > theirs.html");
    commitDocs("--push", "origin").ok();
    assertThat(sh("cat c/theirs.html c/docs/index.html")).isEqualTo("THEIRS\r\nnew");
    sh("touch c/theirs.html");
    commitDocs("--push", "origin").ok();
    assertThat(status("c")).isEmpty();
  }

  @Test
  void anEditMadeAfterAKillSurvivesTheRunThatFinishesTheUpdate() throws IOException {
    cloneWith("");
    String id = snaprepo("commit -r c -b other --parent main --into docs site").id();
    sh(
        """
        cd c
        echo snaprepo $(git rev-parse main other) refs/heads/main > .git/index.lock
        git update-ref refs/heads/main other
        echo mine | tee docs/index.html docs/gone.html
        """);
    assertThat(commitDocs("--skip-unchanged").ends(0, "index.html was changed").id()).isEqualTo(id);
    assertThat(status("c").lines()).containsExactly(" M docs/index.html", "?? docs/gone.html");
    assertThat(lines("cat c/docs/*")).containsExactly("added", "mine", "mine");
  }
}
