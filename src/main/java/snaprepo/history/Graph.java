package snaprepo.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Warning;

/** The parents and branches of a series while they are being worked out. */
final class Graph {
  final Timeline timeline;
  final ExistingHistory history;

  /**
   * The main branch, on which a release goes unless a sidecar, a table or {@code --branches} puts
   * it elsewhere.
   */
  final String main;

  final Ancestry ancestry;
  final NamedParents named;

  /** Maps each release to the name of its branch. A release on no branch is absent. */
  final Map<Entry, String> branches = new HashMap<>();

  final List<HistoryPlan.BranchMove> moves = new ArrayList<>();
  final List<HistoryPlan.Graft> grafts = new ArrayList<>();
  final List<Warning> warnings = new ArrayList<>();

  Graph(Timeline timeline, ExistingHistory history, String main) {
    this.timeline = timeline;
    this.history = history;
    this.main = main;
    this.ancestry = new Ancestry(history);
    this.named = new NamedParents(timeline, ancestry, history, main);
  }

  /**
   * Gives a new entry its parents.
   *
   * @param usual its first parent unless it names one
   * @param tip what the main branch's name means at this point
   */
  void link(Entry entry, @Nullable Parent usual, @Nullable Parent tip) {
    ancestry.setParents(entry.commit(), named.parents(entry, usual, tip));
  }

  boolean isOnMain(Entry entry) {
    return main.equals(branches.get(entry));
  }

  Optional<Parent> firstParent(Entry entry) {
    return ancestry.parents(entry.commit()).stream().findFirst();
  }

  /** Returns whether a new release has the very tree of its only parent. */
  boolean repeatsParent(Entry entry, ContentFacts facts) {
    List<Parent> parents = ancestry.parents(entry.commit());
    if (!entry.isNew() || parents.size() != 1) {
      return false;
    }
    ObjectId inherited =
        parents.get(0) instanceof Parent.Planned planned
            ? facts.trees().get(planned.release())
            : ((Parent.Existing) parents.get(0)).commit().tree();
    return facts.treeOf(entry.release()).filter(tree -> tree.equals(inherited)).isPresent();
  }

  /**
   * Refuses a plan in which a release would be lost, or which would leave a new repository without
   * its branch.
   */
  void requireAllReached() {
    Set<Parent> reached = new HashSet<>();
    moves.stream().map(HistoryPlan.BranchMove::to).filter(Objects::nonNull).forEach(reached::add);
    grafts.forEach(graft -> reached.add(graft.parent()));
    List<Entry> fresh = timeline.fresh();
    for (int i = fresh.size() - 1; i >= 0; i--) {
      Entry entry = fresh.get(i);
      if (entry.tag == null && !reached.contains(entry.commit())) {
        throw Refusals.unreachable(entry);
      }
      reached.addAll(ancestry.parents(entry.commit()));
    }
    Set<String> moved =
        moves.stream()
            .map(HistoryPlan.BranchMove::branch)
            .collect(Collectors.toCollection(TreeSet::new));
    if (!moved.isEmpty()
        && !moved.contains(main)
        && grafts.isEmpty()
        && timeline.existing().isEmpty()
        && history.branch(main) == null) {
      throw Refusals.emptyBranch(main, moved);
    }
  }
}
