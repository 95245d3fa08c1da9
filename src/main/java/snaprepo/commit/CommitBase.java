package snaprepo.commit;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.core.Failure;
import snaprepo.repo.Repo;
import snaprepo.repo.remote.Remote;
import snaprepo.repo.remote.TrackingBranch;

/**
 * The commits that one attempt builds on, as the repository and the remote stand now.
 *
 * @param local the local branch's tip
 * @param remote the remote branch's tip
 * @param start what a branch that does not exist yet starts from
 * @param replaced the commit whose tree is being replaced, which under --orphan is no parent
 */
record CommitBase(
    @Nullable ObjectId local,
    @Nullable ObjectId remote,
    @Nullable TrackingBranch start,
    @Nullable RevCommit replaced,
    List<ObjectId> parents) {
  /**
   * Finds the tips and the parents, and fetches the remote's tip. The branch is a full ref name.
   */
  static CommitBase find(
      CommitOptions options, Repo repo, @Nullable String branch, @Nullable Remote remote)
      throws IOException {
    String tag = options.history().tag();
    ObjectId local = options.has(Flag.REMOTE_ONLY) ? null : readLocal(repo, branch, tag);
    ObjectId remoteTip = remote == null ? null : remote.fetchTip(tag, local != null);
    if (remote != null && remoteTip == null && local != null) {
      requireMeantFor(remote, requireNonNull(options.history().branch()));
    }
    // With --push, the remote itself says where the branch is.
    TrackingBranch start =
        branch != null && local == null && remote == null ? startOf(options, repo, branch) : null;
    ObjectId tip = remoteTip != null ? remoteTip : local;
    if (start != null) {
      tip = repo.read(start.ref());
    }
    List<RevCommit> commits = new ArrayList<>();
    if (tip != null) {
      RevCommit commit = repo.commit(tip);
      if (commit == null) {
        throw new Failure(
            "the tip of " + branch + " is not a commit that the repository has", "run git fsck");
      }
      commits.add(commit);
    }
    for (String revision : options.history().parents()) {
      commits.add(parent(repo, revision));
    }
    List<ObjectId> parents =
        options.has(Flag.ORPHAN)
            ? List.of()
            : commits.stream().<ObjectId>map(commit -> commit).distinct().toList();
    return new CommitBase(
        local, remoteTip, start, commits.isEmpty() ? null : commits.get(0), parents);
  }

  /**
   * Returns whether the branch exists, here or on a remote, so that its tip is the replaced commit.
   */
  boolean hasTip() {
    return local != null || remote != null || start != null;
  }

  /** Reads the branch's tip, and refuses a tag that exists already. */
  private static @Nullable ObjectId readLocal(
      Repo repo, @Nullable String branch, @Nullable String tag) throws IOException {
    if (tag != null && repo.read(R_TAGS + tag) != null) {
      throw new Failure(
          "the tag " + tag + " exists already",
          "choose another name, or delete it with git tag -d");
    }
    return branch == null ? null : repo.read(branch);
  }

  /**
   * Refuses to create the branch on a remote that the local branch does not belong to. Deploying a
   * site to another repository must not publish the history of its source.
   */
  private static void requireMeantFor(Remote remote, String branch) throws IOException {
    Optional<String> why = remote.whyUnrelated();
    if (why.isPresent()) {
      throw new Failure(
          String.format(
              "%s has no branch %s, and creating it would publish the whole history of the local"
                  + " one, which %s",
              remote.label(), branch, why.get()),
          "pass --remote-only to start a new history there, or, if you mean to publish yours, git"
              + " push it first");
    }
  }

  /**
   * Finds the remote-tracking branch from which a new local branch starts, or returns null. Several
   * candidates are no error if the user has chosen the parents.
   */
  private static @Nullable TrackingBranch startOf(CommitOptions options, Repo repo, String branch)
      throws IOException {
    boolean hasChosen = !options.history().parents().isEmpty() || options.has(Flag.ORPHAN);
    return hasChosen && TrackingBranch.named(repo, branch).size() > 1
        ? null
        : TrackingBranch.toStart(repo, branch);
  }

  private static RevCommit parent(Repo repo, String revision) throws IOException {
    RevCommit commit = repo.commit(repo.resolve(revision));
    if (commit == null) {
      throw new Failure(
          "--parent " + revision + " names no commit", "check the name, or fetch it first");
    }
    if (!repo.isWhole(commit)) {
      throw new Failure(
          "--parent " + revision + " lacks some of its files or ancestors", "fetch it again");
    }
    return commit;
  }
}
