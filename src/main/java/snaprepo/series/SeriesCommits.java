package snaprepo.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import snaprepo.history.Commit;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.repo.remote.TrackingBranch;

/**
 * The commits and tags of a plan, written but not yet published.
 *
 * @param ids the id of each release's commit, by its name
 * @param moves all refs that change
 * @param starts maps each branch that is made from a remote-tracking branch to that branch
 */
record SeriesCommits(
    Map<String, ObjectId> ids, List<RefMove> moves, Map<String, TrackingBranch> starts) {

  static SeriesCommits write(
      HistoryPlan plan, SeriesTrees.Made trees, CommitWriter writer, Destination destination)
      throws IOException {
    SeriesCommits made = new SeriesCommits(new HashMap<>(), new ArrayList<>(), new HashMap<>());
    Map<String, PlannedCommit> byName = new HashMap<>();
    for (PlannedCommit commit : plan.commits()) {
      byName.put(commit.name(), commit);
      made.ids.put(
          commit.name(),
          commit.existing() != null
              ? commit.existing().id()
              : made.writeCommit(commit, original(commit, byName), trees, writer));
    }
    for (HistoryPlan.BranchMove move : plan.moves()) {
      made.addMove(move, destination.repo());
    }
    for (HistoryPlan.Graft graft : plan.grafts()) {
      if (!graft.isThere()) {
        Commit standIn = graft.standIn();
        RevCommit root =
            destination.repo().orElseThrow().commit(requireNonNullElse(standIn, graft.root()).id());
        made.moves.add(
            new RefMove(
                graft.ref(),
                standIn == null ? null : standIn.id(),
                writer.graft(requireNonNull(root), made.id(graft.parent()))));
      }
    }
    return made;
  }

  /**
   * Returns the header of the commit that a release gets. For a duplicate that is another's, whose
   * committer is the tagger too, since neither a table nor an export could give it another.
   */
  private static Header original(PlannedCommit commit, Map<String, PlannedCommit> byName) {
    if (!commit.isDuplicate()) {
      return commit.header();
    }
    return commit.firstParent() instanceof Parent.Planned planned
        ? original(requireNonNull(byName.get(planned.release())), byName)
        : ((Parent.Existing) requireNonNull(commit.firstParent())).commit().header();
  }

  /** Writes a new commit and its tag. */
  private ObjectId writeCommit(
      PlannedCommit commit, Header header, SeriesTrees.Made trees, CommitWriter writer)
      throws IOException {
    PersonIdent committer = header.committer().at(header.committed().time());
    ObjectId id;
    if (commit.isDuplicate()) {
      id = parents(commit).get(0);
    } else {
      PersonIdent author = header.author().at(header.authored().time());
      CommitWriter.Details details =
          new CommitWriter.Details(author, committer, header.message(), UTF_8);
      id = writer.commit(trees.of(commit.release()).id(), parents(commit), details);
    }
    String tag = commit.tag();
    if (tag != null) {
      String message = commit.tagMessage();
      ObjectId target = message == null ? id : writer.tag(tag, id, committer, message);
      moves.add(new RefMove(R_TAGS + tag, null, target));
    }
    return id;
  }

  private void addMove(HistoryPlan.BranchMove move, Optional<Repo> repo) throws IOException {
    String ref = repo.isPresent() ? repo.get().branchRef(move.branch()) : R_HEADS + move.branch();
    ObjectId from = move.from() == null ? null : move.from().id();
    if (from != null && repo.orElseThrow().read(ref) == null) {
      // The plan saw a remote-tracking branch in place of the missing local one, so the move
      // creates the local branch.
      TrackingBranch start = TrackingBranch.toStart(repo.orElseThrow(), ref);
      if (start != null) {
        starts.put(move.branch(), start);
        from = null;
      }
    }
    ObjectId to = move.to() == null ? ObjectId.zeroId() : id(move.to());
    // No move is made if the branch stays where it is, as it does for a duplicate of the tip.
    if (!to.equals(from)) {
      moves.add(new RefMove(ref, from, to));
    }
  }

  private ObjectId id(Parent parent) {
    return parent instanceof Parent.Planned planned
        ? requireNonNull(ids.get(planned.release()))
        : ((Parent.Existing) parent).commit().id();
  }

  /**
   * Returns the parents of the commit that a release has, which for a duplicate is that of an
   * earlier release.
   */
  List<ObjectId> shownParents(PlannedCommit commit, Map<String, PlannedCommit> byName) {
    PlannedCommit original = commit;
    while (original.isDuplicate()) {
      if (original.firstParent() instanceof Parent.Existing old) {
        return old.commit().parents();
      }
      original =
          requireNonNull(
              byName.get(((Parent.Planned) requireNonNull(original.firstParent())).release()));
    }
    return parents(original);
  }

  /**
   * Returns the ids of a commit's parents. Two releases can be the same commit, and git allows no
   * parent twice.
   */
  private List<ObjectId> parents(PlannedCommit commit) {
    return commit.existing() != null
        ? commit.existing().parents()
        : commit.parents().stream().map(this::id).distinct().toList();
  }
}
