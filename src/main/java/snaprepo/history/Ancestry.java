package snaprepo.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells which commit descends from which, among those of the repository and those that are planned.
 */
final class Ancestry {
  private final ExistingHistory history;
  private final Map<Parent, List<Parent>> planned = new HashMap<>();

  /**
   * The parents that grafts give to roots, the planned grafts included; null until it is needed.
   */
  private @Nullable Map<Commit, List<Parent>> grafts;

  Ancestry(ExistingHistory history) {
    this.history = history;
  }

  void setParents(Parent commit, List<Parent> parents) {
    planned.put(commit, List.copyOf(parents));
  }

  void graft(Commit root, Parent parent) {
    grafts().put(root, List.of(parent));
  }

  /** Returns the parents that a commit stores, as far as the repository has them. */
  List<Parent> parents(Parent commit) {
    if (!(commit instanceof Parent.Existing existing)) {
      return planned.getOrDefault(commit, List.of());
    }
    return existing.commit().parents().stream()
        .map(id -> Parent.of(history.resolve(id.name())))
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns the parents that git shows for a commit, which for a root are those of its graft. */
  List<Parent> shownParents(Parent commit) {
    if (commit instanceof Parent.Existing root && root.commit().parents().isEmpty()) {
      return grafts().getOrDefault(root.commit(), List.of());
    }
    return parents(commit);
  }

  /** Returns the commit and its first parents, down to a root. Grafts are not followed. */
  List<Parent> firstParents(Parent tip) {
    List<Parent> line = new ArrayList<>(List.of(tip));
    for (List<Parent> parents = parents(tip);
        !parents.isEmpty();
        parents = parents(parents.get(0))) {
      line.add(parents.get(0));
    }
    return line;
  }

  /** Returns all commits that git shows below any of these commits. */
  Set<Parent> ancestors(Collection<Parent> commits) {
    Set<Parent> below = new HashSet<>();
    Deque<Parent> waiting = new ArrayDeque<>(commits);
    while (!waiting.isEmpty()) {
      shownParents(waiting.pop()).stream().filter(below::add).forEach(waiting::push);
    }
    return below;
  }

  /** Returns the tips together with all commits that git shows below them. */
  Set<Parent> shownFrom(Collection<Parent> tips) {
    Set<Parent> shown = ancestors(tips);
    shown.addAll(tips);
    return shown;
  }

  /** Returns whether git shows the target in the history of the tip, or the two are the same. */
  boolean reaches(Parent tip, Parent target) {
    Set<Parent> seen = new HashSet<>(Set.of(tip));
    Deque<Parent> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty() && !seen.contains(target)) {
      Parent at = waiting.pop();
      if (!(at instanceof Parent.Existing existing)) {
        parents(at).stream().filter(seen::add).forEach(waiting::push);
      } else if (target instanceof Parent.Existing wanted
          && history.contains(existing.commit(), wanted.commit())) {
        return true;
      } else {
        grafts()
            .forEach(
                (root, parents) -> {
                  if (history.contains(existing.commit(), root)) {
                    parents.stream().filter(seen::add).forEach(waiting::push);
                  }
                });
      }
    }
    return seen.contains(target);
  }

  private Map<Commit, List<Parent>> grafts() {
    if (grafts == null) {
      Map<Commit, List<Parent>> stored = new HashMap<>();
      history
          .grafts()
          .forEach((root, standIn) -> stored.put(root, parents(new Parent.Existing(standIn))));
      grafts = stored;
    }
    return grafts;
  }
}
