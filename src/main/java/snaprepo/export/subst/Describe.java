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
 * Finds the tag that {@code git describe} names a commit after. JGit's version is not used, because
 * it chooses differently among several tags on a commit and counts the distance differently.
 */
final class Describe {
  static final String OPTIONS =
      "tags" + Options.SWITCH + "|abbrev=[-+]?\\d{1,9}|(match|exclude)=.+";

  /** The number of tags that git compares. It takes those that its walk meets first. */
  private static final int CANDIDATES = 10;

  /**
   * The tag that was found, and the number of commits made since.
   *
   * @param misnamed whether the tag calls itself by another name than its ref
   */
  record Found(String name, boolean misnamed, int distance) {}

  private record Tag(String ref, @Nullable RevTag annotation) {
    /**
     * Ranks the tags of one commit: an annotated tag beats a plain one, and a newer beats an older.
     */
    long rank() {
      if (annotation == null) {
        return -1;
      }
      PersonIdent tagger = annotation.getTaggerIdent();
      return tagger == null ? 0 : tagger.getWhenAsInstant().getEpochSecond();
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

  /** Prepares a search among the tags that the options allow. {@code refs} are all tags, sorted. */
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

  /**
   * Returns the nearest tag, or null if the commit descends from none. It may be called only once,
   * since it uses up the walk's state.
   */
  @Nullable Found nearest(ObjectId commit) throws IOException {
    Tag own = tags.get(commit);
    if (own != null) {
      return own.at(0);
    }
    if (tags.isEmpty()) {
      return null;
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
      if (!visit.within().get(best)) {
        distance++;
      }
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
        if (!visit.within().get(i)) {
          distances[i]++;
        }
      }
      if (waiting.isEmpty()
          && candidates.stream().anyMatch(candidate -> candidate.annotation() != null)
          && closest().stream().allMatch(visit.within()::get)) {
        return;
      }
      reachParents(visit);
    }
  }

  /** Returns the indexes of the candidates that have the least distance so far. */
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
