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
import snaprepo.naming.VersionNames;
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
  private final Map<String, Comparison> all;
  private final Map<String, RefMove> moves = new LinkedHashMap<>();

  /** Prepares to tag some of these comparisons, which are given by their tags. */
  Tagger(Repo repo, Map<String, Comparison> all) {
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
      objection =
          found.isEmpty() ? Optional.of("no commit is like it") : objection(name, found.get());
    }
    if (objection.isPresent()) {
      return new EachJob.Tag(name, EachJob.Tagging.REFUSED, objection.get());
    }
    moves.put(ref, new RefMove(ref, null, requireNonNull(commit)));
    return new EachJob.Tag(name, EachJob.Tagging.CREATED, "");
  }

  private Optional<String> objection(String name, Comparison result) {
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
    // A release that is misnamed, or whose own commit is missing, matches that of another.
    for (String tag : result.tags()) {
      if (!all.containsKey(tag) && areOtherVersions(tag, name)) {
        return Optional.of("the commit is the release " + tag);
      }
    }
    for (Map.Entry<String, Comparison> other : all.entrySet()) {
      int lead = found.differences().size() - other.getValue().found().differences().size();
      if (other.getValue().place().equals(result.place())
          && (lead > 0 || (lead == 0 && areOtherVersions(other.getKey(), name)))) {
        return Optional.of(
            "another release is " + (lead > 0 ? "nearer" : "as near") + " to the same commit");
      }
    }
    return Optional.empty();
  }

  /** Returns whether two tags of one series have other numbers, unlike v2.0-rc1 and v2.0. */
  private static boolean areOtherVersions(String one, String other) {
    String suffix = "\\.?[^\\d.].*";
    return VersionNames.stem(one).equals(VersionNames.stem(other))
        && !VersionNames.version(one)
            .replaceFirst(suffix, "")
            .equals(VersionNames.version(other).replaceFirst(suffix, ""));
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
