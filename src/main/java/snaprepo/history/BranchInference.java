package snaprepo.history;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.RefNames;
import snaprepo.input.Field;
import snaprepo.naming.VersionNames;

/**
 * Carries out {@code --branches}. A release's parent is the highest one that sorts before it and is
 * not dated after it. The main branch ends at the highest of all, and every other tip gets a
 * maintenance branch.
 */
final class BranchInference {
  static final String PREFIX = "maint/";

  private static final Pattern NUMBER = Pattern.compile("\\G[._]?\\d+");

  private final Graph graph;
  private final Timeline timeline;
  private final ExistingHistory history;

  /** The maintenance branches that the repository's releases called for before this run. */
  private final Map<String, Entry> oldLines;

  /** The branch that the highest release belongs on, or that a graft joins it to. */
  private final String trunk;

  /** Gives the new releases their parents. */
  BranchInference(Graph graph, String trunk) {
    this.trunk = trunk;
    this.graph = graph;
    this.timeline = graph.timeline;
    this.history = graph.history;
    this.oldLines = lines(timeline.existing(), Parent.of(history.branch(trunk)));
    for (Entry entry : timeline.fresh()) {

      // If every lower release is dated later, the entry follows the one before it in the
      // repository and starts no new root, since those commits may just be dated by the day of
      // their import.
      Optional<Entry> parent =
          timeline
              .highestOutBefore(entry)
              .or(() -> timeline.previous(entry).filter(old -> !old.isNew()));
      link(entry, parent.map(Entry::commit).orElse(null));
    }
  }

  /** Takes the main branch to the highest release, if that is new and may go on its tip. */
  void advanceMain() {
    Entry highest = timeline.highest();
    List<Entry> existing = timeline.existing();
    if (highest.isNew() && !existing.isEmpty() && history.branch(graph.main) == null) {
      throw Refusals.noBranch(existing.get(existing.size() - 1), graph.main);
    } else if (highest.isNew()) {
      advance(graph.main, highest);
    }
  }

  /**
   * Gives each tip beside the main branch a branch of its own. Only what this run changes is
   * touched, so a branch that the user has deleted stays away.
   */
  void moveMaintenanceBranches() {
    Parent mainTip =
        graph.moves.isEmpty() ? Parent.of(history.branch(trunk)) : graph.moves.get(0).to();
    Map<String, Entry> lines = lines(timeline.entries(), mainTip);
    lines.forEach(
        (line, tip) -> {
          if (!tip.equals(oldLines.get(line))) {
            String branch = line;
            for (int n = 2;
                (!branch.equals(line) && lines.containsKey(branch)) || !advance(branch, tip);
                n++) {
              branch = line + "-" + n;
            }
          }
        });
    oldLines.forEach(
        (line, tip) -> {
          boolean isNeeded =
              lines.containsKey(line)
                  || graph.moves.stream().anyMatch(move -> move.branch().equals(line));
          Commit at = isNeeded ? null : history.branch(line);
          if (at != null && at.equals(tip.existing) && history.mayDelete(line)) {
            graph.moves.add(new HistoryPlan.BranchMove(line, at, null));
          }
        });
  }

  /**
   * Moves a branch to a release. Commits of the user's own stay on it, and the new releases follow
   * them.
   *
   * @return false if the releases cannot follow those commits, so that they need another branch
   */
  private boolean advance(String branch, Entry tip) {
    Commit old = history.branch(branch);
    List<Entry> chain = unplacedChain(tip);
    if (old != null
        && timeline.releaseOf(new Parent.Existing(old)).isEmpty()
        && !graph.ancestry.reaches(tip.commit(), new Parent.Existing(old))) {
      int first = firstNotOlder(chain, old);
      if (first == chain.size()
          || (!branch.equals(graph.main) && (first > 0 || !continues(chain.get(0), old)))) {
        return false;
      }
      chain = chain.subList(first, chain.size());
      putOnTop(chain.get(0), old, branch);
    }
    chain.forEach(entry -> graph.branches.put(entry, branch));
    if (old == null || !old.equals(tip.existing)) {
      graph.moves.add(new HistoryPlan.BranchMove(branch, old, tip.commit()));
    }
    return true;
  }

