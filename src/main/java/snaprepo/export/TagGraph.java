package snaprepo.export;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.text.Text;
import snaprepo.naming.VersionOrder;
import snaprepo.repo.Repo;

/**
 * A graph of tags, in which the parents of a tag are its nearest ancestors among the tags.
 *
 * <p>The graph follows the parents that commits store and ignores {@code refs/replace}, because the
 * ids of the commits depend on the stored parents.
 */
final class TagGraph {
  /** A tag, with its commit and its nearest tagged ancestors. */
  static final class Node {
    /** The release's tag; null if it was imported without one. */
    final @Nullable String tag;

    /** What the node is called: its tag, or else a name made from its id. */
    final String name;

    final RevCommit commit;
    final @Nullable RevTag annotation;
    final List<Node> parents = new ArrayList<>();

    /** Whether the tag lies on the first-parent line of HEAD, which import makes the branch. */
    boolean onBranch;

    /** The ranks of all tags that are ancestors of this one. */
    private final BitSet ancestors = new BitSet();

    /** The tag's position in version order. */
    private int rank;

    private Node(@Nullable String tag, RevCommit commit, @Nullable RevTag annotation) {
      this.name = tag != null ? tag : "untagged-" + commit.abbreviate(12).name();
      this.tag = tag;
      this.commit = commit;
      this.annotation = annotation;
    }
  }

  private final List<Node> nodes = new ArrayList<>();

  /**
   * Maps a tagged commit to its first node, and any other commit to its nearest tagged ancestors.
   */
  private final Map<RevCommit, List<Node>> nearest = new HashMap<>();

  private TagGraph() {}

