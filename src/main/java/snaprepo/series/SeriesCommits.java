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
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.history.Planner;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;

/** Makes the commits and tags of a plan, once the trees are there. */
public final class SeriesCommits {
  /**
   * The outcome.
   *
   * @param commits the id of each release's commit, by name
   * @param moves all refs that change
   */
  public record Made(Map<String, ObjectId> commits, List<RefMove> moves) {
    public ObjectId id(Parent parent) {
      return parent instanceof Parent.Planned planned
          ? requireNonNull(commits.get(planned.release()))
          : ((Parent.Existing) parent).commit().id();
    }

    /** Two releases can be the same commit, and git allows no parent twice. */
    public List<ObjectId> parents(PlannedCommit commit) {
      return commit.existing() != null
          ? commit.existing().parents()
          : commit.parents().stream().map(this::id).distinct().toList();
    }
  }

  private SeriesCommits() {}

  /** The history is null if the repository is new. */
  public static Made write(
      Planner planner,
      HistoryPlan plan,
      Map<String, Header> headers,
      SeriesTrees.Made trees,
      CommitWriter writer,
      @Nullable RepoHistory history)
      throws IOException {
    Repo repo = history == null ? null : history.repo();
    Made made = new Made(new HashMap<>(), new ArrayList<>());
    for (PlannedCommit commit : plan.commits()) {
      if (commit.existing() != null) {
        made.commits().put(commit.name(), commit.existing().id());
        continue;
      }
      Header header = requireNonNull(headers.get(commit.name()));
      PersonIdent committer = header.committer().at(header.committed().time());
      ObjectId id =
          writer.commit(
              trees.of(commit).id(),
              made.parents(commit),
              new CommitWriter.Details(
                  header.author().at(header.authored().time()),
                  committer,
                  header.message(),
                  UTF_8));
      made.commits().put(commit.name(), id);
      String tag = commit.tag();
      String message = planner.tagMessage(commit.release(), header);
      if (tag != null) {
        made.moves()
            .add(
                new RefMove(
                    R_TAGS + tag,
                    null,
                    message == null ? id : writer.tag(tag, id, committer, message)));
      }
    }
    for (HistoryPlan.BranchMove move : plan.moves()) {
      made.moves()
          .add(
              new RefMove(
                  repo == null ? R_HEADS + move.branch() : repo.branchRef(move.branch()),
                  history != null && history.startOf(move.branch()) != null ? null : move.from(),
                  move.to() == null ? ObjectId.zeroId() : made.id(move.to())));
    }
    HistoryPlan.Join join = plan.join();
    if (join != null && !join.isThere()) {
      RevCommit root =
          requireNonNull(
              requireNonNull(repo)
                  .commit(requireNonNullElse(join.replacement(), join.root().id())));
      made.moves()
          .add(
              new RefMove(
                  join.ref(), join.replacement(), writer.graft(root, made.id(join.parent()))));
    }
    return new Made(Map.copyOf(made.commits()), List.copyOf(made.moves()));
  }
}
