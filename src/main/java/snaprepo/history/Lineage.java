package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Metadata;

/**
 * Lines up releases on their branches: each follows the one before it, unless it names a parent.
 */
final class Lineage {
  private final Graph graph;
  private final ExistingHistory history;
  private final String main;

  /** The tip of each branch at the release that is being linked. */
  private final Map<String, Parent> tips = new HashMap<>();

  Lineage(Graph graph) {
    this.graph = graph;
    this.history = graph.history;
    this.main = graph.main;
    assignBranches();
  }

  private void assignBranches() {
    // This set holds the releases that descend, by their parent cells alone, from the latest row on
    // the main branch.
    Set<Entry> continuing = new LinkedHashSet<>();
    for (Entry entry : graph.timeline.inInput()) {
      Metadata metadata = entry.metadata();
      String branch = entry.followsByDefault() ? main : metadata.get(Field.BRANCH);
      if (branch != null) {
        graph.branches.put(entry, branch);
      }
      if (main.equals(branch)) {
        continuing = new LinkedHashSet<>(Set.of(entry));
      } else if (!metadata.has(Field.BRANCH)
          && metadata.origin(Field.PARENT).isCell()
          && (continuing.isEmpty() || continuing.contains(namedParent(entry)))) {
        continuing.add(entry);
      }
    }
    // A table may give parents instead of branches. The main branch then runs on to the highest
    // release that descends from its last row.
    continuing.removeIf(graph.branches::containsKey);
    List<Entry> reached = Ordering.BY_VERSION.byVersion(List.copyOf(continuing));
    Entry at = reached.isEmpty() ? null : reached.get(reached.size() - 1);
    while (at != null && graph.branches.putIfAbsent(at, main) == null) {
      at = namedParent(at);
    }
  }

  private @Nullable Entry namedParent(Entry entry) {
    String named = entry.metadata().get(Field.PARENT);
    return named == null ? null : graph.named.release(named);
  }

  /** Puts the new releases on the tips of their branches. */
  void append(Advice advice) {
    link(Set.of(), false, advice);
  }

  /**
   * Links the releases for {@code --before}. The main line follows no tip and moves no branch, and
   * runs through the departed releases that are among the {@code shown} commits.
   */
  void linkBelow(Set<Parent> shown, Advice advice) {
    link(shown, true, advice);
  }

  private void link(Set<Parent> shown, boolean isGrafted, Advice advice) {
    Map<String, Entry> lastExisting = new HashMap<>();
    Map<String, Entry> last = new LinkedHashMap<>();
    for (Entry entry : graph.timeline.inInput()) {
      String branch = graph.branches.get(entry);
      if (branch != null && !(isGrafted && branch.equals(main))) {
        last.put(branch, entry);
        if (!entry.isNew()) {
          lastExisting.put(branch, entry);
        }
      }
    }
    // Only a branch that has none of these releases starts at its present tip. The tip of any other
    // is followed from release to release.
    Set<String> branches = new LinkedHashSet<>(last.keySet());
    if (!isGrafted) {
      branches.add(main);
    }
    branches.removeAll(lastExisting.keySet());
    branches.forEach(this::startAtTip);
    for (Entry entry : graph.timeline.entries()) {
      String branch =
          !entry.isInInput() && shown.contains(entry.commit()) ? main : graph.branches.get(entry);
      Entry old = lastExisting.get(branch);
      if (entry.isNew()) {
        requireRoomAfter(old, entry, advice);
        graph.link(entry, tips.getOrDefault(branch, tips.get(main)), tips.get(main));
      }
      if (branch != null) {
        tips.put(branch, entry.commit());
        if (entry.equals(old)) {
          startAtTip(branch);
        }
      }
    }
    last.forEach(this::move);
  }

  private void startAtTip(String branch) {
    Commit tip = history.branch(branch);
    if (tip != null) {
      tips.put(branch, new Parent.Existing(tip));
    }
  }

  /** Refuses a new release that cannot follow the last one that its branch has, if there is one. */
  private void requireRoomAfter(@Nullable Entry old, Entry entry, Advice advice) {
    if (old == null) {
      return;
    }
    String branch = requireNonNull(graph.branches.get(entry));
    if (branch.equals(main) && history.branch(main) == null) {
      throw Refusals.noBranch(old, main);
    } else if (graph.timeline.place(old) > graph.timeline.place(entry)) {
      throw Refusals.tooEarly(entry, old, branch, advice);
    }
  }

  private void move(String branch, Entry last) {
    if (!last.isNew()) {
      return;
    }
    Commit old = history.branch(branch);
    if (old != null && !graph.ancestry.reaches(last.commit(), new Parent.Existing(old))) {
      throw Refusals.wouldLoseCommits(branch, last);
    }
    graph.moves.add(new HistoryPlan.BranchMove(branch, old, last.commit()));
  }
}
