package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.RefNames;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;
import snaprepo.tree.FileTimes;

/**
 * {@code --branches}: a release's parent is the highest one that sorts before it and is not dated
 * after it. The main branch ends at the highest of all, and every other tip gets a branch.
 */
final class BranchInference {
  static final String PREFIX = "maint/";

  /** A release of the input folder, or else one that only the repository has. */
  private record Node(String label, String version, @Nullable PlannedCommit planned, Parent self) {
    boolean isNew() {
      return self instanceof Parent.Planned;
    }
  }

  private final String main;
  private final Function<String, @Nullable Commit> oldTips;
  private final ExistingHistory history;
  private final Revisions revisions;
  private final Listener listener;
  private final List<Node> nodes;
  private final Map<Parent, Node> bySelf = new HashMap<>();

  /** The new commits, by name. */
  private final Map<String, PlannedCommit> linked = new HashMap<>();

  BranchInference(
      List<PlannedCommit> commits,
      SeriesTags tags,
      boolean decimal,
      String main,
      Function<String, @Nullable Commit> oldTips,
      ExistingHistory history,
      Listener listener) {
    this.main = main;
    this.oldTips = oldTips;
    this.history = history;
    this.listener = listener;
    this.revisions = new Revisions(commits, history, main);
    this.nodes = merge(commits, tags, decimal);
    nodes.forEach(node -> bySelf.put(node.self(), node));
  }

  /**
   * Each release that only the repository has goes after the one whose version sorts before its
   * own.
   */
  private static List<Node> merge(List<PlannedCommit> commits, SeriesTags tags, boolean decimal) {
    List<Node> own = new ArrayList<>();
    for (PlannedCommit commit : commits) {
      String label = requireNonNullElse(commit.tag(), commit.name());
      own.add(new Node(label, tags.version(commit), commit, commit.asParent()));
    }
    List<Node> all = new ArrayList<>(own);
    tags.others()
        .forEach(
            other ->
                all.add(
                    new Node(
                        other.tag(), other.version(), null, new Parent.Existing(other.commit()))));
    List<Node> merged = new ArrayList<>();
    Map<Node, List<Node>> followers = new HashMap<>();
    List<Node> current = merged;
    for (Node node : VersionOrder.sorted(all, Node::version, decimal)) {
      current =
          node.planned() == null
              ? current
              : followers.computeIfAbsent(node, first -> new ArrayList<>());
      current.add(node);
    }
    own.forEach(node -> merged.addAll(requireNonNull(followers.get(node))));
    return merged;
  }

