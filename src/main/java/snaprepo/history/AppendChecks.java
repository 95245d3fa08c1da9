package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.input.Field;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** Refuses an append that would put releases in the wrong place, or import them twice. */
final class AppendChecks {
  private static final String UNSHALLOW = "run git fetch --unshallow --tags first";

  private AppendChecks() {}

  static Failure tooEarly(String name, String later, String branch) {
    return new Failure(
        "the new snapshot "
            + name
            + " sorts before "
            + later
            + ", which is on "
            + branch
            + " already; pass --branches if it is a backport, or --before "
            + branch
            + " if it is older than all; or name its parent in "
            + name
            + ".branch, or list it last in "
            + OrderFile.NAME);
  }

  /** A job may keep only the newest release in its folder, so the branch's own tags count too. */
  static void requireNewest(
      List<PlannedCommit> commits,
      Map<String, Commit> others,
      String branch,
      ExistingHistory history) {
    PlannedCommit first =
        commits.stream()
            .filter(commit -> commit.isNew() && branch.equals(commit.branch()))
            .findFirst()
            .orElse(null);
    Commit tip = first == null ? null : history.at(R_HEADS + branch);
    String own = first == null ? null : first.tag();
    if (first == null || tip == null || own == null || !VersionNames.isDotted(own)) {
      return;
    }
    others.forEach(
        (tag, commit) -> {
          if (VersionNames.isDotted(tag)
              && VersionNames.stem(tag).equals(VersionNames.stem(own))
              && isLater(tag, own)
              && history.contains(tip, commit)) {
            throw tooEarly(first.name(), tag, branch);
          }
        });
  }

  private static boolean isLater(String a, String b) {
    return VersionOrder.compare(Recognition.sortable(a), Recognition.sortable(b)) > 0;
  }

  /**
   * In a shallow clone, a missing tag does not show that a release is new. That it comes after
   * every tag that is there does.
   */
  static void requireTags(
      List<PlannedCommit> commits,
      Map<String, Commit> others,
      Function<Release, String> messages,
      boolean hasBranch,
      ExistingHistory history,
      Listener listener) {
    List<PlannedCommit> fresh =
        commits.stream().filter(commit -> commit.isNew() && commit.tag() != null).toList();
    boolean anyTag = !others.isEmpty() || commits.stream().anyMatch(commit -> !commit.isNew());
    for (PlannedCommit commit : fresh) {
      String tag = requireNonNull(commit.tag());
      boolean covered =
          !commit.release().metadata().has(Field.PARENT)
              && (commits.subList(commits.indexOf(commit), commits.size()).stream()
                      .anyMatch(later -> !later.isNew())
                  || others.keySet().stream().anyMatch(other -> isLater(other, tag)));
      boolean untagged =
          history.withMessage(messages.apply(commit.release())).stream()
              .anyMatch(
                  same ->
                      !others.containsValue(same)
                          && commits.stream().noneMatch(known -> same.equals(known.existing())));
      if (covered || untagged || (!anyTag && hasBranch && fresh.size() > 1)) {
        throw new Failure(
            "the repository is a shallow clone without the tag "
                + tag
                + ", so "
                + commit.name()
                + " may be in its history already; "
                + UNSHALLOW);
      } else if (!anyTag && commit.equals(fresh.get(0))) {
        listener.warn(
            "tags",
            "the repository is a shallow clone without tags of this series, so "
                + commit.name()
                + " is taken to be new; to be sure, "
                + UNSHALLOW);
      }
    }
  }
}
