package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.input.Field;
import snaprepo.naming.NameDates;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/** Refuses an append that would put releases in the wrong place, or import them twice. */
final class AppendChecks {
  /**
   * The number of commits of a branch that are searched for releases which have lost their tags.
   */
  private static final int RECENT_COMMITS = 5000;

  private final Graph graph;
  private final Timeline timeline;
  private final ExistingHistory history;
  private final List<Entry> fresh;
  private final @Nullable Commit tip;

  AppendChecks(Graph graph) {
    this.graph = graph;
    this.timeline = graph.timeline;
    this.history = graph.history;
    this.fresh = timeline.fresh();
    this.tip = fresh.isEmpty() ? null : history.branch(graph.main);
  }

  /**
   * Refuses a main branch that lacks a release which its remote-tracking branch has. A fetch brings
   * the tags of new releases, but leaves the local branch behind them.
   */
  void requireUpToDate() {
    if (tip == null) {
      return;
    }
    for (Commit remote : history.remoteTips(graph.main)) {
      if (history.contains(tip, remote)) {
        continue;
      }
      for (Entry entry : timeline.existing()) {
        Commit commit = requireNonNull(entry.existing);
        if (history.contains(remote, commit) && !history.contains(tip, commit)) {
          throw Refusals.behindRemote(graph.main, entry);
        }
      }
    }
  }

  /**
   * Refuses a release that may be hidden in a shallow clone. A missing tag does not show there that
   * a release is new; only sorting after every release of the clone does.
   */
  void requireNewIfShallow() {
    if (!history.isShallow() || fresh.isEmpty()) {
      return;
    }
    List<Entry> existing = timeline.existing();
    for (Entry entry : fresh) {
      if (mayBeHidden(entry, existing)) {
        throw Refusals.mayBeInShallowClone(entry);
      }
    }
    if (existing.isEmpty()) {
      graph.warnings.add(takenToBeNew(fresh.get(0)));
    }
  }

  /**
   * Returns whether a release that seems new may lie in the part of the history that is cut off.
   */
  private boolean mayBeHidden(Entry entry, List<Entry> existing) {
    if (existing.isEmpty()) {
      return tip != null && fresh.size() > 1;
    }
    Entry highest = existing.get(existing.size() - 1);
    if (!entry.metadata().has(Field.PARENT) && timeline.place(entry) < timeline.place(highest)) {
      return true;
    }
    // The release may also be hidden if an undated one has the same numbers, since only dates could
    // show which of the two is the later.
    return existing.stream()
        .anyMatch(
            old ->
                old.date == null
                    && VersionOrder.haveSameNumbers(old.version, entry.version)
                    && VersionOrder.compare(old.version, entry.version) != 0);
  }

  /**
   * Refuses, under {@code --branches}, a release that forks below a shallow clone's commits, since
   * its parent is out of sight.
   */
  void requireParentsIfShallow() {
    for (Entry entry : fresh) {
      if (history.isShallow()
          && entry.followsByDefault()
          && !timeline.existing().isEmpty()
          && timeline.highestOutBefore(entry).isEmpty()) {
        throw Refusals.shallow("the parent of " + entry + " may not be in it");
      }
    }
  }

  /**
   * Refuses to start a main branch when the repository has the releases on other branches, among
   * which the user must choose.
   */
  void requireBranch() {
    List<Entry> existing = timeline.existing();
    if (tip == null && !existing.isEmpty() && fresh.stream().anyMatch(Entry::followsByDefault)) {
      throw Refusals.noBranch(existing.get(existing.size() - 1), graph.main);
    }
  }

  /**
   * Refuses a new release that sorts before one on the main branch which has left the input folder.
   *
   * @param isOrderChosen whether the user chose the order. If not, plain numbers may be those of
   *     backups that rotate, and get only a warning unless the dates agree with them.
   */
  void requireNewest(boolean isOrderChosen, Advice advice) {
    Entry first = fresh.stream().filter(Entry::followsByDefault).findFirst().orElse(null);
    if (first == null || tip == null) {
      return;
    }
    for (Entry later : timeline.after(first)) {
      if (later.isInInput() || !graph.ancestry.reaches(new Parent.Existing(tip), later.commit())) {
        continue;
      }
      boolean isOlder =
          first.date != null
              && later.date != null
              && ReleaseDates.isWellBefore(first.date, later.date);
      if (isOrderChosen || isOlder || isTelling(first.version) || isTelling(later.version)) {
        throw Refusals.tooEarly(first, later, graph.main, advice);
      }
      graph.warnings.add(goesAfter(first, later));
      return;
    }
  }

  /**
   * Returns whether a version is dotted or a date, and so is no number of a backup that rotates.
   */
  private static boolean isTelling(String version) {
    return VersionNames.isDotted(version)
        || new NameDates(List.of(version)).evident(version) != null;
  }

  /**
   * Refuses a new release whose content and message are on a branch already, in a commit without
   * its tag.
   */
  void requireNotImported(Wording wording, Map<Entry, Header> headers) {
    if (fresh.isEmpty()) {
      return;
    }
    Map<Optional<ObjectId>, List<Entry>> byTree =
        fresh.stream()
            .collect(Collectors.groupingBy(entry -> wording.facts().treeOf(entry.release())));
    for (Map.Entry<String, Commit> top : history.branches().entrySet()) {
      String branch = top.getKey();
      if (!branch.equals(graph.main) && !branch.startsWith(BranchInference.PREFIX)) {
        continue;
      }
      for (Commit commit : sinceLastRelease(top.getValue())) {
        List<Entry> sameTree = byTree.getOrDefault(Optional.of(commit.tree()), List.of());
        for (Entry entry : history.isShallow() ? fresh : sameTree) {
          if (entry.tag != null
              && hasMessage(commit, entry, requireNonNull(headers.get(entry)), wording)) {
            throw history.isShallow()
                ? Refusals.mayBeInShallowClone(entry)
                : Refusals.lacksTag(entry, commit, branch);
          }
        }
      }
    }
  }

  /**
   * Returns whether a commit has the entry's message. For an untagged commit, the message may also
   * hold the commit's own date, since a date from a parent or from the clock differs between runs.
   */
  private boolean hasMessage(Commit commit, Entry entry, Header header, Wording wording) {
    return wording.isMessageOf(commit, entry.release(), header.authored().time())
        || (wording.isMessageOf(commit, entry.release(), commit.header().authored().time())
            && !history.isTagged(commit));
  }

  private List<Commit> sinceLastRelease(Commit top) {
    List<Commit> recent = new ArrayList<>();
    Commit at = top;
    while (at != null
        && recent.size() < RECENT_COMMITS
        && timeline.releaseOf(new Parent.Existing(at)).isEmpty()) {
      recent.add(at);
      at = at.parents().isEmpty() ? null : history.resolve(at.parents().get(0).name());
    }
    return recent;
  }

  private static Warning takenToBeNew(Entry entry) {
    return new Warning(
        Topic.TAGS,
        "the repository is a shallow clone without tags of this series, so "
            + entry
            + " is taken to be new; to be sure, "
            + Refusals.UNSHALLOW);
  }

  private static Warning goesAfter(Entry entry, Entry later) {
    return new Warning(
        Topic.ORDER,
        String.format(
            "%s sorts before %s, but goes after it, as a backup with a rotating number would; if it"
                + " is a backport, name its parent in %s.branch",
            entry, later, entry));
  }
}
