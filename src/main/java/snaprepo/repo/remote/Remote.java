package snaprepo.repo.remote;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;
import snaprepo.core.text.ShellWords;
import snaprepo.repo.GitDir;
import snaprepo.repo.Landing;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.repo.Sha256;
import snaprepo.repo.UserGit;

/** Fetches from and pushes to one branch of another repository. */
public final class Remote {
  private static final int ATTEMPTS = 10;

  private final Repo repo;
  private final String name;
  private final String address;

  /** Where the branch is read from: the address, or the push URL if that is a different one. */
  private final String source;

  private final String branch;

  private boolean asked;
  private boolean pushed;

  /** The failure to report at the end if only some of the remote's URLs took the push. */
  private @Nullable Failure partialPush;

  /**
   * Takes the name of a configured remote, a URL or a path, and the full ref name of the branch.
   */
  public Remote(Repo repo, String name, String branch) throws IOException {
    this.repo = repo;
    this.name = name;
    this.branch = branch;
    // Git runs in the repository, but a path is meant from where the user is.
    this.address =
        !isConfigured() && DiskPaths.exists(repo.env().folder(), name)
            ? DiskPaths.text(DiskPaths.real(repo.env().path(name)))
            : name;
    String fetchUrl =
        repo.config().all("remote." + name + ".url").stream().findFirst().orElse(address);
    List<String> targets = repo.config().all("remote." + name + ".pushurl");
    targets = targets.isEmpty() ? List.of(rewrittenForPush(fetchUrl)) : targets;
    this.source = targets.contains(fetchUrl) ? address : targets.get(0);
  }

  /** Applies the longest {@code pushInsteadOf} that matches. */
  private String rewrittenForPush(String url) {
    String rewritten = url;
    int longest = -1;
    for (String base : repo.config().subsections("url", "pushinsteadof")) {
      for (String prefix : repo.config().all("url." + base + ".pushinsteadof")) {
        if (url.startsWith(prefix) && prefix.length() > longest) {
          longest = prefix.length();
          rewritten = base + url.substring(longest);
        }
      }
    }
    return rewritten;
  }

  /**
   * Returns whether the name is a URL or a path, which needs no repository's config to be
   * understood.
   */
  public static boolean isAddress(String name, Environment env) {
    return name.contains(":") || name.contains("/") || DiskPaths.exists(env.folder(), name);
  }

  /** Returns the name without any password or token, because messages end up in logs. */
  public static String label(String name) {
    return name.replaceFirst("://[^/]*@", "://");
  }

  public String label() {
    return label(name);
  }

  private boolean isConfigured() {
    return !pushUrls().isEmpty();
  }

  private List<String> pushUrls() {
    List<String> urls = repo.config().all("remote." + name + ".pushurl");
    return urls.isEmpty() ? repo.config().all("remote." + name + ".url") : urls;
  }

  /**
   * Says why the local branch of the same name is not meant for this remote, in words that can
   * follow "which", such as "tracks origin". The result is empty if the branch may be meant for it.
   */
  public Optional<String> whyUnrelated() throws IOException {
    String upstream =
        repo.config().get("branch." + Repository.shortenRefName(branch) + ".remote", ".");
    if (upstream.equals(name)) {
      if (source.equals(address) || lastSeen() == null) {
        return Optional.empty();
      }
      return Optional.of("tracks the URL that " + label() + " fetches from");
    }
    if (!upstream.equals(".")) {
      return Optional.of("tracks " + label(upstream));
    }
    if (!isConfigured() && isCheckedOut()) {
      return Optional.of("is checked out");
    }
    return Optional.empty();
  }

