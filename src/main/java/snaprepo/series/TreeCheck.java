package snaprepo.series;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.DiskPaths;
import snaprepo.history.Commit;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.input.OrderFile;
import snaprepo.repo.Repo;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.Trees;

/**
 * Lists each tree's files on request, and refuses a release that the repository has with other
 * content or without its tag.
 */
public final class TreeCheck implements SeriesTrees.Inspector {
  private static final int PATHS_SHOWN = 5;

  private final HistoryPlan plan;
  private final @Nullable Repo repo;
  private final Listener listener;

  /** The repository is null if it is new. */
  public TreeCheck(HistoryPlan plan, @Nullable Repo repo, Listener listener) {
    this.plan = plan;
    this.repo = repo;
    this.listener = listener;
  }

  @Override
  public void inspect(PlannedCommit commit, TreeMaker.Draft draft) throws IOException {
    if (listener.wantsDetails()) {
      Trees.forEachBlob(draft.root(), (path, id) -> listener.detail(commit.name() + ": " + path));
    }
    for (Commit same : commit.isNew() ? plan.untagged() : List.<Commit>of()) {
      if (same.tree().equals(draft.tree().id())) {
        throw new Failure(
            commit.name()
                + " is on "
                + plan.branch()
                + " already as "
                + same.id().name()
                + ", but has no tag "
                + commit.tag(),
            "run git fetch --tags, give --tag as before, or tag that commit");
      }
    }
    Commit existing = commit.existing();
    if (repo == null || existing == null || existing.tree().equals(draft.tree().id())) {
      return;
    }
    repo.completeTrees(List.of(existing.id()));
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      List<Trees.Difference> all = Trees.compare(Trees.read(reader, existing.tree()), draft.root());
      String paths =
          all.stream()
              .limit(PATHS_SHOWN)
              .map(difference -> difference.path().toString())
              .collect(Collectors.joining(", "));
      throw new Failure(
          (commit.tag() == null ? "the commit of " + commit.name() : "the tag " + commit.tag())
              + " exists with other content than "
              + DiskPaths.text(commit.release().first().path())
              + ", in "
              + paths
              + (all.size() > PATHS_SHOWN
                  ? " and " + (all.size() - PATHS_SHOWN) + " more, which snaprepo verify lists"
                  : ""),
          "to keep what is there and go on, move the snapshot out of INPUT or leave it out of "
              + OrderFile.NAME
              + "; to replace it, import into a new repository");
    }
  }
}
