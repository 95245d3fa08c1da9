package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import snaprepo.changelog.Changelog;
import snaprepo.changelog.Changelogs;
import snaprepo.changelog.Notes;
import snaprepo.changelog.Section;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.input.Messages;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;
import snaprepo.tree.WantedText;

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

  /** Looks for a release's section in the candidates of its own snapshot. */
  static Notes ownNotes(Release release, Map<TreePath, WantedText> candidates) throws IOException {
    Notes best = Notes.Missing.NO_FILE;
    for (TreePath path : candidates.keySet().stream().sorted(Changelogs.PREFERENCE).toList()) {
      WantedText file = requireNonNull(candidates.get(path));
      Notes notes =
          file.size() > Changelog.MOST_BYTES
              ? Notes.Missing.TOO_LARGE
              : notesIn(file.read(), List.of(release)).apply(release);
      if (notes instanceof Section section && section.isExact()) {
        return section;
      }
      best = best.orElse(notes);
    }
    return best;
  }

  /**
   * Reads the changelogs that serve the whole series, each of them once: the one at the user's path
   * in INCLUDE, and then that of {@code --changelog-from}.
   *
   * @return the notes by the names of the releases
   */
  Map<String, Notes> sharedNotes(SeriesOptions options, List<Release> releases) {
    Map<String, Notes> found = new HashMap<>();
    Path include = options.include();
    if (include != null && path.isPresent()) {
      Path file = DiskPaths.resolve(include, path.get());
      if (Os.isFile(file)) {
        Function<Release, Notes> notes = notesIn(file, releases);
        releases.forEach(release -> found.put(release.name(), notes.apply(release)));
      }
    }
    Path named = options.input().changelog();
    if (named != null) {
      Function<Release, Notes> notes = notesIn(named, releases);
      for (Release release : releases) {
        found.merge(release.name(), requireReadable(named, notes.apply(release)), Notes::orElse);
      }
    }
    return found;
  }

  /** A file that the user names for this purpose alone is refused where others get a warning. */
  private static Notes requireReadable(Path file, Notes notes) {
    if (notes == Notes.Missing.NO_TEXT) {
      throw new Failure(
          DiskPaths.text(file) + " is not plain text in a known encoding",
          "unpack it if it is compressed, or save it as plain text in UTF-8");
    } else if (notes == Notes.Missing.TOO_LARGE) {
      throw new Failure(
          String.format(
              "%s is over the limit of %s for a changelog",
              DiskPaths.text(file), Text.size(Changelog.MOST_BYTES)),
          "shorten it to the releases that you import");
    }
    return notes;
  }

  private static Function<Release, Notes> notesIn(Path file, List<Release> releases) {
    try {
      BasicFileAttributes facts = Files.readAttributes(file, BasicFileAttributes.class);
      if (!Os.isFile(facts, Os.WINDOWS)) {
        throw new Failure(
            DiskPaths.text(file) + " is not a regular file",
            "save the changelog in a file, and give that to --changelog-from");
      }
      return facts.size() > Changelog.MOST_BYTES
          ? release -> Notes.Missing.TOO_LARGE
          : notesIn(Files.readAllBytes(file), releases);
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  private static Function<Release, Notes> notesIn(byte[] file, List<Release> releases) {
    Optional<Charset> charset = Messages.charsetOf(file);
    if (charset.isEmpty()) {
      return release -> Notes.Missing.NO_TEXT;
    }
    Map<Changelog.Sought, Notes> sections =
        Map.copyOf(
            Changelog.sections(
                file, charset.get(), releases.stream().map(ChangelogChoice::sought).toList()));
    return release -> sections.getOrDefault(sought(release), Notes.Missing.NO_SECTION);
  }

  private static Changelog.Sought sought(Release release) {
    return new Changelog.Sought(VersionNames.stem(release.name()), release.version());
  }
}
