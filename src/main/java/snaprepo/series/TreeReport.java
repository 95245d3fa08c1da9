package snaprepo.series;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.tree.GitRules;
import snaprepo.tree.TreeSummary;

/** Says what reading the snapshots turned up, in their order. */
public final class TreeReport {
  private TreeReport() {}

  public static void tell(
      Series series,
      HistoryPlan plan,
      SeriesTrees.Made trees,
      @Nullable GitRules rules,
      Listener listener) {
    List<PlannedCommit> commits = plan.commits();
    List<TreePath> wrappers = new ArrayList<>();
    for (int i = 0; i < commits.size(); i++) {
      TreeSummary tree = trees.of(commits.get(i));
      tree.warnings().forEach(listener::warn);
      TreePath wrapper = tree.stripped();
      if (wrapper != null) {
        wrappers.add(wrapper);
        String name = commits.get(i).name();
        commits.subList(Math.max(0, i - 1), Math.min(commits.size(), i + 2)).stream()
            .filter(
                neighbour ->
                    trees.of(neighbour).topFolders().contains(wrapper)
                        && !tree.topFolders().contains(wrapper))
            .findFirst()
            .ifPresent(
                neighbour ->
                    listener.warn(
                        "stripping",
                        "stripped "
                            + wrapper
                            + "/ from "
                            + name
                            + ", but "
                            + neighbour.name()
                            + " keeps a folder of that name; if it is no wrapper, write 0 in "
                            + name
                            + ".strip"));
      }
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
      warnOfPackedReleases(
          commits.stream().filter(commit -> trees.of(commit).packed() != null).toList(),
          trees,
          listener);
    }
    series.options().filter().warnOfUnmatched(listener);
    if (rules != null) {
      rules.report();
    }
  }

  private static void warnOfPackedReleases(
      List<PlannedCommit> packed, SeriesTrees.Made trees, Listener listener) {
    if (!packed.isEmpty()) {
      String example =
          String.valueOf(trees.of(packed.get(0)).packed())
              .replace(packed.get(0).release().version(), "{version}");
      String subject =
          packed.get(0).name()
              + (packed.size() == 1
                  ? " holds"
                  : " and " + Text.count(packed.size() - 1, "other") + " hold");
      listener.warn(
          "archives in snapshots",
          subject
              + " nothing but archives, which are committed as files; if they are the releases, "
              + (packed.get(0).release().first().isArchive() ? "unpack it and " : "")
              + "take them with a pattern such as --match '*/"
              + example
              + "'");
    }
  }
}