  /** The dates of commits only count if they are not all given the same. */
  Graph link(Function<Release, @Nullable Instant> released, boolean trustsCommits) {
    List<Instant> dates = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      PlannedCommit planned = node.planned();
      Instant own =
          planned != null ? released.apply(planned.release()) : trustsCommits ? dateOf(node) : null;
      Instant date = own != null ? own : i == 0 ? Instant.MIN : dates.get(i - 1);
      dates.add(date);
      if (planned != null && node.isNew()) {
        place(planned, dates);
      } else if (planned != null) {
        revisions.add(planned);
      }
    }
    return branches();
  }

  /** The dates are those of all releases up to this one. */
  private void place(PlannedCommit commit, List<Instant> dates) {
    int own = dates.size() - 1;
    Node previous = own == 0 ? null : nodes.get(own - 1);
    int earlier = own - 1;
    while (earlier >= 0 && dates.get(earlier).isAfter(dates.get(own))) {
      earlier--;
    }
    // A history that is there is not left for a new root; its commits may just be dated by the day
    // of their import.
    Node parent =
        earlier >= 0 ? nodes.get(earlier) : previous != null && !previous.isNew() ? previous : null;
    setParents(
        commit,
        revisions.parents(
            commit.release(),
            parent == null ? null : parent.self(),
            previous == null ? null : previous.self()));
    if (parent == null && previous != null && !commit.release().metadata().has(Field.PARENT)) {
      listener.warn(
          "order",
          commit.name()
              + " is dated before all lower versions, so it has no parent; correct the date, or"
              + " name one in "
              + commit.name()
              + ".branch");
    }
  }

  private static @Nullable Instant dateOf(Node node) {
    Instant date = ((Parent.Existing) node.self()).commit().header().authored().time().toInstant();
    return FileTimes.isPlaceholder(date.getEpochSecond()) ? null : date;
  }

  private void setParents(PlannedCommit commit, List<Parent> parents) {
    linked.put(commit.name(), commit.withParents(parents));
    revisions.add(commit.withParents(parents));
  }

  private Graph branches() {
    List<HistoryPlan.BranchMove> moves = new ArrayList<>();
    Map<String, String> branchOf = new HashMap<>();
    Node highest = nodes.get(nodes.size() - 1);
    List<Node> old = nodes.stream().filter(node -> !node.isNew()).toList();
    if (highest.isNew() && !old.isEmpty() && oldTips.apply(main) == null) {
      throw Graph.noBranch(old.get(old.size() - 1).label(), main);
    } else if (highest.isNew()) {
      moves.add(move(main, highest, branchOf));
    }
    // Only what this run changes is touched, so a branch that the user has deleted stays away.
    Map<String, Node> before = lines(old);
    Map<String, Node> after = lines(nodes);
    after.forEach(
        (branch, tip) -> {
          if (!tip.equals(before.get(branch))) {
            moves.add(move(branch, tip, branchOf));
          }
        });
    before.forEach(
        (branch, tip) -> {
          Commit at = after.containsKey(branch) ? null : oldTips.apply(branch);
          if (at != null
              && tip.self().equals(new Parent.Existing(at))
              && history.mayDelete(branch)) {
            moves.add(new HistoryPlan.BranchMove(branch, at.id(), null));
          }
        });
    moves.removeIf(
        move ->
            move.to() instanceof Parent.Existing same && same.commit().id().equals(move.from()));
    List<PlannedCommit> commits = new ArrayList<>();
    for (Node node : nodes) {
      PlannedCommit planned = node.planned();
      if (planned != null) {
        commits.add(linked.getOrDefault(planned.name(), planned).on(branchOf.get(planned.name())));
      }
    }
    return new Graph(commits, moves);
  }

  /** Puts the new releases that lead to the tip on the branch, and after any commits of its own. */
  private HistoryPlan.BranchMove move(String branch, Node tip, Map<String, String> branchOf) {
    PlannedCommit first = null;
    Parent at = tip.self();
    while (at instanceof Parent.Planned planned
        && branchOf.putIfAbsent(planned.release(), branch) == null) {
      first = requireNonNull(linked.get(planned.release()));
      at = first.firstParent();
    }
    Commit old = oldTips.apply(branch);
    if (old != null
        && !bySelf.containsKey(new Parent.Existing(old))
        && !revisions.reaches(tip.self(), old)) {
      boolean continues =
          branch.equals(main)
              || (at instanceof Parent.Existing base
                  && revisions.reaches(new Parent.Existing(old), base.commit()));
      if (first == null || !continues || first.release().metadata().has(Field.PARENT)) {
        throw Graph.wouldLoseCommits(branch, tip.label());
      }
      setParents(
          first,
          Stream.concat(
                  Stream.of(new Parent.Existing(old)),
                  first.parents().stream().skip(at == null ? 0 : 1))
              .toList());
    }
    return new HistoryPlan.BranchMove(branch, old == null ? null : old.id(), tip.self());
  }

  /** The branches that these releases call for besides the main one, with their tips. */
  private Map<String, Node> lines(List<Node> releases) {
    Set<Parent> below = new HashSet<>();
    Deque<Parent> waiting = new ArrayDeque<>(releases.stream().map(Node::self).toList());
    while (!waiting.isEmpty()) {
      Parent child = waiting.pop();
      Parent parent;
      for (int i = 0; (parent = revisions.parent(child, i)) != null; i++) {
        if (below.add(parent)) {
          waiting.push(parent);
        }
      }
    }
    Map<String, Node> lines = new TreeMap<>();
    for (int i = releases.size() - 2; i >= 0; i--) {
      Node node = releases.get(i);
      if (!below.contains(node.self()) && node.equals(bySelf.get(node.self()))) {
        String line = RefNames.escape(PREFIX + line(node.version(), releases.get(i + 1).version()));
        String name = line;
        for (int n = 2; name.equals(main) || lines.putIfAbsent(name, node) != null; n++) {
          name = line + "-" + n;
        }
      }
    }
    return lines;
  }

  /** A version's first two numbers, and as many more as it takes to tell it from the next. */
  private static String line(String version, String next) {
    Matcher numbers = Pattern.compile("\\G[._]?\\d+").matcher(version);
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
