package snaprepo.compare;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevSort;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.text.Text;
import snaprepo.input.VersionNames;
import snaprepo.repo.ReplacingReader;
import snaprepo.repo.Repo;

/**
 * Finds the commits that have most of the source's files, among all that branches and tags reach.
 */
final class Search {
  /** A commit, and its folder that fits the source best. */
  record Candidate(RevCommit commit, Scorer.Fit fit) {}

  private final Repo repo;
  private final ReplacingReader reader;
  private final RevWalk walk;
  private final Set<RevCommit> tips = new LinkedHashSet<>();
  private final Map<RevCommit, List<String>> tags = new HashMap<>();

  /** Reads the refs. The walk must keep no bodies, or a long history would not fit in memory. */
  Search(Repo repo, ReplacingReader reader, RevWalk walk) throws IOException {
    this.reader = reader;
    this.repo = repo;
    this.walk = walk;
    for (String prefix : List.of(R_HEADS, R_REMOTES, R_TAGS)) {
      for (String ref : repo.refNames(prefix)) {
        ObjectId id = repo.read(ref);
        if (id != null && walk.peel(walk.parseAny(id)) instanceof RevCommit commit) {
          tips.add(commit);
          if (prefix.equals(R_TAGS)) {
            tags.computeIfAbsent(commit, first -> new ArrayList<>())
                .add(ref.substring(R_TAGS.length()));
          }
        }
      }
    }
  }

  List<String> tagsOf(RevCommit commit) {
    return tags.getOrDefault(commit, List.of()).stream().sorted().toList();
  }

  /**
   * Returns the commits with the highest score, the likeliest first, or none if no commit has a
   * file of the source.
   *
   * @param names the names of the source, which may hold its version
   */
  List<Candidate> best(Scorer scorer, List<String> names, Listener listener) throws IOException {
    listener.begin("Listing commits", 1);
    walk.sort(RevSort.TOPO);
    walk.markStart(tips);
    List<RevCommit> commits = new ArrayList<>();
    for (RevCommit commit; (commit = walk.next()) != null; ) {
      commits.add(commit);
    }
    repo.completeRootTrees(commits);

    Progress progress =
        listener.begin("Searching " + Text.count(commits.size(), "commit"), commits.size());
    List<Candidate> best = new ArrayList<>();
    long most = 1;
    List<RevCommit> parentsOfLast = List.of();
    for (RevCommit commit : commits) {
      Scorer.Fit fit =
          scorer.bestIn(repo, reader, commit.getTree(), !parentsOfLast.equals(List.of(commit)));
      parentsOfLast = Arrays.asList(commit.getParents());
      if (fit.points() > most) {
        most = fit.points();
        best.clear();
      }
      if (fit.points() == most) {
        best.add(new Candidate(commit, fit));
      }
      progress.advance(1);
    }
    // The sort is stable, so of two commits from the same second the ancestor stays in front.
    Collections.reverse(best);
    Map<RevCommit, Integer> tagRanks = new HashMap<>();
    tags.forEach((commit, own) -> tagRanks.put(commit, 1 + versionMatch(own, names)));
    best.sort(
        Comparator.comparingInt((Candidate one) -> -tagRanks.getOrDefault(one.commit(), 0))
            .thenComparingInt(one -> one.fit().files())
            .thenComparingInt(one -> one.commit().getCommitTime()));
    return best;
  }

  /**
   * Tells how well a tag holds the version in a name: 0 if none does, and more for a closer match.
   * Either may have further words, as {@code 33.0-jre} and {@code 1.2-RELEASE} do, but no further
   * number.
   */
  private static int versionMatch(List<String> tags, List<String> names) {
    int best = 0;
    for (String name : names) {
      String wanted = version(name);
      for (String tag : tags) {
        String held = version(tag.substring(tag.lastIndexOf('/') + 1));
        if (held.equals(wanted)) {
          return 3;
        } else if (addsWords(wanted, held)) {
          best = 2;
        } else if (addsWords(held, wanted)) {
          best = Math.max(best, 1);
        }
      }
    }
    return best;
  }

  private static boolean addsWords(String longer, String shorter) {
    return longer.startsWith(shorter + ".")
        && longer.substring(shorter.length()).matches("\\.\\D.*");
  }

  /** Spells the version in a name with a dot between all its numbers and words. */
  private static String version(String name) {
    return VersionNames.version(name)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^a-z0-9]+|(?<=\\d)(?=[a-z])|(?<=[a-z])(?=\\d)", ".");
  }
}
