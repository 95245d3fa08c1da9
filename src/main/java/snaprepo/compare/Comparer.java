package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;
import snaprepo.core.text.Text;
import snaprepo.export.CommitTree;
import snaprepo.export.subst.ExportSubst;
import snaprepo.naming.VersionNames;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;
import snaprepo.repo.Revision;
import snaprepo.repo.Submodules;
import snaprepo.rules.AttributeRules;
import snaprepo.rules.IgnorePatterns;

/** Compares sources with one repository, whose history it reads only once. */
final class Comparer implements Closeable {
  /**
   * What counts as a difference, and what is wanted of each.
   *
   * @param subset whether the source may leave files out
   */
  record Rules(IgnorePatterns ignored, boolean subset, CompareJob.Detail detail) {}

  private final Repo repo;
  private final Rules rules;
  private final Listener listener;
  private final Submodules submodules;
  private final ReplacingReader reader;
  private final RevWalk walk;
  private final Tips tips;
  private @Nullable History history;

  Comparer(Repo repo, Rules rules, Listener listener) throws IOException {
    this.repo = repo;
    this.rules = rules;
    this.listener = listener;
    // Only grafts are followed. A replaced file would pass for one that the commit does not have.
    this.submodules = new Submodules(listener, ReplacingReader.Scope.COMMITS);
    this.reader = new ReplacingReader(repo);
    reader.readReplacements(ReplacingReader.Scope.COMMITS);
    this.walk = new RevWalk(reader);
    walk.setRetainBody(false);
    this.tips = new Tips(repo, walk);
  }

  /** Returns the whole history, which is read at the first call. */
  History history() throws IOException {
    if (history == null) {
      if (repo.isShallow()) {
        listener.warn(
            Topic.SHALLOW_CLONES,
            "the repository is a shallow clone, so the search is partial; git fetch --unshallow"
                + " gets the other commits");
      }
      listener.begin("Listing commits", 1);
      history = read(tips.commits(), listener);
    }
    return history;
  }

  private History read(List<RevCommit> commits, Listener told) throws IOException {
    return History.of(commits, new Submodules.Opened(repo, reader), submodules, told);
  }

  /** Lists the files of a source that are not ignored. */
  List<SourceFiles.File> compared(SourceFiles source) {
    return source.files.values().stream()
        .filter(file -> !rules.ignored().covers(file.path(), false))
        .toList();
  }

  /**
   * Compares a source with its nearest commit, or returns nothing if it is like none.
   *
   * @param label the name of the source in messages
   * @param name its name without the ending of an archive
   */
  Optional<Comparison> search(SourceFiles source, String label, String name) throws IOException {
    List<SourceFiles.File> files = compared(source);
    Optional<Search.Nearest> nearest =
        files.isEmpty() ? Optional.empty() : new Search(history(), walk, source, files).run(null);
    if (nearest.isEmpty()) {
      return Optional.empty();
    }
    List<String> names =
        Stream.of(name, Objects.toString(source.wrapper, ""))
            .filter(VersionNames::hasNumber)
            .toList();
    Choice choice =
        Choice.among(nearest.get().candidates(), source, names, rules.subset(), tips, walk);
    Search.Candidate chosen = choice.chosen();
    Comparison.Certainty certainty =
        choice.isClear() ? Comparison.Certainty.CLEAR : Comparison.Certainty.TIED;
    Differences.Result found = differences(source, chosen, rules);
    // The search does not count converted files as identical when it weighs a match.
    if (nearest.get().isWeak() && 2 * found.matching() <= files.size()) {
      certainty = Comparison.Certainty.WEAK;
      listener.warn(
          Topic.DOUBTFUL_MATCHES,
          label
              + " has so little in common with any commit that it may be from another project; to"
              + " compare it with a commit that you know, give that as REV");
    } else if (nearest.get().isRough() && 4 * found.matching() < files.size()) {
      listener.warn(
          Topic.DOUBTFUL_MATCHES,
          "so many lines of "
              + label
              + " are changed that it may be from an earlier or later commit; to"
              + " compare it with a commit that you know, give that as REV");
    }
    Comparison result =
        comparison(
            source, chosen, choice.others(), span(nearest.get().candidates()), certainty, found);
    warnOfOtherTag(source, label, names, chosen);
    return Optional.of(result);
  }