  private boolean isCheckedOut() throws IOException {
    for (GitDir worktree : repo.worktrees()) {
      if ((worktree.workTree() != null || worktree.isLinked())
          && repo.leaf(worktree.head()).equals(branch)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the branch held that commit when it was last fetched or pushed. */
  public boolean onceHad(ObjectId commit) throws IOException {
    ObjectId seen = lastSeen();
    return seen != null && whyUnrelated().isEmpty() && repo.contains(seen, commit);
  }

  /** Returns the commit of the remote-tracking branch, or null if there is none. */
  private @Nullable ObjectId lastSeen() throws IOException {
    TrackingBranch tracking = TrackingBranch.of(repo, name, branch);
    return tracking == null ? null : repo.commit(repo.read(tracking.ref()));
  }

  /**
   * Finds a remote-tracking branch of this name that comes from another repository and is neither
   * ahead of the tip nor behind it. Returns null if there is none.
   */
  public @Nullable TrackingBranch namesake(@Nullable ObjectId tip) throws IOException {
    for (TrackingBranch other : TrackingBranch.named(repo, branch)) {
      ObjectId theirs = repo.commit(repo.read(other.ref()));
      if (theirs != null
          && !(other.remote().equals(name) && source.equals(address))
          && (tip == null || !(repo.contains(tip, theirs) || repo.contains(theirs, tip)))) {
        return other;
      }
    }
    return null;
  }

  /**
   * Makes this the local branch's upstream, as {@code git push -u} does, if it is a named remote.
   */
  public void setAsUpstream(Listener listener) {
    if (isConfigured()) {
      String ref = R_REMOTES + name + "/" + Repository.shortenRefName(branch);
      new TrackingBranch(name, branch, ref).setAsUpstream(repo, listener);
    }
  }

  /**
   * Fetches the branch with all that it reaches, and returns its tip, or null if there is no such
   * branch. No ref changes. Refuses if the remote has the tag already.
   *
   * @param hasLocal whether a local branch is to be compared with it
   */
  public @Nullable ObjectId fetchTip(@Nullable String tag, boolean hasLocal) throws IOException {
    Map<String, ObjectId> refs = list(tag == null ? branch : R_TAGS + tag);
    if (tag != null && refs.containsKey(R_TAGS + tag)) {
      throw new Failure("the tag " + tag + " exists already on " + label(), "choose another name");
    }
    // A shallow clone fetches only the tip, to stay small. That will not do once there is an
    // earlier tip or a local branch, because the new tip must be compared with those.
    boolean isFirst = !asked && !hasLocal && lastSeen() == null;
    asked = true;
    return fetch(refs.get(branch), isFirst && repo.isShallow());
  }

  /** Fetches the listed tip and returns it, or the new tip if the branch is replaced meanwhile. */
  private @Nullable ObjectId fetch(@Nullable ObjectId listed, boolean mayCut) throws IOException {
    ObjectId tip = listed;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (tip == null || repo.isWhole(tip)) {
        return remember(tip);
      }
      boolean begun = repo.commit(tip) != null;
      Programs.Result result =
          repo.git()
              .fetch(mayCut && !begun ? List.of("--depth=1") : List.of(), source, List.of(branch));
      if (result.ok() && (begun ? repo.isWhole(tip) : repo.commit(tip) != null)) {
        return remember(tip);
      }
      ObjectId now = list(branch).get(branch);
      if (tip.equals(now)) {
        throw failure("fetch " + branch + " from", result);
      }
      tip = now;
    }
    throw new Failure(label() + " keeps replacing " + branch, "run the command again later");
  }

  private @Nullable ObjectId remember(@Nullable ObjectId tip) {
    if (tip != null) {
      repo.addFetched(tip);
    }
    return tip;
  }

  /** Asks the remote for the branch, and for the refs that match the other name or pattern. */
  private Map<String, ObjectId> list(String other) throws IOException {
    Programs.Result result = repo.git().run("ls-remote", "--", source, branch, other);
    if (!result.ok()) {
      throw failure("read", result);
    }
    return RemoteRefs.parse(result.out(), label()).ids();
  }

  /**
   * Pushes the branch and the tag together, straight from unpublished objects.
   *
   * @param move the move of the remote branch
   * @param replace whether to force, if the branch still is where it was seen
   * @return {@code LOST_RACE} if someone else pushed first and nothing of ours has arrived anywhere
   */
  public Landing push(List<Path> objects, RefMove move, @Nullable RefMove tag, boolean replace)
      throws IOException {
    UserGit git = repo.git().withObjects(objects);
    if (LfsPointers.areIn(repo, objects, move, () -> list(R_HEADS + "*").values())) {
      git = LfsUpload.run(repo, git, address, pushUrls(), move);
    }
    Push push = new Push(git, address, isConfigured(), move, tag, replace);
    for (int attempt = 1; ; attempt++) {
      Push.Report report = push.run();
      pushed = report.changed();
      if (report.result().ok()) {
        return Landing.LANDED;
      }
      Failure refusal = failure("push to", report.result());
      Map<String, ObjectId> refs = pushed ? Map.of() : listAfter(refusal, move, tag);
      pushed = pushed || hasArrived(refs, move, tag);
      if (pushed) {
        if (pushUrls().size() > 1) {
          partialPush = partlyPushed(push, move, report);
        }
        return Landing.LANDED;
      }
      if (!Objects.equals(refs.get(branch), move.from())) {
        if (replace) {
          throw pushedMeanwhile();
        }
        return Landing.LOST_RACE;
      }
      if (attempt == ATTEMPTS || !report.result().err().contains("cannot lock ref")) {
        throw refusal;
      }
    }
  }

  /**
   * Lists the remote's refs after a failed push, and fetches the branch if it has moved. If that
   * fails too, the failure of the push is thrown, because it tells the user more.
   */
  private Map<String, ObjectId> listAfter(Failure refusal, RefMove move, @Nullable RefMove tag)
      throws IOException {
    try {
      Map<String, ObjectId> refs = list(tag == null ? branch : tag.ref());
      if (!Objects.equals(refs.get(branch), move.from())) {
        fetch(refs.get(branch), false);
      }
      return refs;
    } catch (Failure e) {
      throw refusal;
    }
  }

  /**
   * Returns whether the remote has the push although git reported a failure. A connection can break
   * after the remote has taken the push, and others may have built on it since.
   */
  private boolean hasArrived(Map<String, ObjectId> refs, RefMove move, @Nullable RefMove tag)
      throws IOException {
    RevCommit tip = repo.commit(refs.get(branch));
    boolean isNews =
        tag == null ? !move.to().equals(move.from()) : tag.to().equals(refs.get(tag.ref()));
    return isNews && tip != null && repo.commit(move.to()) != null && repo.contains(tip, move.to());
  }

  private Failure pushedMeanwhile() {
    return new Failure(
        "someone else pushed to " + branch + " on " + label() + " meanwhile",
        "run the command again to replace that too");
  }

  private Failure partlyPushed(Push push, RefMove move, Push.Report report) {
    List<String> again = new ArrayList<>(List.of("git", "push", label()));
    again.addAll(push.refspecs());
    return new Failure(
            "pushed " + move.to().name() + ", but not to every URL of " + label(),
            "do not commit again, but mend the cause and run " + ShellWords.command(again))
        .withDetails(report.explanation());
  }

  /** Returns whether anything on a remote has changed. */
  public boolean hasPushed() {
    return pushed;
  }

  /** Fails if some of the remote's URLs took the push and others did not. */
  public void requireAllReached() {
    if (partialPush != null) {
      throw partialPush;
    }
  }

  /** Moves the remote-tracking branch, as {@code git push} would have. */
  public void track(ObjectId commit, Listener listener) throws IOException {
    TrackingBranch tracking = TrackingBranch.of(repo, name, branch);
    if (tracking == null) {
      return;
    }
    ObjectId before = repo.read(tracking.ref());
    // The tracking branch stays if a fetch has taken it this far already. A lost race is ignored,
    // because a fetch that moves it now has newer news.
    boolean isAhead =
        before != null && repo.commit(before) != null && repo.contains(before, commit);
    if (!isAhead) {
      new Refs(repo, "update by push", listener)
          .move(List.of(new RefMove(tracking.ref(), before, commit, true)));
    }
  }

  private Failure failure(String action, Programs.Result result) {
    // A remote that lacks the branch lists no id, so only the push reveals what kind it uses.
    if (result.err().contains("does not support this repository's hash algorithm")) {
      return Sha256.refusal("the remote " + label());
    }
    return new Failure(
            "git could not " + action + " " + label(), "check the remote and your access to it")
        .withDetails(new Push.Report(result).explanation());
  }
}
