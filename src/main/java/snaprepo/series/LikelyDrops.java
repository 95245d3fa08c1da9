package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.tree.Folder;
import snaprepo.tree.Modes;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeOptions;
import snaprepo.tree.Trees;

/**
 * Warns of a full snapshot that looks like a partial drop, since its commit deletes all else.
 *
 * <p>The counts of files are compared first, so that nothing is read again in a usual series.
 */
final class LikelyDrops {
  /** A drop has at most one in this many of its parent's files. */
  private static final int SHARE = 3;

  /** A parent with fewer files may well have lost most of them. */
  private static final int FEWEST_FILES = 6;

  private final Series series;
  private final HistoryPlan plan;
  private final SeriesTrees.Made trees;
  private final Optional<Repo> repo;
  private final Map<Parent, Release> releases = new HashMap<>();
  private final Map<Parent, Set<TreePath>> paths = new HashMap<>();

  LikelyDrops(Series series, HistoryPlan plan, SeriesTrees.Made trees, Optional<Repo> repo) {
    this.plan = plan;
    this.series = series;
    this.trees = trees;
    this.repo = repo;
  }

  void warn(Listener listener) throws IOException {
    if (series.options().input().copies() || series.options().input().foldersOnly()) {
      return;
    }
    // Each drop in a row is compared with the release before the first.
    Map<Parent, Parent> before = new HashMap<>();
    for (PlannedCommit commit : plan.commits()) {
      Release release = commit.release();
      releases.put(commit.asParent(), release);
      Parent parent =
          commit.isNew() ? before.getOrDefault(commit.firstParent(), commit.firstParent()) : null;
      if (parent != null
          && !release.metadata().has(Field.KIND)
          && !release.metadata().isExact()
          && isDrop(release, parent)) {
        before.put(commit.asParent(), parent);
        listener.warn(
            Topic.PARTIAL_DROPS,
            String.format(
                "%s has only %s of the %d before it, so its commit deletes the rest; if it holds"
                    + " only what has changed, pass %s, or else write full in %1$s.kind",
                release.name(),
                Text.count(trees.of(release).files(), "file"),
                count(parent),
                ShellWords.option("--partial", Glob.literal(release.first().source()))));
      }
    }
  }

  /**
   * Returns whether the release is small, and under some stripping has four fifths of its files at
   * the parent's paths.
   */
  private boolean isDrop(Release release, Parent parent) throws IOException {
    int count = count(parent);
    if (count < FEWEST_FILES || trees.of(release).files() * SHARE > count) {
      return false;
    }
    List<TreePath> own = ChangedTrees.pathsIn(series.options(), release, release.first());
    Set<TreePath> known = pathsOf(parent);
    for (List<TreePath> rest = own; !rest.isEmpty(); ) {
      if (5 * rest.stream().filter(known::contains).count() >= 4L * own.size()) {
        return true;
      }
      rest = rest.stream().map(path -> path.strip(1)).filter(path -> !path.isRoot()).toList();
    }
    return false;
  }

  private int count(Parent parent) throws IOException {
    Release release = releases.get(parent);
    return release != null ? trees.of(release).files() : pathsOf(parent).size();
  }

  private Set<TreePath> pathsOf(Parent parent) throws IOException {
    Set<TreePath> known = paths.get(parent);
    if (known == null) {
      known = Trees.files(read(parent)).stream().map(Trees.File::path).collect(Collectors.toSet());
      paths.put(parent, known);
    }
    return known;
  }

  private Folder read(Parent parent) throws IOException {
    if (parent instanceof Parent.Existing existing) {
      try (ObjectReader objects = repo.orElseThrow().jgit().newObjectReader()) {
        return Trees.read(objects, existing.commit().tree());
      } catch (MissingObjectException inPartialClone) {
        // A warning is not worth a fetch.
        return new Folder();
      }
    }
    // A tree that was made from a change is not at hand, but its base has nearly the same paths.
    Release release = requireNonNull(releases.get(parent));
    List<Parent> bases = plan.bases().of(release.name());
    if (!bases.isEmpty()) {
      return read(bases.get(0));
    }
    // Git's rules are not applied here, so the limit could hit a file that they leave out.
    TreeOptions unlimited = new TreeOptions(false, false, Long.MAX_VALUE, Modes.KEEP);
    TreeMaker.Recipe files =
        new TreeMaker.Recipe(
            series.options().recipe(release).layers(), 0, TreePath.ROOT, unlimited, null);
    return TreeMaker.preview(files).root();
  }
}