  /**
   * Compares a source with the named commit, in the folder that is named with it or else fits best.
   */
  Comparison against(SourceFiles source, Revision revision) throws IOException {
    ObjectId id = repo.resolve(revision.withPath(null).text());
    if (repo.commit(id) == null) {
      throw new Failure(
          "'" + revision.text() + "' is not a commit of the repository",
          "check the name, or leave it out to search all commits");
    }
    RevCommit commit = walk.parseCommit(id);
    History one = read(List.of(commit), Listener.SILENT);
    PathHistory folder = null;
    if (revision.path() != null) {
      TreePath path = TreePath.normalize(Text.encode(revision.path()));
      folder = path == null ? null : one.root.find(path);
      if (folder == null || folder.isFile()) {
        throw new Failure(
            "'" + revision.text() + "' is not a folder",
            "check the path, or leave it out to search for the folder");
      }
    }
    Search.Candidate place =
        new Search(one, walk, source, compared(source))
            .run(folder)
            .map(nearest -> nearest.candidates().get(0))
            .orElse(
                new Search.Candidate(
                    commit, TreePath.ROOT, requireNonNullElse(folder, one.root).path, 0, true));
    return comparison(
        source,
        place,
        List.of(),
        span(List.of(place)),
        Comparison.Certainty.NAMED,
        differences(source, place, rules));
  }

  private Differences.Result differences(SourceFiles source, Search.Candidate place, Rules applied)
      throws IOException {
    RevCommit commit = place.commit();
    walk.parseBody(commit);
    // The attributes are the commit's alone, so that the result is the same in every clone.
    CommitTree tree =
        new CommitTree(
            repo,
            reader,
            commit,
            commit.getTree(),
            "the commit " + commit.name(),
            (holder, objects, items) ->
                CommitTree.committedRules(holder, objects, items, AttributeRules.Outside.NONE));
    tree.addSubmodules(submodules, TreePath.ROOT);
    return new Differences(source, tree, place.inside(), place.folder(), applied).find();
  }

  private Comparison comparison(
      SourceFiles source,
      Search.Candidate place,
      List<Search.Candidate> others,
      Comparison.Span span,
      Comparison.Certainty certainty,
      Differences.Result found)
      throws IOException {
    RevCommit commit = place.commit();
    if (!commit.getTree().equals(requireNonNull(repo.commit(commit)).getTree())) {
      listener.warn(
          Topic.DOUBTFUL_MATCHES,
          "refs/replace gives the commit "
              + commit.name()
              + " other files, and those were compared; set GIT_NO_REPLACE_OBJECTS for its own");
    }
    List<String> tags = tips.tagsOf(commit);
    PersonIdent committer = CommitPeople.committer(commit);
    return new Comparison(
        new Comparison.Place(commit.copy(), place.inside(), place.folder()),
        tags,
        tags.isEmpty() ? new ExportSubst(repo, reader, commit, null, listener).describe() : "",
        OffsetDateTime.ofInstant(committer.getWhenAsInstant(), committer.getZoneId()),
        others.stream().map(other -> other.commit().copy()).toList(),
        span,
        certainty,
        compared(source).size(),
        found);
  }

  /** Returns what the candidates cover. Those of the same second must be in the history's order. */
  private Comparison.Span span(List<Search.Candidate> candidates) {
    List<RevCommit> byDate =
        candidates.stream()
            .map(Search.Candidate::commit)
            .sorted(Comparator.comparingInt(RevCommit::getCommitTime))
            .toList();
    return new Comparison.Span(
        byDate.stream().flatMap(commit -> tips.tagsOf(commit).stream()).toList(),
        Instant.ofEpochSecond(byDate.get(0).getCommitTime()),
        Instant.ofEpochSecond(byDate.get(byDate.size() - 1).getCommitTime()));
  }

  /** Warns if the source's name holds a version whose tag is on another commit. */
  private void warnOfOtherTag(
      SourceFiles source, String label, List<String> names, Search.Candidate chosen)
      throws IOException {
    // The wrapper speaks only if the source's own name does not.
    SortedMap<String, RevCommit> claimed =
        names.stream()
            .map(tips::claimedBy)
            .filter(tags -> !tags.isEmpty())
            .findFirst()
            .orElse(Collections.emptySortedMap());
    if (claimed.isEmpty() || claimed.containsValue(chosen.commit())) {
      return;
    }
    String tag = claimed.firstKey();
    Search.Candidate tagged =
        new Search.Candidate(
            requireNonNull(claimed.get(tag)), chosen.inside(), chosen.folder(), 0, true);
    Rules plain = new Rules(rules.ignored(), rules.subset(), CompareJob.Detail.PATHS);
    try (Differences.Result found = differences(source, tagged, plain)) {
      List<Finding> differences = found.differences();
      listener.warn(
          Topic.TAGS,
          String.format(
              "by its name %s should be the tag %s, but another commit is nearer; against %s it has"
                  + " %s; give %s as REV to see that",
              label,
              tag,
              tag,
              differences.isEmpty()
                  ? "no difference either"
                  : found.counts()
                      + " ("
                      + Text.some(differences.stream().map(Finding::path).toList(), 3)
                      + ")",
              ShellWords.command(tag)));
    }
  }

  @Override
  public void close() {
    walk.close();
    reader.close();
    submodules.close();
  }
}
