package snaprepo.history;

import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.changelog.Notes;
import snaprepo.changelog.Section;
import snaprepo.input.Release;
import snaprepo.patch.Cover;
import snaprepo.tree.FileTimes;

/**
 * What planning knows of the releases' content, by their names. A release that has not been read
 * yet has no times and no tree.
 *
 * @param notes what the changelogs say of each release
 * @param covers what each patch says besides its changes
 * @param checksums the SHA-256 of each release's first archive, if a template asks for it
 */
public record ContentFacts(
    Map<String, FileTimes> times,
    Map<String, ObjectId> trees,
    Map<String, Notes> notes,
    Map<String, Cover> covers,
    Map<String, String> checksums) {
  Optional<Cover> coverOf(Release release) {
    return Optional.ofNullable(covers.get(release.name()));
  }

  Optional<Section> sectionOf(Release release) {
    return notesOf(release) instanceof Section section ? Optional.of(section) : Optional.empty();
  }

  Notes notesOf(Release release) {
    return notes.getOrDefault(release.name(), Notes.Missing.NO_FILE);
  }

  FileTimes timesOf(Release release) {
    FileTimes known = times.get(release.name());
    return known != null ? known : FileTimes.of();
  }

  Optional<ObjectId> treeOf(Release release) {
    return Optional.ofNullable(trees.get(release.name()));
  }
}
