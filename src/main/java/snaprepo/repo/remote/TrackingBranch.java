package snaprepo.repo.remote;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.transport.RefSpec;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.ConfigSyntax;
import snaprepo.core.git.Glob;
import snaprepo.repo.ConfigFile;
import snaprepo.repo.Repo;

/**
 * A remote-tracking branch: the ref in which a repository remembers a branch of a remote.
 *
 * @param branch its full name on the remote
 * @param ref the full name of the remote-tracking branch
 */
public record TrackingBranch(String remote, String branch, String ref) {
  /**
   * Finds the ref that tracks a branch of a remote, by the remote's refspecs. Returns null if none
   * does, or if it is a local branch or tag, as in a mirror.
   */
  static @Nullable TrackingBranch of(Repo repo, String remote, String branch) throws IOException {
    String ref = null;
    for (String text : repo.config().all("remote." + remote + ".fetch")) {
      try {
        if (text.startsWith("^") && Glob.anywhere(text.substring(1)).matches(branch)) {
          return null;
        } else if (ref == null
            && text.contains(":refs/")
            && new RefSpec(text).matchSource(branch)) {
          ref = new RefSpec(text).expandFromSource(branch).getDestination();
        }
      } catch (IllegalArgumentException e) {
        // A malformed refspec is skipped here. Git reports it wherever it matters.
      }
    }
    if (ref == null || ref.startsWith(R_HEADS) || ref.startsWith(R_TAGS)) {
      return null;
    }
    return new TrackingBranch(remote, branch, repo.leaf(ref));
  }

  /**
   * Lists the remote-tracking branches from which {@code git switch} could start that branch. If
   * {@code checkout.defaultRemote} has one, only that one is listed.
   */
  public static List<TrackingBranch> named(Repo repo, String branch) throws IOException {
    List<TrackingBranch> found = new ArrayList<>();
    for (String remote : repo.config().subsections("remote", "fetch")) {
      TrackingBranch tracking = of(repo, remote, branch);
      if (tracking != null && repo.read(tracking.ref) != null) {
        if (remote.equals(repo.config().get("checkout.defaultremote"))) {
          return List.of(tracking);
        }
        found.add(tracking);
      }
    }
    return found;
  }

  /**
   * Returns the remote-tracking branch from which a missing local branch starts, or null if there
   * is none. Refuses to guess among several.
   */
  public static @Nullable TrackingBranch toStart(Repo repo, String branch) throws IOException {
    List<TrackingBranch> found = named(repo, branch);
    if (found.size() > 1) {
      throw new Failure(
          "there is no local branch "
              + Repository.shortenRefName(branch)
              + ", and it could start from "
              + String.join(" or ", found.stream().map(TrackingBranch::shortName).toList()),
          "choose one with git branch --track, or with checkout.defaultRemote");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  /** Returns the short name, such as {@code origin/main}. */
  public String shortName() {
    return Repository.shortenRefName(ref);
  }

  /** Makes this what the local branch of the same name pulls from, as {@code git switch} does. */
  public void setAsUpstream(Repo repo, Listener listener) {
    try {
      writeUpstream(repo);
    } catch (IOException | Failure e) {
      listener.warn(
          Topic.BRANCHES,
          String.format(
              "the new branch does not track %s: %s; use git branch --set-upstream-to",
              shortName(), Failure.reason(e)));
    }
  }

  private void writeUpstream(Repo repo) throws IOException {
    String name = Repository.shortenRefName(branch);
    if (repo.config().isFalse("branch.autosetupmerge")
        || repo.config().get("branch." + name + ".remote") != null) {
      return;
    }
    Map<String, List<String>> upstream = new LinkedHashMap<>();
    upstream.put("remote", List.of(remote));
    upstream.put("merge", List.of(branch));
    new ConfigFile(repo).append(ConfigSyntax.format("branch", name, upstream), List.of());
  }
}
