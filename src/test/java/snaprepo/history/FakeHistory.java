package snaprepo.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.testing.Fixtures;

/** A repository in memory, to which plans can be applied. */
final class FakeHistory implements ExistingHistory {
  final Map<ObjectId, Commit> commits = new LinkedHashMap<>();
  final Map<String, Commit> tags = new TreeMap<>();
  final Map<String, Commit> branches = new TreeMap<>();
  final Map<Commit, Commit> grafts = new HashMap<>();
  private boolean isShallow;

  /** Returns the tree of a release, which its name decides up to any plus. */
  static ObjectId treeOf(String name) {
    return idOf(name.split("\\+")[0]);
  }

  private static ObjectId idOf(String text) {
    return ObjectId.fromRaw(Constants.newMessageDigest().digest(text.getBytes(UTF_8)));
  }

  private static Commit commit(ObjectId tree, List<ObjectId> parents, Header header) {
    String text =
        tree
            + " "
            + parents
            + header.author()
            + header.authored().time()
            + header.committed().time()
            + header.message();
    return new Commit(idOf(text), tree, parents, header);
  }

  /**
   * Adds a commit of the user's own to a branch, dated that many days after {@link Fixtures#TIME}.
   */
  FakeHistory work(String branch, int day) {
    Dating.Dated date =
        new Dating.Dated(
            Instant.ofEpochSecond(Fixtures.TIME + day * Planning.DAY).atOffset(ZoneOffset.UTC),
            Dating.Source.REPOSITORY);
    Commit commit =
        commit(
            idOf("work" + day),
            Stream.ofNullable(branches.get(branch)).map(Commit::id).toList(),
            new Header(Planning.PERSON, date, Planning.PERSON, date, "work" + day + "\n"));
    commits.put(commit.id(), commit);
    branches.put(branch, commit);
    return this;
  }

  /** Carries out a plan, and checks that each ref holds what the plan has seen. */
  FakeHistory apply(HistoryPlan plan) {
    Map<String, Commit> made = new HashMap<>();
    Function<Parent, Commit> find =
        parent ->
            parent instanceof Parent.Planned planned
                ? made.get(planned.release())
                : ((Parent.Existing) parent).commit();
    for (PlannedCommit planned : plan.commits()) {
      if (planned.isNew()) {
        Commit commit =
            planned.isDuplicate()
                ? find.apply(planned.firstParent())
                : commit(
                    treeOf(planned.name()),
                    planned.parents().stream().map(find).map(Commit::id).toList(),
                    planned.header());
        commits.put(commit.id(), commit);
        made.put(planned.name(), commit);
        assertThat(planned.tag() == null ? null : tags.put(planned.tag(), commit)).isNull();
      }
    }
    for (HistoryPlan.BranchMove move : plan.moves()) {
      assertThat(branches.get(move.branch())).isEqualTo(move.from());
      branches.compute(
          move.branch(), (name, old) -> move.to() == null ? null : find.apply(move.to()));
    }
    for (HistoryPlan.Graft graft : plan.grafts()) {
      assertThat(grafts.get(graft.root())).isEqualTo(graft.standIn());
      grafts.put(
          graft.root(),
          commit(
              graft.root().tree(),
              List.of(find.apply(graft.parent()).id()),
              graft.root().header()));
    }
    return this;
  }

  /** Returns a clone of one branch to that depth, with the tags of its commits. */
  FakeHistory shallowClone(String branch, int depth) {
    FakeHistory clone = new FakeHistory();
    clone.isShallow = true;
    clone.branches.put(branch, branches.get(branch));
    for (Commit at = branches.get(branch);
        at != null && clone.commits.size() < depth;
        at = at.parents().isEmpty() ? null : commits.get(at.parents().get(0))) {
      clone.commits.put(at.id(), at);
    }
    tags.forEach(
        (name, commit) -> clone.tags.compute(name, (same, none) -> clone.commits.get(commit.id())));
    return clone;
  }

  /** Returns every ref, with the subject and the id of its commit. */
  Map<String, String> refs() {
    Map<String, String> refs = new TreeMap<>();
    tags.forEach((name, commit) -> refs.put("tag " + name, describe(commit)));
    branches.forEach((name, commit) -> refs.put(name, describe(commit)));
    grafts.forEach(
        (root, standIn) ->
            refs.put("graft " + root.subject(), describe(commits.get(standIn.parents().get(0)))));
    return refs;
  }

  /** Returns the trees along a branch's first parents as git shows them, the newest first. */
  List<ObjectId> shownTrees(String branch) {
    List<ObjectId> trees = new ArrayList<>();
    for (Commit at = branches.get(branch); at != null; ) {
      trees.add(at.tree());
      List<ObjectId> parents = grafts.getOrDefault(at, at).parents();
      at = parents.isEmpty() ? null : commits.get(parents.get(0));
    }
    return trees;
  }

  private static String describe(Commit commit) {
    return commit.subject() + " " + commit.id().name().substring(0, 6);
  }

  /**
   * Returns the commits that git shows from these tips, through grafts. It fails if they form a
   * cycle.
   */
  Set<Commit> shownFrom(Collection<Commit> tips) {
    Set<Commit> shown = new HashSet<>();
    tips.forEach(tip -> visit(tip, shown, new HashSet<>()));
    return shown;
  }

  private void visit(Commit commit, Set<Commit> shown, Set<Commit> above) {
    assertThat(above.add(commit)).as("%s is its own ancestor", commit.subject()).isTrue();
    if (shown.add(commit)) {
      grafts
          .getOrDefault(commit, commit)
          .parents()
          .forEach(id -> visit(commits.get(id), shown, above));
    }
    above.remove(commit);
  }

  @Override
  public Commit tag(String name) {
    return tags.get(name);
  }

  @Override
  public Commit branch(String name) {
    return branches.get(name);
  }

  @Override
  public Commit resolve(String revision) {
    return ObjectId.isId(revision)
        ? commits.get(ObjectId.fromString(revision))
        : tags.getOrDefault(revision.replaceFirst("^refs/tags/", ""), branches.get(revision));
  }

  @Override
  public List<String> tags() {
    return List.copyOf(tags.keySet());
  }

  @Override
  public boolean isTagged(Commit commit) {
    return tags.containsValue(commit);
  }

  @Override
  public Map<String, Commit> branches() {
    return branches;
  }

  @Override
  public boolean mayDelete(String branch) {
    return true;
  }

  @Override
  public Map<Commit, Commit> grafts() {
    return grafts;
  }

  @Override
  public List<Commit> commits() {
    return List.copyOf(commits.values());
  }

  @Override
  public boolean contains(Commit tip, Commit commit) {
    return tip.equals(commit)
        || tip.parents().stream()
            .map(commits::get)
            .anyMatch(parent -> parent != null && contains(parent, commit));
  }

  @Override
  public boolean isShallow() {
    return isShallow;
  }
}
