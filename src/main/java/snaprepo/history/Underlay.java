package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/**
 * {@code --before}: where a series of older releases meets the history of a branch. That history is
 * followed as git shows it, through any grafts, so that one series can go under another.
 */
final class Underlay {
  /** The commits that go under the branch; the others are in its history already. */
  final List<PlannedCommit> older;

  /** What the new ones follow; null if they start a root. */
  final @Nullable Commit start;

  private final List<PlannedCommit> commits;
  private final String branch;
  private final ExistingHistory history;
  private final Set<ObjectId> shown = new HashSet<>();

  /** The roots that have been given a parent, by that parent. */
  private final Map<ObjectId, Commit> grafted = new HashMap<>();

  private final Commit root;

  Underlay(List<PlannedCommit> commits, SeriesTags tags, String branch, ExistingHistory history) {
    this.commits = commits;
    this.branch = branch;
    this.history = history;
    Commit tip = history.at(R_HEADS + branch);
    if (tip == null) {
      throw new Failure(
          "there is no branch " + branch + " to put the releases before",
          "check the name after --before");
    } else if (history.isShallow()) {
      throw new Failure(
          "the repository is a shallow clone, so the root of " + branch + " is not in it",
          "run git fetch --unshallow --tags first");
    }
    Commit bottom = walk(tip);
    List<PlannedCommit> line =
        commits.stream().filter(commit -> isOnLine(commit.release())).toList();
    PlannedCommit fresh = line.stream().filter(PlannedCommit::isNew).findFirst().orElse(null);
    int cut = fresh == null ? line.size() : line.indexOf(fresh);
    // With nothing new, the series ends with the last release that the branch does not truly hold.
    while (fresh == null
        && cut > 0
        && history.contains(tip, requireNonNull(line.get(cut - 1).existing()))) {
      cut--;
    }
    List<SeriesTags.Other> others =
        VersionOrder.sorted(
            tags.others().stream().filter(other -> shown.contains(other.commit().id())).toList(),
            SeriesTags.Other::version);
    start = startOf(cut == 0 ? null : line.get(cut - 1), fresh, others, tags);
    List<PlannedCommit> above =
        line.subList(cut, line.size()).stream().filter(commit -> !commit.isNew()).toList();
    PlannedCommit last =
        line.stream().filter(PlannedCommit::isNew).reduce((a, b) -> b).orElse(null);
    boolean isInside =
        start != null && shown.contains(start.id()) && !grafted.containsKey(start.id());
    if (last != null && (isInside || straddles(line, above, last, others, tags))) {
      throw new Failure(
          "the new snapshot " + last.name() + " is not older than all releases on " + branch,
          "leave it out here, and add it without --before");
    }
    older = commits.stream().filter(commit -> !above.contains(commit)).toList();
    root = start == null ? bottom : grafted.getOrDefault(start.id(), bottom);
  }

  /** The release that the first new one follows, which may have left the input folder. */
  private static @Nullable Commit startOf(
      @Nullable PlannedCommit previous,
      @Nullable PlannedCommit fresh,
      List<SeriesTags.Other> others,
      SeriesTags tags) {
    Commit start = previous == null ? null : previous.existing();
    for (SeriesTags.Other other : others) {
      if (fresh != null
          && !tags.isLater(other, fresh)
          && (previous == null || tags.isLater(other, previous))) {
        start = other.commit();
      }
    }
    return start;
  }

  /** Whether a release that the branch shows sorts among the new ones. */
  private static boolean straddles(
      List<PlannedCommit> line,
      List<PlannedCommit> above,
      PlannedCommit last,
      List<SeriesTags.Other> others,
      SeriesTags tags) {
    return (!above.isEmpty() && line.indexOf(above.get(0)) < line.indexOf(last))
        || others.stream()
            .anyMatch(
                other ->
                    !tags.isLater(other, last)
                        && line.stream()
                            .anyMatch(commit -> commit.isNew() && tags.isLater(other, commit)));
  }

  private static boolean isOnLine(Release release) {
    String branch = release.metadata().get(Field.BRANCH);
    return branch == null
        ? !release.metadata().has(Field.PARENT)
        : !branch.equals(Metadata.NONE) && !branch.startsWith(BranchInference.PREFIX);
  }

  /** Down the first parents, to the root. */
  private Commit walk(Commit tip) {
    Commit at = tip;
    while (shown.add(at.id())) {
      List<ObjectId> parents = requireNonNullElse(replacement(at), at).parents();
      Commit parent = parents.isEmpty() ? null : history.resolve(parents.get(0).name());
      if (parent == null) {
        return at;
      } else if (at.parents().isEmpty()) {
        grafted.put(parent.id(), at);
      }
      at = parent;
    }
    throw new Failure(
        "the grafts in refs/replace form a loop at " + at.id().name(),
        "remove one with git replace -d");
  }

  private @Nullable Commit replacement(Commit commit) {
    return history.at(HistoryPlan.Join.refOf(commit.id()));
  }

  /** The plan, in which a graft holds on to the main line of the older releases, and no branch. */
  HistoryPlan plan(Graph linked, String main, Map<String, Commit> tagged) {
    Parent last =
        linked.moves().stream()
            .filter(move -> move.branch().equals(main))
            .findFirst()
            .map(HistoryPlan.BranchMove::to)
            .orElse(null);
    Parent parent = last != null ? last : Parent.of(start);
    Commit replaced = replacement(root);
    boolean isThere = last == null && start != null && shown.contains(start.id());
    return new HistoryPlan(
        Stream.concat(
                linked.commits().stream(),
                commits.stream().filter(commit -> !older.contains(commit)))
            .toList(),
        branch,
        linked.moves().stream().filter(move -> !move.branch().equals(main)).toList(),
        parent == null
            ? null
            : new HistoryPlan.Join(root, replaced == null ? null : replaced.id(), parent, isThere),
        tagged,
        List.of());
  }
}
