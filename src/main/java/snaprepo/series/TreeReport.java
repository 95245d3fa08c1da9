package snaprepo.series;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.input.Artifact;
import snaprepo.input.Release;
import snaprepo.tree.FileNames;
import snaprepo.tree.GitRules;
import snaprepo.tree.Modes;
import snaprepo.tree.TreeSummary;

/** Reports what reading the snapshots turned up, in the order of the snapshots. */
public final class TreeReport {
  private TreeReport() {}

  public static void tell(
      Series series,
      List<Release> releases,
      SeriesTrees.Made trees,
      @Nullable GitRules rules,
      Listener listener) {
    List<TreePath> wrappers = new ArrayList<>();
    for (int i = 0; i < releases.size(); i++) {
      Release release = releases.get(i);
      TreeSummary tree = trees.of(release);
      tree.warnings().forEach(listener::warn);
      TreePath wrapper = tree.stripped();
      if (wrapper == null) {
        continue;
      }
      wrappers.add(wrapper);
      releases.subList(Math.max(0, i - 1), Math.min(releases.size(), i + 2)).stream()
          .filter(
              neighbour ->
                  trees.of(neighbour).topFolders().contains(wrapper)
                      && !tree.topFolders().contains(wrapper))
          .findFirst()
          .ifPresent(neighbour -> listener.warn(mayBeNoWrapper(wrapper, release, neighbour)));
    }
    if (!wrappers.isEmpty()) {
      listener.note(
          String.format(
              "Stripped the wrapper folder from %s, such as %s/",
              Text.count(wrappers.size(), "archive"), wrappers.get(0)));
    }
    if (Os.WINDOWS
        && series.options().read().tree().modes() == Modes.KEEP_UNASKED
        && releases.stream().anyMatch(release -> release.first().kind() == Artifact.Kind.FOLDER)) {
      listener.note(Modes.GUESSED);
    }
    if (series.options().filter().dropsClutter()) {
      PileWarnings.ofLeftovers(releases, trees, listener);
    }
    List<String> documents =
        releases.stream()
            .map(Release::first)
            .filter(artifact -> artifact.isArchive() && FileNames.isDocument(artifact.fileName()))
            .map(Artifact::fileName)
            .toList();
    if (!documents.isEmpty()) {
      listener.warn(
          Topic.DOCUMENTS,
          "unpacked the document "
              + Text.firstOf(documents)
              + " into the files inside it; to commit each as one file, "
              + (series.options().filter().dropsClutter()
                  ? "name it in the column rename of a table"
                  : "pass --copies"));
    }
    if (!series.input().isChosen()) {
      PackedReleases.warning(series.options().input(), releases, trees).ifPresent(listener::warn);
    }
    series.options().filter().warnOfUnmatched(listener);
    if (rules != null) {
      rules.report();
    }
  }

  private static Warning mayBeNoWrapper(TreePath wrapper, Release release, Release neighbour) {
    return new Warning(
        Topic.STRIPPING,
        String.format(
            "stripped %s/ from %s, but %s keeps a folder of that name; if it is no wrapper, write 0"
                + " in %s.strip",
            wrapper, release.name(), neighbour.name(), release.name()));
  }
}
