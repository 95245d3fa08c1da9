package snaprepo.series;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.Person;
import snaprepo.history.Commit;
import snaprepo.history.Dating;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;
import snaprepo.repo.remote.TrackingBranch;

/**
 * Answers planning's questions from a repository. A failure to read it comes as an unchecked one.
 */
public final class RepoHistory implements ExistingHistory {
  @FunctionalInterface
  private interface Question<R> {
    R ask() throws IOException;
  }

  private final Repo repo;
  private final Map<String, TrackingBranch> starts = new TreeMap<>();
  private @Nullable Map<String, List<ObjectId>> byMessage;

  public RepoHistory(Repo repo) {
    this.repo = repo;
  }

  public Repo repo() {
    return repo;
  }

  /** What stood in for the branch in planning; null if nothing had to. */
  public @Nullable TrackingBranch startOf(String branch) {
    return starts.get(R_HEADS + branch);
  }

  /** Has each branch that was made from a remote-tracking one pull from that. */
  public void setUpstreams(HistoryPlan plan, Listener listener) {
    plan.moves().stream()
        .map(move -> startOf(move.branch()))
        .filter(Objects::nonNull)
        .forEach(start -> start.setAsUpstream(repo, listener));
  }

  private static <R> R answer(Question<R> question) {
    try {
      return question.ask();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable Commit at(String ref) {
    try {
      ObjectId id = repo.read(ref);
      TrackingBranch start =
          id == null && ref.startsWith(R_HEADS)
              ? TrackingBranch.toStart(repo, repo.leaf(ref))
              : null;
      if (start != null) {
        starts.put(ref, start);
        id = repo.read(start.ref());
      }
      RevCommit commit = repo.commit(id);
      if (id != null && commit == null) {
        String kind = ref.startsWith(R_TAGS) ? "tag" : ref.startsWith(R_HEADS) ? "branch" : "ref";
        throw new Failure(
            "the "
                + kind
                + " "
                + Repository.shortenRefName(ref)
                + " does not name a commit that the repository has",
            "run git fsck, or remove the " + kind);
      }
      return commit == null ? null : of(commit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable Commit resolve(String revision) {
    try {
      RevCommit commit =
          repo.commit(
              ObjectId.isId(revision) ? ObjectId.fromString(revision) : repo.resolve(revision));
      return commit == null ? null : of(commit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Commit of(RevCommit commit) {
    PersonIdent nobody = new PersonIdent("", "", Instant.EPOCH, ZoneOffset.UTC);
    PersonIdent author = requireNonNullElse(commit.getAuthorIdent(), nobody);
    PersonIdent committer = requireNonNullElse(commit.getCommitterIdent(), nobody);
    return new Commit(
        commit.copy(),
        commit.getTree().copy(),
        Stream.of(commit.getParents()).map(ObjectId::copy).toList(),
        new Header(
            new Person(author.getName(), author.getEmailAddress()),
            dated(author),
            new Person(committer.getName(), committer.getEmailAddress()),
            dated(committer),
            commit.getFullMessage()));
  }

  private static Dating.Dated dated(PersonIdent who) {
    return new Dating.Dated(Dating.of(who), "repository");
  }

  @Override
  public List<Commit> remoteTips(String branch) {
    return answer(() -> TrackingBranch.named(repo, R_HEADS + branch)).stream()
        .map(tracking -> resolve(tracking.ref()))
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public List<String> tags() {
    return answer(() -> repo.refs(R_TAGS)).stream()
        .map(ref -> ref.getName().substring(R_TAGS.length()))
        .toList();
  }

  @Override
  public List<Commit> withMessage(String message) {
    byMessage = byMessage != null ? byMessage : answer(this::readMessages);
    return byMessage.getOrDefault(message, List.of()).stream()
        .map(id -> requireNonNull(resolve(id.name())))
        .toList();
  }

  private Map<String, List<ObjectId>> readMessages() throws IOException {
    Map<String, List<ObjectId>> found = new HashMap<>();
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.sort(RevSort.TOPO);
      walk.sort(RevSort.REVERSE, true);
      for (Ref ref : repo.refs(R_HEADS, R_TAGS, "refs/replace/")) {
        RevCommit tip = repo.commit(ref.getObjectId());
        if (tip != null) {
          walk.markStart(walk.parseCommit(tip));
        }
      }
      for (RevCommit commit = walk.next(); commit != null; commit = walk.next()) {
        found
            .computeIfAbsent(commit.getFullMessage(), message -> new ArrayList<>())
            .add(commit.copy());
      }
    }
    return found;
  }

  @Override
  public boolean contains(Commit tip, Commit commit) {
    return answer(() -> repo.contains(tip.id(), commit.id()));
  }

  @Override
  public boolean mayDelete(String branch) {
    return answer(
        () -> {
          String ref = R_HEADS + branch;
          for (GitDir worktree : repo.worktrees()) {
            if (repo.leaf(worktree.head()).equals(ref)) {
              return false;
            }
          }
          return repo.read(ref) != null && repo.leaf(ref).equals(ref);
        });
  }

  @Override
  public @Nullable String unbornBranch() {
    String head = answer(() -> repo.dir().head());
    return head.startsWith(R_HEADS) && answer(() -> repo.read(head) == null)
        ? head.substring(R_HEADS.length())
        : null;
  }

  @Override
  public boolean isShallow() {
    return repo.isShallow();
  }

  @Override
  public String tagMessage(String tag) {
    return answer(
        () -> {
          ObjectId id = repo.read(R_TAGS + tag);
          try (RevWalk walk = new RevWalk(repo.jgit())) {
            return id != null && walk.parseAny(id) instanceof RevTag annotated
                ? annotated.getFullMessage()
                : "";
          }
        });
  }
}
