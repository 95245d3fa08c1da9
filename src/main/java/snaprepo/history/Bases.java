package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;
import snaprepo.input.Changes;
import snaprepo.input.Field;

/** Finds the commit to which each patch and partial drop is applied. */
final class Bases {
  private final Graph graph;
  private final Changes changes;
  private final Function<Entry, Optional<Parent>> parentOfNew;
  private final Map<String, List<Parent>> found = new HashMap<>();

  private Bases(Graph graph, Changes changes, Function<Entry, Optional<Parent>> parentOfNew) {
    this.graph = graph;
    this.changes = changes;
    this.parentOfNew = parentOfNew;
  }

  /**
   * Returns the bases as a {@link HistoryPlan} has them.
   *
   * @param parentOfNew gives the first parent of a release that the repository lacks
   */
  static Map<String, List<Parent>> of(
      Graph graph, Changes changes, Function<Entry, Optional<Parent>> parentOfNew) {
    Bases bases = new Bases(graph, changes, parentOfNew);
    for (Entry entry : graph.timeline.inInput()) {
      if (entry.isChange()) {
        bases.found.put(entry.name, bases.find(entry));
      } else if (entry.metadata().has(Field.BASE)) {
        throw new Failure(
                entry + " is a full snapshot, and so has no base",
                "give it the kind patch or partial, or remove the base")
            .at(entry.metadata().origin(Field.BASE).place());
      }
    }
    return bases.found;
  }

  private List<Parent> find(Entry entry) {
    Optional<Parent> parent = parentOf(entry.commit());
    String named = entry.metadata().get(Field.BASE);
    if (parent.isEmpty() && named == null && !entry.isNew() && graph.history.isShallow()) {
      throw Refusals.shallow("the base of " + entry + " is not in it");
    } else if (named == null) {
      return changes.cumulative() ? lastFull(entry, parent) : parent.stream().toList();
    }
    try {
      return List.of(
          graph
              .named
              .find(named, entry, parent.orElse(null))
              .orElseThrow(
                  () ->
                      new Failure(
                          "there is no release or commit '" + named + "'",
                          "name an earlier release as the base")));
    } catch (Failure e) {
      throw e.at(entry.metadata().origin(Field.BASE).place());
    }
  }

  private Optional<Parent> parentOf(Parent commit) {
    return commit instanceof Parent.Existing
        ? graph.ancestry.parents(commit).stream().findFirst()
        : graph.timeline.releaseOf(commit).flatMap(parentOfNew);
  }

  /**
   * Follows the first parents down to the last full snapshot. A commit does not say what it was
   * made from, so a release that has left the input folder may be one or not. Unless its name
   * tells, it is listed as a candidate and the search goes on.
   */
  private List<Parent> lastFull(Entry change, Optional<Parent> start) {
    List<Parent> candidates = new ArrayList<>();
    for (Optional<Parent> at = start; at.isPresent(); at = parentOf(at.get())) {
      Entry release = graph.timeline.releaseOf(at.get()).orElse(null);
      if (release == null) {
        if (at.get() instanceof Parent.Existing other && graph.history.isTagged(other.commit())) {
          candidates.add(other);
        }
      } else if (release.isChange()) {
        if (!release.metadata().has(Field.BASE) && found.containsKey(release.name)) {
          candidates.addAll(found.getOrDefault(release.name, List.of()));
          break;
        }
      } else if (hasTrueName(release) && changes.showsAsFull(release.name, change.release())) {
        return List.of(at.get());
      } else {
        candidates.add(at.get());
        if (release.isInInput()) {
          break;
        }
      }
    }
    return candidates;
  }

  /** Returns whether a release's name is known, and not made up from the version in its tag. */
  private static boolean hasTrueName(Entry release) {
    return release.isInInput()
        || requireNonNull(release.tag).contains(RefNames.escape(release.name))
        || requireNonNull(release.existing).subject().contains(release.name);
  }
}
