package snaprepo.history;

import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.changelog.Section;
import snaprepo.input.Release;
import snaprepo.tree.FileTimes;

/**
 * What planning knows of the releases' content, by their names. A release that has not been read
 * yet has no times and no tree.
 *
 * @param sections each release's section of its own changelog, if that was looked for and found
 * @param checksums the SHA-256 of each release's first archive, if a template asks for it
 */
public record ContentFacts(
    Map<String, FileTimes> times,
    Map<String, ObjectId> trees,
    Map<String, Section> sections,
    Map<String, String> checksums) {
  Optional<Section> sectionOf(Release release) {
    return Optional.ofNullable(sections.get(release.name()));
  }

  FileTimes timesOf(Release release) {
    FileTimes known = times.get(release.name());
    return known != null ? known : FileTimes.of();
  }

  Optional<ObjectId> treeOf(Release release) {
    return Optional.ofNullable(trees.get(release.name()));
  }
}
