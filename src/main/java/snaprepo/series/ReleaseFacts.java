package snaprepo.series;

import java.io.IOException;
import java.util.Optional;
import snaprepo.changelog.Notes;
import snaprepo.input.Release;
import snaprepo.tree.FileTimes;
import snaprepo.tree.TreeMaker;

/**
 * What one reading of a release has shown that planning needs.
 *
 * @param notes what the release's own changelogs say of it; empty if only times were collected
 */
record ReleaseFacts(FileTimes times, Optional<Notes> notes) {
  /**
   * Takes the facts from what a reading found. Of the changelogs only the release's own section is
   * kept, since those of all releases would not fit in memory.
   */
  static ReleaseFacts of(Release release, TreeMaker.Findings findings) throws IOException {
    return new ReleaseFacts(
        findings.times(), Optional.of(ChangelogChoice.ownNotes(release, findings.texts())));
  }
}
