package snaprepo.series;

import java.util.Optional;
import snaprepo.changelog.Section;
import snaprepo.input.Release;
import snaprepo.tree.FileTimes;
import snaprepo.tree.TreeMaker;

/**
 * What one reading of a release has shown that planning needs.
 *
 * @param section the release's section of its own changelog, if that was looked for and found
 */
record ReleaseFacts(FileTimes times, Optional<Section> section) {
  /**
   * Takes the facts from what a reading found. Of the changelogs only the release's own section is
   * kept, since those of all releases would not fit in memory.
   */
  static ReleaseFacts of(Release release, TreeMaker.Findings findings) {
    return new ReleaseFacts(findings.times(), ChangelogChoice.sectionOf(release, findings.texts()));
  }
}
