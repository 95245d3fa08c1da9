package snaprepo.job;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.history.Dating;
import snaprepo.input.Snapshot;
import snaprepo.repo.Repo;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;

/** One snapshot on its way into history. Each stage of an import fills in its part. */
final class Step {
  /** A new commit of this run, or else one that the repository has. */
  record Parent(@Nullable Step step, @Nullable RevCommit commit) {
    static Parent of(Step step) {
      return step.existing != null ? new Parent(null, step.existing) : new Parent(step, null);
    }

    /** Only once the commits before the child have been made. */
    ObjectId id() {
      return requireNonNull(step != null ? step.commit : commit);
    }

    OffsetDateTime date() {
      return step != null
          ? requireNonNull(step.committed)
          : Dating.of(requireNonNull(commit).getCommitterIdent());
    }
  }

  final Snapshot snapshot;
  final TreeMaker.Recipe recipe;
  final String tag;
  final List<Parent> parents = new ArrayList<>();

  /** The commit that its tag names already. */
  @Nullable RevCommit existing;

  @Nullable TreeSummary tree;
  @Nullable ObjectId commit;
  @Nullable OffsetDateTime committed;

  Step(Snapshot snapshot, TreeMaker.Recipe recipe, String tag) {
    this.snapshot = snapshot;
    this.recipe = recipe;
    this.tag = tag;
  }

  TreeSummary tree() {
    return requireNonNull(tree);
  }

  /** Looks for the tag in the repository. */
  void findTag(Repo repo) throws IOException {
    ObjectId tagged = repo.read(R_TAGS + tag);
    existing = repo.commit(tagged);
    if (tagged != null && existing == null) {
      throw new Failure(
          "the tag "
              + tag
              + " does not name a commit that the repository has; run git fsck, or remove the tag");
    }
  }
}
