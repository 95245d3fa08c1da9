package snaprepo.compare;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.naming.VersionNames;
import snaprepo.repo.GitDir;
import snaprepo.repo.Repo;

/**
 * The commits that branches, tags and detached HEADs point at, and the versions in the tags' names.
 */
final class Tips {
  /** How well a tag holds the version in a source's name, in rising order. */
  enum Match {
    NONE,
    /** The tag has further words, as 1.2-RELEASE has for 1.2. */
    LONGER_TAG,
    /** The name has further words, as 33.0-jre has for 33.0. */
    LONGER_NAME,
    SAME
  }

  private static final Pattern BREAK =
      Pattern.compile("[^a-z0-9]+|(?<=\\d)(?=[a-z])|(?<=[a-z])(?=\\d)");

  private final RevWalk walk;
  private final Set<RevCommit> tips = new LinkedHashSet<>();
  private final Map<RevCommit, List<String>> tags = new LinkedHashMap<>();

  /** Reads the refs. The walk must keep no bodies, or a long history would not fit in memory. */
  Tips(Repo repo, RevWalk walk) throws IOException {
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
    for (GitDir worktree : repo.worktrees()) {
      String head = worktree.head();
      if (ObjectId.isId(head) && repo.commit(ObjectId.fromString(head)) != null) {
        tips.add(walk.parseCommit(ObjectId.fromString(head)));
      }
    }
  }

  /** Lists all commits that the tips reach, the newest first. */
  List<RevCommit> commits() throws IOException {

    walk.markStart(tips);
    List<RevCommit> commits = new ArrayList<>();
    for (RevCommit commit; (commit = walk.next()) != null; ) {
      commits.add(commit);
    }
    return commits;
  }

  List<String> tagsOf(RevCommit commit) {
    return tags.getOrDefault(commit, List.of()).stream().sorted().toList();
  }

  /** Tells how well any tag of a commit holds the version in any of the names. */
  Match match(RevCommit commit, List<String> names) {
    return tagsOf(commit).stream()
        .flatMap(tag -> names.stream().map(name -> match(tag, name)))
        .max(Comparator.naturalOrder())
        .orElse(Match.NONE);
  }

  /**
   * Finds the tags that hold just the version in a name, such as v1.2 for {@code app-1.2-src}. A
   * number that is glued to a word, as in {@code drop2}, is not taken for a version here.
   */
  SortedMap<String, RevCommit> claimedBy(String name) {
    SortedMap<String, RevCommit> claimed = new TreeMap<>();
    if (VersionNames.stem(name).matches("(.*[-_ ])?[vV]?")
        || VersionNames.version(name).contains(".")) {
      String plain = VersionNames.withoutKind(name);
      tags.forEach(
          (commit, own) ->
              own.stream()
                  .filter(tag -> match(tag, plain) == Match.SAME)
                  .forEach(tag -> claimed.put(tag, commit)));
    }
    return claimed;
  }

  private static Match match(String tag, String name) {
    String wanted = version(name);
    String held = version(tag.substring(tag.lastIndexOf('/') + 1));
    if (held.equals(wanted)) {
      return Match.SAME;
    } else if (addsWords(wanted, held)) {
      return Match.LONGER_NAME;
    }
    return addsWords(held, wanted) ? Match.LONGER_TAG : Match.NONE;
  }

  private static boolean addsWords(String longer, String shorter) {
    return longer.startsWith(shorter + ".")
        && longer.substring(shorter.length()).matches("\\.\\D.*");
  }

  /** Spells the version in a name with a dot between all its numbers and words. */
  private static String version(String name) {
    return BREAK.matcher(VersionNames.version(name).toLowerCase(Locale.ROOT)).replaceAll(".");
  }
}
