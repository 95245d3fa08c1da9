package snaprepo.series;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.input.Release;
import snaprepo.tree.GitRules;
import snaprepo.tree.TreeSummary;

/** Says what reading the snapshots turned up, in their order. */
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
          "Stripped the wrapper folder from "
              + Text.count(wrappers.size(), "archive")
              + ", such as "
              + wrappers.get(0)
              + "/");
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
        "stripping",
        "stripped "
            + wrapper
            + "/ from "
            + release.name()
            + ", but "
            + neighbour.name()
            + " keeps a folder of that name; if it is no wrapper, write 0 in "
            + release.name()
            + ".strip");
  }
}
