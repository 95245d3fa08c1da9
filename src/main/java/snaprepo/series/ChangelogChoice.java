package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import snaprepo.changelog.Changelogs;
import snaprepo.changelog.Section;
import snaprepo.core.git.TreePath;
import snaprepo.input.Messages;
import snaprepo.input.Release;

/**
 * Where each release's changelog is looked for.
 *
 * @param path the file that the user named, in the commit; empty for the usual names
 */
public record ChangelogChoice(Optional<TreePath> path) {
  /** Returns whether a file at this path of a commit may be the changelog. */
  boolean isCandidate(TreePath file) {
    return path.map(file::equals).orElseGet(() -> Changelogs.isCandidate(file));
  }

  /**
   * Finds the release's section in the first of its candidates that has one. A file that is no text
   * is passed over.
   */
  static Optional<Section> sectionOf(Release release, Map<TreePath, byte[]> candidates) {
    return candidates.keySet().stream()
        .sorted(Changelogs.PREFERENCE)
        .flatMap(file -> Messages.decode(requireNonNull(candidates.get(file))).stream())
        .map(text -> Section.find(text, release.version()))
        .flatMap(Optional::stream)
        .findFirst();
  }
}
