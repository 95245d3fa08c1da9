package snaprepo.repo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import snaprepo.testing.Workspace;

class SigningTest extends Workspace {
  @BeforeEach
  void createRepository() throws IOException {
    write("d/f", "", "in/1/f", "");
    sh("git init -q --bare r");
  }

  private void assertSigns() throws IOException {
    snaprepo("commit -r r -b b --sign --tag v1 --annotate d").ok();
    snaprepo("commit -r r -b latin --sign --encoding latin1 -m é d").ok();
    sh(
        """
        git -C r verify-commit b latin
        git -C r verify-tag v1
        git config --global commit.gpgSign true
        """);
    imported("--annotate");
    sh("git -C out verify-commit master; git -C out verify-tag 1");
    assertThat(sh("git -C r cat-file commit " + snaprepo("commit -r r -b b --no-sign d").id()))
        .doesNotContain("gpgsig");
    assertSound("r");
    snaprepo("export out back").ok();
    assertThat(sh("cat back/1.tag-message")).isEqualTo("1");
  }

  @Test
  void ssh() throws IOException {
    needs("ssh-keygen");
    sh(
        """
        ssh-keygen -qt ed25519 -N '' -f ~/key
        echo "test@example.org $(cat ~/key.pub)" > ~/allowed
        git config --global gpg.format ssh
        git config --global gpg.ssh.allowedSignersFile ~/allowed
        """);
    snaprepo("commit -r r --sign d").ends(1, "user.signingKey");
    sh("git config --global user.signingKey '~/key'");
    assertSigns();
    // As under git -C, a relative path starts at the repository.
    sh("cp ~/key r/own; git -C r config user.signingKey own");
    sh("git -C r verify-commit " + snaprepo("commit -r r d").id());
  }

  @Test
  void gpg() throws IOException {
    needs("gpg", "gpgconf");
    try {
      snaprepo("commit -r r -b b --sign d").ends(1, "gpg could not sign");
      assertThat(sh("git -C r for-each-ref; find r/objects -type f")).isEmpty();
      sh(
          "gpg -q --batch --passphrase '' --quick-generate-key 'Test <test@example.org>' ed25519"
              + " sign never");
      assertSigns();
    } finally {
      sh("gpgconf --kill all");
    }
  }
}
