package snaprepo.compare;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.text.Text;
import snaprepo.repo.Landing;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;

/**
 * Decides which releases may be tagged at the commits that were found, and creates those tags at
 * once.
 */
final class Tagger {
  private final Repo repo;
  private final List<Comparison> all;
  private final Map<String, RefMove> moves = new LinkedHashMap<>();

  /** Prepares to tag some of these comparisons. */
  Tagger(Repo repo, List<Comparison> all) {
    this.repo = repo;
    this.all = all;
  }

  /** Plans the tag of one release, unless that exists or might be wrong. */
  EachJob.Tag add(String name, Optional<Comparison> found) throws IOException {
    String ref = R_TAGS + name;
    ObjectId commit = found.map(result -> result.place().commit()).orElse(null);
    ObjectId existing = repo.read(ref);
    Optional<String> objection;
    if (existing != null && commit != null && commit.equals(repo.commit(existing))) {
      return new EachJob.Tag(name, EachJob.Tagging.EXISTS, "");
    } else if (existing != null) {
      objection = Optional.of("the tag exists elsewhere, and is never moved");
    } else if (moves.containsKey(ref)) {
      objection = Optional.of("an earlier release gets that tag");
    } else {
      objection = found.isEmpty() ? Optional.of("no commit is like it") : objection(found.get());
    }
    if (objection.isPresent()) {
      return new EachJob.Tag(name, EachJob.Tagging.REFUSED, objection.get());
    }
    moves.put(ref, new RefMove(ref, null, requireNonNull(commit)));
    return new EachJob.Tag(name, EachJob.Tagging.CREATED, "");
  }

  private Optional<String> objection(Comparison result) {
    Differences.Result found = result.found();
    long changed =
        found.count(Finding.Kind.CHANGED)
            + found.moves().stream().filter(Moves.Move::isEdited).count();
    if (changed > 0) {
      return Optional.of(Text.count(changed, "file") + " changed");
    } else if (found.count(Finding.Kind.UNCHECKED) > 0) {
      return Optional.of("not all of it could be checked");
    } else if (result.certainty() == Comparison.Certainty.WEAK || isMostlyOther(result)) {
      return Optional.of("it has too little in common with the commit");
    } else if (result.certainty() == Comparison.Certainty.TIED) {
      return Optional.of((result.ties().size() + 1) + " commits match equally well");
    }
    // A release whose own commit is missing, and which only adds files, matches the one before it.
    boolean isOutdone =
        all.stream()
            .anyMatch(
                other ->
                    other.place().equals(result.place())
                        && other.found().differences().size() < found.differences().size());
    return isOutdone
        ? Optional.of("another release is nearer to the same commit")
        : Optional.empty();
  }

  /**
   * Returns whether the release seems to be another project, which has a copy of this one in a
   * folder, or has borrowed a few of its files.
   */
  private static boolean isMostlyOther(Comparison result) {
    long shared = result.found().matching() + result.found().moves().size();
    return 2 * shared <= result.files()
        && (!result.place().inside().isRoot()
            || result.found().count(Finding.Kind.REMOVED) > 3 * shared);
  }

  /** Creates the planned tags in one transaction. */
  void create(Listener listener) throws IOException {
    if (new Refs(repo, "snaprepo compare", listener).move(List.copyOf(moves.values()))
        != Landing.LANDED) {
      throw new Failure(
          "another process has just made one of the tags, so none was created",
          "run the command again");
    }
  }
}
