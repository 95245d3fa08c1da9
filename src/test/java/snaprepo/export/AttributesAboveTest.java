package snaprepo.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import snaprepo.testing.Run;
import snaprepo.testing.Workspace;

class AttributesAboveTest extends Workspace {
  /** The oracle is whether git's archive of the folder differs from that with a pathspec. */
  @ParameterizedTest
  @CsvSource({
    ".gitattributes, *.key export-ignore, true",
    "a/.gitattributes, b/sub export-ignore, true",
    ".gitattributes, /a export-ignore, true",
    ".gitattributes, version export-subst, true",
    ".gitattributes, version eol=crlf, true",
    ".gitattributes, version ident, true",
    ".gitattributes, * text=auto diff=cpp, false",
    ".gitattributes, /secret.key export-ignore, false",
    "a/b/.gitattributes, *.key export-ignore, false"
  })
  void theWarningComesIfTheyWouldHaveChangedTheArchive(String file, String line, boolean differs)
      throws IOException {
    write(
        "r/" + file,
        line,
        "r/a/b/secret.key",
        "k",
        "r/a/b/sub/f",
        "f",
        "r/a/b/version",
        "$Format:%H$ $Id$\n");
    sh("cd r; git init -q; git add .; git commit -qm one");
    Run run = snaprepo("archive -r r -o ours.tar HEAD:a/b").ok();
    sh(
        "mkdir ours git; tar -xf ours.tar -C ours; git -C r archive HEAD a/b > git.tar; tar -xf"
            + " git.tar -C git || true");
    assertThat(trySh("diff -r ours git/a/b").code() != 0).isEqualTo(differs);
    assertThat(run.err().contains("from the top: HEAD a/b")).isEqualTo(differs);
    assertThat(snaprepo("archive -r r -o ours.tar HEAD a/b").ok().err()).isEmpty();
  }
}
