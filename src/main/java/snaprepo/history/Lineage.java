package snaprepo.history;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/**
 * Lines up releases on their branches: each follows the one before it, unless it names a parent.
 */
final class Lineage {
  private final String main;
  private final Function<String, @Nullable Commit> oldTips;
  private final Revisions revisions;
  private final List<PlannedCommit> commits;

  /** For each branch, the last of its releases that the repository has. */
  private final Map<String, PlannedCommit> lastOld = new HashMap<>();

  private final Map<String, Parent> tips = new LinkedHashMap<>();

  Lineage(
      List<PlannedCommit> recognised,
      String main,
      Function<String, @Nullable Commit> oldTips,
      ExistingHistory history) {
    this.main = main;
    this.oldTips = oldTips;
    this.revisions = new Revisions(recognised, history, main);
    this.commits = onBranches(recognised);
    commits.stream()
        .filter(commit -> !commit.isNew() && commit.branch() != null)
        .forEach(commit -> lastOld.put(commit.branch(), commit));
  }

  /** Whether a release goes on the main branch just by its place in the order. */
  static boolean followsByDefault(Release release) {
    return !release.metadata().has(Field.PARENT) && !release.metadata().has(Field.BRANCH);
  }

  private List<PlannedCommit> onBranches(List<PlannedCommit> recognised) {
    Map<String, String> branches = new HashMap<>();
    Map<String, Release> continuing = new HashMap<>();
    for (PlannedCommit commit : recognised) {
      Metadata metadata = commit.release().metadata();
      String branch = followsByDefault(commit.release()) ? main : metadata.get(Field.BRANCH);
      if (branch != null && !branch.equals(Metadata.NONE)) {
        branches.put(commit.name(), branch);
      }
      PlannedCommit parent = namedParent(commit);
      if (main.equals(branch)) {
        continuing = new HashMap<>(Map.of(commit.name(), commit.release()));
      } else if (branch == null
          && metadata.origin(Field.PARENT).isCell()
          && (continuing.isEmpty() || (parent != null && continuing.containsKey(parent.name())))) {
        continuing.put(commit.name(), commit.release());
      }
    }
    // A table may give parents instead of branches. The main one then runs on to the highest
    // release that descends from its last row.
    List<Release> reached =
        Ordering.byVersion(
            continuing.values().stream()
                .filter(release -> !branches.containsKey(release.name()))
                .toList(),
            false);
    PlannedCommit at =
        reached.isEmpty() ? null : revisions.release(reached.get(reached.size() - 1).name());
    while (at != null && branches.putIfAbsent(at.name(), main) == null) {
      at = namedParent(at);
    }
    return recognised.stream().map(commit -> commit.on(branches.get(commit.name()))).toList();
  }

  private @Nullable PlannedCommit namedParent(PlannedCommit commit) {
    String named = commit.release().metadata().get(Field.PARENT);
    return named == null ? null : revisions.release(named);
  }

  Graph link() {
    List<PlannedCommit> linked = new ArrayList<>();
    Map<String, PlannedCommit> ends = new LinkedHashMap<>();
    for (PlannedCommit commit : commits) {
      String branch = commit.branch();
      PlannedCommit done = commit.isNew() ? withParents(commit) : commit;
      if (branch != null) {
        // Up to the last release that is in already, the tip is what it was at that point.
        Commit oldTip = commit.equals(lastOld.get(branch)) ? oldTips.apply(branch) : null;
        tips.put(branch, oldTip != null ? new Parent.Existing(oldTip) : done.asParent());
        ends.put(branch, done);
      }
      revisions.add(done);
      linked.add(done);
    }
    List<HistoryPlan.BranchMove> moves = new ArrayList<>();
    ends.forEach(
        (branch, end) -> {
          Commit old = end.isNew() ? oldTips.apply(branch) : null;
          if (old != null && !revisions.reaches(end.asParent(), old)) {
            throw Graph.wouldLoseCommits(branch, end.name());
          } else if (end.isNew()) {
            moves.add(
                new HistoryPlan.BranchMove(branch, old == null ? null : old.id(), end.asParent()));
          }
        });
    return new Graph(linked, moves);
  }

  private PlannedCommit withParents(PlannedCommit commit) {
    String branch = requireNonNullElse(commit.branch(), main);
    PlannedCommit old = commit.branch() == null ? null : lastOld.get(branch);
    if (old != null && branch.equals(main) && oldTips.apply(main) == null) {
      throw Graph.noBranch(requireNonNullElse(old.tag(), old.name()), main);
    } else if (old != null && !revisions.isEarlier(old)) {
      throw AppendChecks.tooEarly(commit.name(), old.name(), branch);
    }
    Parent own = tip(branch);
    return commit.withParents(
        revisions.parents(commit.release(), own != null ? own : tip(main), tip(main)));
  }

  private @Nullable Parent tip(String branch) {
    return tips.containsKey(branch) || lastOld.containsKey(branch)
        ? tips.get(branch)
        : Parent.of(oldTips.apply(branch));
  }
}
