package snaprepo.series;

import java.util.List;
import java.util.Optional;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.Glob;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.input.InputFolder;
import snaprepo.input.InputOptions;
import snaprepo.input.MatchPattern;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;
import snaprepo.source.Archives;

/**
 * Warns of snapshots that hold nothing but archives, and finds a pattern that takes those instead.
 */
final class PackedReleases {
  private PackedReleases() {}

  static Optional<Warning> warning(
      InputOptions options, List<Release> releases, SeriesTrees.Made trees) {
    List<Release> packed =
        releases.stream().filter(release -> trees.of(release).packed() != null).toList();
    if (packed.isEmpty()) {
      return Optional.empty();
    }
    Release first = packed.get(0);
    String remedy = "unpack those, and import what they hold";
    if (!first.first().isArchive()) {
      remedy =
          patternsFor(first, String.valueOf(trees.of(first).packed())).stream()
              .filter(pattern -> takesOneOfEach(pattern, releases, options))
              .findFirst()
              .map(pattern -> "take them with " + ShellWords.option("--match", pattern))
              .orElse("name them as the sources in the table of snaprepo plan");
    }
    return Optional.of(
        new Warning(
            Topic.ARCHIVES_IN_SNAPSHOTS,
            Text.firstOf(packed.stream().map(Release::name).toList())
                + (packed.size() == 1 ? " holds" : " hold")
                + " little but archives, which are committed as files; if they are the releases, "
                + remedy));
  }

  /** Returns patterns that match this archive in the release's folder, the most telling first. */
  private static List<String> patternsFor(Release folder, String archive) {
    String version = Glob.literal(folder.version());
    String exact = Glob.literal(archive);
    String above = exact.substring(0, exact.lastIndexOf('/') + 1).replace(version, "*");
    String anyName = above + "*" + archive.substring(Archives.withoutEnding(archive).length());
    String folders =
        VersionNames.hasNumber(version)
            ? Glob.literal(VersionNames.stem(folder.name())) + "{version}/"
            : "*/";
    return List.of("*/" + exact.replace(version, "{version}"), folders + anyName, "*/" + anyName);
  }

  /**
   * Returns whether reading the input folder with the pattern gives exactly one release from each
   * of these folders.
   */
  private static boolean takesOneOfEach(
      String pattern, List<Release> folders, InputOptions options) {
    try {
      List<Release> taken =
          InputFolder.read(options.matching(new MatchPattern(pattern)), null, Listener.SILENT)
              .releases();
      List<String> tops =
          taken.stream()
              .map(release -> Text.split(release.first().source(), '/').get(0))
              .sorted()
              .toList();
      return tops.equals(folders.stream().map(folder -> folder.first().source()).sorted().toList());
    } catch (Failure takesNothing) {
      return false;
    }
  }
}
