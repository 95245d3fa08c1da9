package snaprepo.export.subst;

import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.Glob;

/**
 * Finds the tag that {@code git describe} names a commit after. JGit picks another where a commit
 * has several, and counts the distance in another way.
 */
final class Describe {
  static final String OPTIONS =
      "tags" + Options.SWITCH + "|abbrev=[-+]?\\d{1,9}|(match|exclude)=.+";

  /** Git weighs only the tags that it meets first. */
  private static final int CANDIDATES = 10;

  /**
   * A tag, and the number of commits since.
   *
   * @param misnamed whether the tag calls itself by another name than its ref
   */
  record Found(String name, boolean misnamed, int distance) {}

  private record Tag(String ref, @Nullable RevTag annotation) {
    /** Of several tags on a commit, an annotated one wins, and then the newest. */
    long rank() {
      PersonIdent tagger = annotation == null ? null : annotation.getTaggerIdent();
      return annotation == null
          ? -1
          : tagger == null ? 0 : tagger.getWhenAsInstant().getEpochSecond();
    }

    Found at(int distance) {
      String name = annotation == null ? ref : annotation.getTagName();
      return new Found(name, !name.equals(ref), distance);
    }
  }

  /** A commit that the walk has reached, and the candidates that are known to contain it. */
  private record Visit(RevCommit commit, int number, BitSet within) {}

  private final RevWalk walk;
  private final Map<ObjectId, Tag> tags = new HashMap<>();
  private final Map<RevCommit, Visit> reached = new HashMap<>();
  private final Queue<Visit> waiting =
      new PriorityQueue<>(
          Comparator.comparingInt((Visit visit) -> -visit.commit().getCommitTime())
              .thenComparingInt(Visit::number));
  private final List<Tag> candidates = new ArrayList<>();
  private final int[] distances = new int[CANDIDATES];

  /** The refs are all tags, sorted. */
  Describe(RevWalk walk, List<Ref> refs, Options options) throws IOException {
    this.walk = walk;
    List<Glob> wanted = globs(options.all("match"));
    List<Glob> unwanted = globs(options.all("exclude"));
    for (Ref ref : refs) {
      String name = ref.getName().substring(R_TAGS.length());
      Predicate<Glob> matches = glob -> glob.matches(Bytes.of(name));
      if ((wanted.isEmpty() || wanted.stream().anyMatch(matches))
          && unwanted.stream().noneMatch(matches)) {
        RevObject object = walk.parseAny(ref.getObjectId());
        Tag tag = new Tag(name, object instanceof RevTag annotation ? annotation : null);
        if (tag.annotation() != null || options.isOn("tags")) {
          tags.merge(
              walk.peel(object), tag, (first, next) -> next.rank() > first.rank() ? next : first);
        }
      }
    }
  }

  private static List<Glob> globs(List<String> patterns) {
    return patterns.stream().map(Glob::anywhere).toList();
  }

  /** Null if no tag is an ancestor. Call once. */
  @Nullable Found nearest(ObjectId commit) throws IOException {
    Tag own = tags.get(commit);
    if (own != null || tags.isEmpty()) {
      return own == null ? null : own.at(0);
    }
    reach(walk.parseCommit(commit), new BitSet());
    findCandidates();
    if (candidates.isEmpty()) {
      return null;
    }
    int best = closest().nextSetBit(0);
    int distance = distances[best];
    while (!waiting.stream().allMatch(visit -> visit.within().get(best))) {
      Visit visit = waiting.remove();
      distance += visit.within().get(best) ? 0 : 1;
      reachParents(visit);
    }
    return candidates.get(best).at(distance);
  }

  /** Walks from newest to oldest, and counts for each candidate the commits that it lacks. */
  private void findCandidates() throws IOException {
    for (int seen = 0; !waiting.isEmpty(); seen++) {
      Visit visit = waiting.remove();
      Tag tag = tags.get(visit.commit());
      if (tag != null && candidates.size() == CANDIDATES) {
        waiting.add(new Visit(visit.commit(), reached.size() + 1, visit.within()));
        return;
      } else if (tag != null) {
        distances[candidates.size()] = seen;
        visit.within().set(candidates.size());
        candidates.add(tag);
      }
      for (int i = 0; i < candidates.size(); i++) {
        distances[i] += visit.within().get(i) ? 0 : 1;
      }
      if (waiting.isEmpty()
          && candidates.stream().anyMatch(candidate -> candidate.annotation() != null)
          && closest().stream().allMatch(visit.within()::get)) {
        return;
      }
      reachParents(visit);
    }
  }

  private BitSet closest() {
    int least = Arrays.stream(distances, 0, candidates.size()).min().orElseThrow();
    BitSet closest = new BitSet();
    IntStream.range(0, candidates.size()).filter(i -> distances[i] == least).forEach(closest::set);
    return closest;
  }

  private void reachParents(Visit visit) throws IOException {
    for (RevCommit parent : visit.commit().getParents()) {
      reach(parent, visit.within());
    }
  }

  private void reach(RevCommit commit, BitSet within) throws IOException {
    Visit visit = reached.get(commit);
    if (visit == null) {
      walk.parseHeaders(commit);
      commit.disposeBody();
      visit = new Visit(commit, reached.size() + 1, new BitSet());
      reached.put(commit, visit);
      waiting.add(visit);
    }
    visit.within().or(within);
  }
}