  /** Returns the new releases that lead to a tip and are on no branch yet, the oldest first. */
  private List<Entry> unplacedChain(Entry tip) {
    List<Entry> chain = new ArrayList<>();
    for (Entry at = tip; at != null && at.isNew() && !graph.branches.containsKey(at); ) {
      chain.add(at);
      at = graph.firstParent(at).flatMap(timeline::releaseOf).orElse(null);
    }
    Collections.reverse(chain);
    return chain;
  }

  /**
   * Returns the index of the first release in a chain that is not dated before a branch's tip. An
   * older release never goes on top of the tip, since its commit would undo all the work up to
   * there.
   */
  private static int firstNotOlder(List<Entry> chain, Commit tip) {
    Instant tipDate = requireNonNullElse(tip.date(), Instant.MIN);
    int first = 0;
    for (Entry entry : chain) {
      // An undated release counts as older only if the one before it is.
      boolean isOlder =
          entry.date == null ? first > 0 : ReleaseDates.isWellBefore(entry.date, tipDate);
      if (!isOlder) {
        break;
      }
      first++;
    }
    return first;
  }

  /**
   * Returns whether the user's commits on a maintenance branch continue the line that this release
   * is of.
   */
  private boolean continues(Entry entry, Commit tip) {
    return graph
        .firstParent(entry)
        .filter(base -> graph.ancestry.reaches(new Parent.Existing(tip), base))
        .isPresent();
  }

  private void putOnTop(Entry entry, Commit tip, String branch) {
    if (entry.metadata().has(Field.PARENT)) {
      throw Refusals.wouldLoseCommits(branch, entry);
    }
    link(entry, new Parent.Existing(tip));
  }

  /**
   * Gives an entry its parents. In its sidecars, the main branch's name means the release before
   * it.
   */
  private void link(Entry entry, @Nullable Parent usual) {
    graph.link(entry, usual, timeline.previous(entry).map(Entry::commit).orElse(null));
  }

  /**
   * Names a branch for each of these releases from which neither another release nor the main
   * branch descends.
   */
  private Map<String, Entry> lines(List<Entry> entries, @Nullable Parent mainTip) {
    Map<String, Entry> lines = new TreeMap<>();
    if (entries.isEmpty()) {
      return lines;
    }
    List<Parent> tips = new ArrayList<>(entries.stream().map(Entry::commit).toList());
    Set<Parent> covered = new HashSet<>();
    if (mainTip != null) {
      tips.add(mainTip);
      covered.add(mainTip);
    }
    covered.addAll(graph.ancestry.ancestors(tips));
    for (int i = entries.size() - 1; i >= 0; i--) {
      Entry entry = entries.get(i);
      if (covered.add(entry.commit())) {
        String next = i + 1 < entries.size() ? entries.get(i + 1).version : "";
        String line = RefNames.escape(PREFIX + lineOf(entry.version, next));
        String name = line;
        for (int n = 2; name.equals(graph.main) || lines.putIfAbsent(name, entry) != null; n++) {
          name = line + "-" + n;
        }
      }
    }
    return lines;
  }

  /**
   * Returns the name of a version's line: its first two numbers, and as many more as it takes to
   * tell it from the next version.
   */
  private static String lineOf(String version, String next) {
    Matcher numbers = NUMBER.matcher(version);
    boolean differs = false;
    for (int count = 1; numbers.find(); count++) {
      String start = version.substring(0, numbers.end());
      differs |= !next.matches(Pattern.quote(start) + "(?!\\d).*");
      if (differs && count >= 2) {
        return start;
      }
    }
    return VersionNames.withoutKind(version);
  }
}
