package snaprepo.changelog;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import snaprepo.core.git.TreePath;

class ChangelogsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "NEWS",
        "History.md",
        "doc/changes.rst",
        "docs/RELEASE_NOTES.markdown",
        "ChangeLog"
      })
  void usualNamesAreCandidates(String path) {
    assertThat(Changelogs.isCandidate(TreePath.of(path))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "history.c", "lib/NEWS", "docs/old/NEWS", "newsletter.md", "NEWS.gz"})
  void otherPathsAreNot(String path) {
    assertThat(Changelogs.isCandidate(TreePath.of(path))).isFalse();
  }

  @Test
  void notesForUsersComeFirst() {
    List<TreePath> best =
        Stream.of(
                "NEWS",
                "doc/NEWS",
                "RELEASE-NOTES.txt",
                "CHANGES",
                "History.md",
                "changelog.md",
                "ChangeLog")
            .map(TreePath::of)
            .toList();
    List<TreePath> paths = new ArrayList<>(best);
    Collections.reverse(paths);
    paths.sort(Changelogs.PREFERENCE);
    assertThat(paths).isEqualTo(best);
  }
}
