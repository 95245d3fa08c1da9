package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.input.Field;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** Refuses an append that would put releases in the wrong place, or import them twice. */
final class AppendChecks {
  private static final String UNSHALLOW = "run git fetch --unshallow --tags first";

  /** How far back a branch is searched for releases that have lost their tags. */
  private static final int RECENT_COMMITS = 5000;

  private final List<PlannedCommit> commits;
  private final List<PlannedCommit> fresh;
  private final SeriesTags tags;
  private final String branch;
  private final @Nullable Commit tip;
  private final ExistingHistory history;

  /** The repository's releases of the series, by name or tag. */
  private final Map<String, Commit> tagged;

  AppendChecks(
      List<PlannedCommit> commits,
      SeriesTags tags,
      Map<String, Commit> tagged,
      String branch,
      ExistingHistory history) {
    this.commits = commits;
    this.fresh = commits.stream().filter(commit -> commit.isNew() && commit.tag() != null).toList();
    this.tags = tags;
    this.tagged = tagged;
    this.branch = branch;
    this.tip = fresh.isEmpty() ? null : history.at(R_HEADS + branch);
    this.history = history;
  }

  static Failure tooEarly(String name, String later, String branch) {
    return new Failure(
        "the new snapshot "
            + name
            + " sorts before "
            + later
            + ", which is on "
            + branch
            + " already",
        "pass --branches if it is a backport, or --before "
            + branch
            + " if it is older than all; or name its parent in "
            + name
            + ".branch, or list it last in "
            + OrderFile.NAME);
  }

  /** A job may keep only the newest release in its folder, so the branch's own tags count too. */
  void requireNewest() {
    PlannedCommit first =
        fresh.stream()
            .filter(commit -> Lineage.followsByDefault(commit.release()))
            .findFirst()
            .orElse(null);
    for (SeriesTags.Other other : tags.others()) {
      // Plain numbers may be those of backups that rotate.
      if (first != null
          && tip != null
          && (VersionNames.isDotted(other.version()) || VersionNames.isDotted(tags.version(first)))
          && tags.isLater(other, first)
          && history.contains(tip, other.commit())) {
        throw tooEarly(first.name(), other.tag(), branch);
      }
    }
  }

  /** A fetch brings the tags of new releases, but leaves the local branch behind them. */
  void requireUpToDate() {
    for (Commit remote : tip == null ? List.<Commit>of() : history.remoteTips(branch)) {
      Commit local = requireNonNull(tip);
      if (!history.contains(local, remote)) {
        tagged.forEach(
            (name, commit) -> {
              if (history.contains(remote, commit) && !history.contains(local, commit)) {
                throw new Failure(
                    "the remote's "
                        + branch
                        + " has the release "
                        + name
                        + ", which the local one lacks",
                    "run git pull first");
              }
            });
      }
    }
  }

  /**
   * In a shallow clone, a missing tag does not show that a release is new. That it comes after
   * every tag that is there does.
   */
  void requireTags(Function<Release, String> messages, Listener listener) {
    Set<String> untagged =
        untagged(messages).stream()
            .map(commit -> commit.header().message())
            .collect(Collectors.toSet());
    for (PlannedCommit commit : fresh) {
      boolean covered =
          !commit.release().metadata().has(Field.PARENT)
              && (commits.subList(commits.indexOf(commit), commits.size()).stream()
                      .anyMatch(later -> !later.isNew())
                  || tags.others().stream().anyMatch(other -> tags.isLater(other, commit)));
      if (covered
          || untagged.contains(messages.apply(commit.release()))
          || (tagged.isEmpty() && tip != null && fresh.size() > 1)) {
        throw new Failure(
            "the repository is a shallow clone without the tag "
                + commit.tag()
                + ", so "
                + commit.name()
                + " may be in its history already",
            UNSHALLOW);
      }
    }
    if (tagged.isEmpty() && !fresh.isEmpty()) {
      listener.warn(
          "tags",
          "the repository is a shallow clone without tags of this series, so "
              + fresh.get(0).name()
              + " is taken to be new; to be sure, "
              + UNSHALLOW);
    }
  }

  /** The branch's commits after its last tagged release that have the message of a new one. */
  List<Commit> untagged(Function<Release, String> messages) {
    Set<String> wanted =
        (tip == null ? Stream.<PlannedCommit>empty() : fresh.stream())
            .map(commit -> messages.apply(commit.release()))
            .collect(Collectors.toSet());
    Set<Commit> known = new HashSet<>(tagged.values());
    List<Commit> found = new ArrayList<>();
    Commit at = tip;
    for (int i = 0; at != null && !known.contains(at) && i < RECENT_COMMITS; i++) {
      found.addAll(wanted.contains(at.header().message()) ? List.of(at) : List.of());
      at = at.parents().isEmpty() ? null : history.resolve(at.parents().get(0).name());
    }
    return found;
  }
}