  /**
   * Returns the named tags, or else all tags and untagged releases, in an order in which {@code
   * import} can rebuild them.
   */
  static List<Node> of(Repo repo, List<String> named, Listener listener) throws IOException {
    TagGraph graph = new TagGraph();
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      List<String> tags = named.isEmpty() ? repo.refNames(R_TAGS) : named;
      for (String tag :
          VersionOrder.sorted(
              tags.stream().map(name -> name.replaceFirst("^refs/tags/", "")).distinct().toList(),
              name -> name)) {
        ObjectId id = Repository.isValidRefName(R_TAGS + tag) ? repo.read(R_TAGS + tag) : null;
        RevCommit commit = repo.commit(id);
        String flaw =
            Text.hasRawBytes(tag) ? "has a name that is not UTF-8" : "does not name a commit";
        if (commit != null && !Text.hasRawBytes(tag)) {
          graph.nodes.add(
              new Node(
                  tag, commit, walk.parseAny(id) instanceof RevTag annotation ? annotation : null));
        } else if (named.isEmpty()) {
          listener.warn(Topic.TAGS, "left out the tag " + tag + ", which " + flaw);
        } else if (id == null) {
          throw new Failure("there is no tag " + tag, "git tag lists them");
        } else {
          throw new Failure("the tag " + tag + " " + flaw, "leave it out");
        }
      }
    }
    int leftOut = graph.addUntagged(repo, named.isEmpty());
    if (graph.nodes.isEmpty()) {
      throw new Failure(
          "the repository has no tag to export",
          "tag the commits that you want, or use snaprepo archive");
    }
    if (leftOut > 0) {
      listener.note(
          "Left out "
              + Text.count(leftOut, "commit")
              + " without an exported tag, so an import of the result gives any later commits other"
              + " ids");
    }
    graph.link(repo);
    return graph.ordered();
  }

  /**
   * Adds the releases that were imported without a tag, if the whole history is wanted. Returns how
   * many other commits of the exported history have no node.
   */
  private int addUntagged(Repo repo, boolean isWhole) throws IOException {
    Set<ObjectId> imported = isWhole ? ImportedCommits.of(repo) : Set.of();
    Set<ObjectId> tagged = new HashSet<>(nodes.stream().map(node -> node.commit).toList());
    RevCommit head = repo.commit(repo.resolve(Constants.HEAD));
    int leftOut = 0;
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.setRetainBody(false);
      for (ObjectId commit : tagged) {
        walk.markStart(walk.parseCommit(commit));
      }
      if (isWhole && head != null) {
        walk.markStart(walk.parseCommit(head));
      }
      for (RevCommit commit : walk) {
        if (tagged.contains(commit)) {
          continue;
        }
        if (imported.contains(commit)) {
          nodes.add(0, new Node(null, requireNonNull(repo.commit(commit)), null));
        } else {
          leftOut++;
        }
      }
    }
    return leftOut;
  }

  /** Gives each tag its parents, in one walk from the oldest commit to the newest. */
  private void link(Repo repo) throws IOException {
    Map<ObjectId, List<Node>> byCommit = new HashMap<>();
    RevCommit head = repo.commit(repo.resolve(Constants.HEAD));
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.setRetainBody(false);
      walk.sort(RevSort.TOPO);
      walk.sort(RevSort.REVERSE, true);
      for (int i = 0; i < nodes.size(); i++) {
        nodes.get(i).rank = i;
        byCommit
            .computeIfAbsent(nodes.get(i).commit, commit -> new ArrayList<>())
            .add(nodes.get(i));
        walk.markStart(walk.parseCommit(nodes.get(i).commit));
      }
      if (head != null) {
        walk.markStart(walk.parseCommit(head));
      }
      for (RevCommit commit : walk) {
        List<Node> parents = parentsOf(commit, byCommit.keySet());
        List<Node> own = byCommit.getOrDefault(commit, List.of());
        for (Node node : own) {
          node.parents.addAll(parents);
          parents.forEach(
              parent -> {
                node.ancestors.or(parent.ancestors);
                node.ancestors.set(parent.rank);
              });
        }
        nearest.put(commit, own.isEmpty() ? parents : own.subList(0, 1));
      }
    }
    markBranch(nearest.getOrDefault(head, List.of()));
  }

  /** Marks the first-parent line of the tag nearest to HEAD, or else of the highest version. */
  private void markBranch(List<Node> nearestToHead) {
    Node node = nearestToHead.isEmpty() ? nodes.get(nodes.size() - 1) : nearestToHead.get(0);
    node.onBranch = true;
    while (!node.parents.isEmpty()) {
      node = node.parents.get(0);
      node.onBranch = true;
    }
  }

  /**
   * Returns the nearest tagged ancestors of a commit. One that is an ancestor of another is left
   * out, unless it is a direct parent of a tagged commit, whose merge must be rebuilt exactly.
   */
  private List<Node> parentsOf(RevCommit commit, Set<ObjectId> tagged) {
    Set<Node> found = new LinkedHashSet<>();
    Set<Node> direct = new HashSet<>();
    for (RevCommit parent : commit.getParents()) {
      List<Node> reached = nearest.getOrDefault(parent, List.of());
      found.addAll(reached);
      if (tagged.contains(commit) && tagged.contains(parent)) {
        direct.addAll(reached);
      }
    }
    return found.stream()
        .filter(
            node ->
                direct.contains(node)
                    || found.stream().noneMatch(other -> other.ancestors.get(node.rank)))
        .toList();
  }

  /**
   * Sorts the tags by version, but with parents before their children. Root commits that are not on
   * the branch come first, because import can only make them before it starts the branch.
   */
  private List<Node> ordered() {
    Set<Node> ordered = new LinkedHashSet<>();
    nodes.stream().filter(node -> node.parents.isEmpty() && !node.onBranch).forEach(ordered::add);
    Deque<Node> waiting = new ArrayDeque<>(nodes);
    while (!waiting.isEmpty()) {
      Node missing =
          waiting.element().parents.stream()
              .filter(parent -> !ordered.contains(parent))
              .findFirst()
              .orElse(null);
      if (missing == null) {
        ordered.add(waiting.pop());
      } else {
        waiting.push(missing);
      }
    }
    return new ArrayList<>(ordered);
  }
}
