package snaprepo.series;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;
import static snaprepo.core.git.RefNames.R_REPLACE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.Person;
import snaprepo.history.Commit;
import snaprepo.history.Dating;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Header;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;
import snaprepo.repo.remote.TrackingBranch;

/**
 * Answers planning's questions from a repository, for one thread. It remembers each answer, so that
 * all plans of a run see the same history. A failure to read comes as an {@link
 * UncheckedIOException}.
 */
public final class RepoHistory implements ExistingHistory {

  @FunctionalInterface
  private interface Question<R> {
    R ask() throws IOException;
  }

  private final Repo repo;
  private final Map<String, Optional<ObjectId>> idsRead = new HashMap<>();
  private final Map<String, Optional<Commit>> byRef = new HashMap<>();
  private final Map<String, Optional<Commit>> byRevision = new HashMap<>();
  private final Supplier<List<String>> tags = once(() -> namesBelow(R_TAGS));
  private final Supplier<Map<String, Commit>> branches = once(this::readBranches);
  private final Supplier<Map<Commit, Commit>> grafts = once(this::readGrafts);
  private final Supplier<List<Commit>> commits = once(this::readCommits);
  private final Supplier<Set<Commit>> tagged =
      once(
          () ->
              tags().stream()
                  .map(tag -> resolve(R_TAGS + tag))
                  .filter(Objects::nonNull)
                  .collect(Collectors.toSet()));

  public RepoHistory(Repo repo) {
    this.repo = repo;
  }

  private static <R> R answer(Question<R> question) {
    try {
      return question.ask();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Asks the question when its answer is first needed, and keeps that answer. */
  private static <R> Supplier<R> once(Question<R> question) {
    List<R> kept = new ArrayList<>();
    return () -> {
      if (kept.isEmpty()) {
        kept.add(answer(question));
      }
      return kept.get(0);
    };
  }

  @Override
  public @Nullable Commit tag(String name) {
    return byRef
        .computeIfAbsent(R_TAGS + name, ref -> answer(() -> commitOf(read(ref), "tag", name)))
        .orElse(null);
  }

  @Override
  public @Nullable Commit branch(String name) {
    return byRef
        .computeIfAbsent(
            R_HEADS + name,
            ref ->
                answer(
                    () -> {
                      TrackingBranch start =
                          read(ref) == null ? TrackingBranch.toStart(repo, repo.leaf(ref)) : null;
                      return commitOf(read(start == null ? ref : start.ref()), "branch", name);
                    }))
        .orElse(null);
  }

  private Optional<Commit> commitOf(@Nullable ObjectId id, String kind, String name)
      throws IOException {
    RevCommit commit = repo.commit(id);
    if (id != null && commit == null) {
      throw new Failure(
          "the " + kind + " " + name + " does not name a commit that the repository has",
          "run git fsck, or remove the " + kind);
    }
    return Optional.ofNullable(commit).map(RepoHistory::of);
  }

  @Override
  public @Nullable Commit resolve(String revision) {
    return byRevision
        .computeIfAbsent(
            revision,
            text ->
                answer(
                    () ->
                        Optional.ofNullable(
                                repo.commit(
                                    ObjectId.isId(text)
                                        ? ObjectId.fromString(text)
                                        : repo.resolve(text)))
                            .map(RepoHistory::of)))
        .orElse(null);
  }

  private static Commit of(RevCommit commit) {
    PersonIdent author = CommitPeople.author(commit);
    PersonIdent committer = CommitPeople.committer(commit);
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
    return new Dating.Dated(Dating.of(who), Dating.Source.REPOSITORY);
  }

  private List<String> namesBelow(String prefix) throws IOException {
    return repo.refs(prefix).stream().map(ref -> ref.getName().substring(prefix.length())).toList();
  }

  @Override
  public List<String> tags() {
    return tags.get();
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

  @Override
  public boolean isTagged(Commit commit) {
    return tagged.get().contains(commit);
  }

  @Override
  public Map<String, Commit> branches() {
    return branches.get();
  }

  private Map<String, Commit> readBranches() throws IOException {
    Map<String, Commit> tips = new TreeMap<>();
    // The local branches are read last, so that they replace remote-tracking branches of the same
    // name.
    for (String prefix : List.of(R_REMOTES, R_HEADS)) {
      for (Ref ref : repo.refs(prefix)) {
        Commit tip = ref.isSymbolic() ? null : resolve(ObjectId.toString(ref.getObjectId()));
        String name = ref.getName().substring(prefix.length());
        if (tip != null) {
          tips.put(prefix.equals(R_HEADS) ? name : name.substring(name.indexOf('/') + 1), tip);
        }
      }
    }
    return tips;
  }

  @Override
  public List<Commit> remoteTips(String branch) {
    return answer(() -> TrackingBranch.named(repo, R_HEADS + branch)).stream()
        .map(tracking -> resolve(tracking.ref()))
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public @Nullable String currentBranch() {
    String head = answer(() -> repo.dir().head());
    return head.startsWith(R_HEADS) ? head.substring(R_HEADS.length()) : null;
  }

  @Override
  public boolean isUnborn() {
    return currentBranch() != null && answer(() -> repo.read(R_HEADS + currentBranch()) == null);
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
  public Map<Commit, Commit> grafts() {
    return grafts.get();
  }

  private Map<Commit, Commit> readGrafts() throws IOException {
    Map<Commit, Commit> standIns = new HashMap<>();
    for (String id : namesBelow(R_REPLACE)) {
      Commit root = ObjectId.isId(id) ? resolve(id) : null;
      Commit standIn = root != null && root.parents().isEmpty() ? resolve(R_REPLACE + id) : null;
      if (standIn != null) {
        standIns.put(root, standIn);
      }
    }
    return standIns;
  }

  @Override
  public List<Commit> commits() {
    return commits.get();
  }

  private List<Commit> readCommits() throws IOException {
    List<Commit> all = new ArrayList<>();
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.sort(RevSort.TOPO);
      walk.sort(RevSort.REVERSE, true);
      for (Ref ref : repo.refs(R_HEADS, R_REMOTES, R_TAGS, R_REPLACE)) {
        RevCommit tip = repo.commit(ref.getObjectId());
        if (tip != null) {
          walk.markStart(walk.parseCommit(tip));
        }
      }
      for (RevCommit commit = walk.next(); commit != null; commit = walk.next()) {
        all.add(of(commit));
        commit.disposeBody();
      }
    }
    // The stand-ins of grafts are left out: each has the message and tree of its root, and would be
    // taken for it.
    all.removeAll(Set.copyOf(grafts().values()));
    return all;
  }

  @Override
  public boolean contains(Commit tip, Commit commit) {
    return tip.parents().contains(commit.id())
        || answer(() -> repo.contains(tip.id(), commit.id()));
  }

  @Override
  public boolean isOutdated() {
    return answer(
        () -> {
          for (Map.Entry<String, Optional<ObjectId>> ref : idsRead.entrySet()) {
            if (!ref.getValue().equals(Optional.ofNullable(repo.read(ref.getKey())))) {
              return true;
            }
          }
          return false;
        });
  }

  /** Reads a ref, and remembers what it held at first. */
  private @Nullable ObjectId read(String ref) throws IOException {
    ObjectId id = repo.read(ref);
    idsRead.putIfAbsent(ref, Optional.ofNullable(id));
    return id;
  }

  @Override
  public boolean isShallow() {
    return repo.isShallow();
  }
}
