package snaprepo.job;

import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.job.CommitOptions.Flag;
import snaprepo.repo.Remote;
import snaprepo.repo.Repo;

/**
 * What one attempt at a commit builds on, as the repository and the remote stand now.
 *
 * @param local the local branch's tip
 * @param remote the remote branch's tip
 * @param base the commit whose tree is being replaced, which under --orphan is no parent
 */
record CommitBase(
    @Nullable ObjectId local,
    @Nullable ObjectId remote,
    @Nullable RevCommit base,
    List<ObjectId> parents) {
  /** The branch is a full ref. */
  static CommitBase find(
      CommitOptions options, Repo repo, @Nullable String branch, @Nullable Remote remote)
      throws IOException {
    String tag = options.history().tag();
    if (tag != null) {
      if (repo.read(R_TAGS + tag) != null) {
        throw new Failure(
            "the tag "
                + tag
                + " exists already; choose another name, or delete it with git tag -d");
      }
      repo.checkRoomFor(R_TAGS + tag);
    }
    ObjectId local = null;
    if (branch != null) {
      repo.checkRoomFor(branch);
      local = repo.read(branch);
    }
    ObjectId remoteTip = remote == null ? null : remote.fetchTip(tag);
    ObjectId tip = remoteTip != null ? remoteTip : local;
    List<RevCommit> commits = new ArrayList<>();
    if (tip != null) {
      commits.add(
          require(
              repo.commit(tip),
              "the tip of " + branch + " is not a commit that the repository has; run git fsck"));
    }
    for (String revision : options.history().parents()) {
      commits.add(
          require(
              repo.commit(repo.resolve(revision)),
              "--parent " + revision + " names no commit; check the name, or fetch it first"));
    }
    List<ObjectId> parents =
        options.has(Flag.ORPHAN)
            ? List.of()
            : commits.stream().<ObjectId>map(commit -> commit).distinct().toList();
    return new CommitBase(local, remoteTip, commits.isEmpty() ? null : commits.get(0), parents);
  }

  private static RevCommit require(@Nullable RevCommit commit, String problem) {
    if (commit == null) {
      throw new Failure(problem);
    }
    return commit;
  }

  /** Whether the local branch has commits that building on the remote's tip leaves behind. */
  boolean hasUnpushed(Repo repo) throws IOException {
    return local != null && remote != null && !repo.contains(remote, local);
  }
}
