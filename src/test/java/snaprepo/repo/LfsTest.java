package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;
import static snaprepo.testing.Fixtures.files;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LfsTest extends Clones {
  private static final String UPLOADED = "find %s -path '*lfs/objects*' -type f | xargs -r cat";

  @BeforeEach
  void useLfsWithoutItsHooks() throws IOException {
    needs("git-lfs");
    sh("git lfs install --skip-repo");
    cloneWith("");
    sh("git -C c config core.hooksPath /dev/null");
    write(
        files()
            .file("site/.gitattributes", "*.bin filter=lfs -text\n")
            .file("site/big.bin", "big\n"));
  }

  @Test
  void objectsGoToEveryUrlWithTheirPointers() throws IOException {
    sh(
        """
        git clone -q --bare origin second
        for url in origin second; do git -C c remote set-url --add --push origin $PWD/$url; done
        """);
    env.put("GIT_LFS_SKIP_PUSH", "1");
    commitDocs("--gitattributes", "--push", "origin").ok();
    assertThat(lines(UPLOADED.formatted("origin second"))).containsExactly("big", "big");
  }

  @Test
  void soDoThoseOfEarlierCommitsAndOfARunWithoutARepository() throws IOException {
    write("plain/f", "");
    snaprepo("commit -r c -b new --gitattributes site").ok();
    snaprepo("commit -r c -b new --push origin plain").ok();
    assertThat(sh(UPLOADED.formatted("origin"))).isEqualTo("big");
    sh("git init -q --bare public");
    snaprepo("commit -b new --gitattributes --remote-only --push public site").ok();
    assertThat(sh(UPLOADED.formatted("public"))).isEqualTo("big");
  }

  @Test
  void aPointerWithoutItsObjectIsNotPushedButTextThatLooksLikeOneIs() throws IOException {
    sh(
        """
        git lfs pointer --file site/index.html > site/big.bin
        git -C c config lfs.allowIncompletePush true
        """);
    commitDocs("--push", "origin").ends(1, "nothing is pushed", "Git LFS");
    assertThat(log("origin", "%s", "main")).containsExactly("one");
    sh("mv site/big.bin site/example.txt");
    commitDocs("--push", "origin").ok();
  }

  @Test
  void filesThatOthersPushedAreDownloaded() throws IOException {
    sh(
        """
        cd up
        git remote set-url origin file://$PWD/../origin
        cp ../site/{.gitattributes,big.bin} .
        git add -A
        git commit -qm theirs
        git push -q origin main
        rm ../site/big.bin
        """);
    commitDocs("--push", "origin").ok();
    commitDocs("--push", "origin").ok();
    assertThat(sh("cat c/big.bin; git -C c status --porcelain")).isEqualTo("big");
  }
}
