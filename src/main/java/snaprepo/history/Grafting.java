package snaprepo.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import snaprepo.core.Topic;
import snaprepo.core.Warning;

/**
 * Carries out {@code --before}: joins the root of a branch to the last release that is not dated
 * after it.
 *
 * <p>The branch is followed as git shows it, through its grafts. Each root on the way is a seam at
 * which releases can go in, so that older ones can be added in steps.
 */
final class Grafting {
  private final Graph graph;
  private final Timeline timeline;
  private final String branch;
  private final Parent tip;

  /**
   * The releases that would have been joined if they were not dated after a root, each with that
   * root's date.
   */
  private final Map<Entry, Instant> tooLate = new HashMap<>();

  /** The place on the timeline of the lowest release above the root that is being joined. */
  private int ceiling;

  Grafting(Graph graph, String branch) {
    this.graph = graph;
    this.timeline = graph.timeline;
    this.branch = branch;
    this.ceiling = timeline.entries().size();
    Commit commit = graph.history.branch(branch);
    if (commit == null) {
      throw Refusals.nothingToGoBefore(branch);
    } else if (graph.history.isShallow()) {
      throw Refusals.shallow("the root of " + branch + " is not in it");
    }
    this.tip = new Parent.Existing(commit);
  }

  /** Returns the commits that git shows on the branch, with the grafts that are planned so far. */
  Set<Parent> shown() {
    return graph.ancestry.shownFrom(List.of(tip));
  }

  /** Plans the grafts. Only the releases that pass the test may be joined. */
  void join(Predicate<Entry> mayBeJoined) {
    Set<Parent> roots = new HashSet<>();
    // Once the series is under the branch, only a new release changes the grafts, so that a second
    // run does nothing.
    boolean isJoined = false;
    Parent top = tip;
    while (true) {
      List<Parent> segment = graph.ancestry.firstParents(top);
      segment.forEach(commit -> timeline.releaseOf(commit).ifPresent(this::lowerCeiling));
      if (!(segment.get(segment.size() - 1) instanceof Parent.Existing root)) {
        return;
      } else if (!roots.add(root)) {
        throw Refusals.graftLoop(root.commit());
      }
      Parent old = graph.ancestry.shownParents(root).stream().findFirst().orElse(null);
      Optional<Entry> joined = old == null ? Optional.empty() : timeline.releaseOf(old);
      if (old != null && joined.isEmpty()) {
        top = old;
        continue;
      }
      isJoined |= joined.isPresent();
      Optional<Entry> target =
          choose(root, joined, isJoined ? mayBeJoined.and(Entry::isNew) : mayBeJoined);
      if (target.isEmpty()) {
        return;
      }
      top = target.get().commit();
      Commit standIn = graph.history.grafts().get(root.commit());
      graph.grafts.add(new HistoryPlan.Graft(root.commit(), standIn, top, top.equals(old)));
      graph.ancestry.graft(root.commit(), top);
      isJoined = true;
    }
  }

  private void lowerCeiling(Entry entry) {
    ceiling = Math.min(ceiling, timeline.place(entry));
  }

  /**
   * Chooses the parent of a root, among the releases that sort between its present one and the
   * ceiling.
   */
  private Optional<Entry> choose(
      Parent.Existing root, Optional<Entry> joined, Predicate<Entry> mayBeJoined) {
    Instant rootDate =
        timeline
            .releaseOf(root)
            .map(entry -> Optional.ofNullable(entry.date))
            .orElse(Optional.ofNullable(root.commit().date()))
            .orElse(Instant.MAX);
    List<Entry> late = new ArrayList<>();
    Optional<Entry> chosen = joined;
    int floor = joined.map(timeline::place).orElse(-1);
    for (int i = ceiling - 1; i > floor; i--) {
      Entry entry = timeline.entries().get(i);
      if (!entry.isInInput()
          || !mayBeJoined.test(entry)
          || graph.ancestry.reaches(entry.commit(), root)) {
        continue;
      }
      if (!timeline.date(entry).isAfter(rootDate)) {
        chosen = Optional.of(entry);
        break;
      }
      late.add(entry);
    }
    if (chosen.isEmpty() && !late.isEmpty()) {
      // No date fits, as when copying has reset the file times, so the order alone decides.
      warnOfDate(late.get(0), rootDate, ", under which it goes; check that it is older");
      return Optional.of(late.get(0));
    }
    late.forEach(entry -> tooLate.put(entry, rootDate));
    return chosen;
  }

  /** Refuses, without {@code --branches}, a new release of the main line that no graft leads to. */
  void requireAllJoined() {
    Set<Parent> shown = shown();
    for (Entry entry : timeline.fresh()) {
      if (!graph.isOnMain(entry) || shown.contains(entry.commit())) {
        continue;
      }
      Instant rootDate = tooLate.get(entry);
      if (rootDate == null) {
        throw Refusals.notOlder(entry, branch);
      }
      graph.branches.remove(entry);
      warnOfDate(
          entry,
          rootDate,
          ", so it is tagged but not in that history; if its date is wrong, write another in "
              + entry
              + ".date");
    }
  }

  /**
   * Refuses, under {@code --branches}, a release that is higher than those which the branch itself
   * has.
   */
  void requireNoneHigher() {
    Entry highest = timeline.highest();
    if (highest.isNew()
        && graph.ancestry.firstParents(tip).stream()
            .anyMatch(commit -> timeline.releaseOf(commit).isPresent())) {
      throw Refusals.notOlder(highest, branch);
    }
  }

  private void warnOfDate(Entry entry, Instant rootDate, String consequence) {
    graph.warnings.add(
        new Warning(
            Topic.ORDER,
            String.format(
                "%s (%s) is dated after the root of %s (%s)%s",
                entry,
                ReleaseDates.day(timeline.date(entry)),
                branch,
                ReleaseDates.day(rootDate),
                consequence)));
  }
}
