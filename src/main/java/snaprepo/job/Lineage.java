package snaprepo.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.input.OrderFile;
import snaprepo.input.Sidecar;
import snaprepo.input.Sidecars;
import snaprepo.input.Snapshot;
import snaprepo.input.SnapshotNames;
import snaprepo.input.VersionNames;
import snaprepo.input.VersionOrder;
import snaprepo.job.Step.Parent;
import snaprepo.repo.Repo;

/** Gives each new snapshot its parents, and refuses a history that cannot be. */
final class Lineage {
  private static final Pattern MOVE = Pattern.compile("(?:\\^\\{(?:commit)?\\}|([~^])(\\d{0,6}))$");

  /** The branch's tip before the import; null if it has none. */
  final @Nullable RevCommit oldTip;

  /** The last new snapshot on the branch; null if the branch does not move. */
  @Nullable Step newTip;

  private final Series series;
  private final @Nullable Repo repo;
  private final String branch;
  private final SnapshotNames names;
  private final Map<Snapshot, Step> bySnapshot = new HashMap<>();
  private final Map<String, Step> byTag = new HashMap<>();
  private final Set<Step> earlier = new HashSet<>();

  /** The repository is null if it is new. */
  Lineage(Series series, @Nullable Repo repo, String branch) throws IOException {
    this.series = series;
    this.repo = repo;
    this.branch = branch;
    this.oldTip = repo == null ? null : repo.commit(repo.read(repo.branchRef(branch)));
    this.names = new SnapshotNames(series.folder.snapshots());
    Step lastOld = null;
    for (Step step : series.steps) {
      bySnapshot.put(step.snapshot, step);
      byTag.put(step.tag, step);
      if (repo != null) {
        step.findTag(repo);
        repo.checkRoomFor(R_TAGS + step.tag);
      }
      lastOld = step.existing != null && step.snapshot.isOnBranch() ? step : lastOld;
    }
    link(lastOld);
  }

  private void link(@Nullable Step lastOld) throws IOException {
    Parent start = oldTip == null ? null : new Parent(null, oldTip);
    // Up to the last snapshot that is in already, the tip is what it was at that point.
    Parent tip = lastOld == null ? start : null;
    for (Step step : series.steps) {
      if (step.existing == null) {
        if (step.snapshot.isOnBranch()
            && lastOld != null
            && (oldTip == null || !earlier.contains(lastOld))) {
          throw oldTip == null
              ? new Failure(
                  "the repository has the tag "
                      + lastOld.tag
                      + " but no branch "
                      + branch
                      + "; name its branch with -b")
              : tooEarly(step, lastOld.snapshot.name());
        }
        addParents(step, tip);
        newTip = step.snapshot.isOnBranch() ? step : newTip;
      }
      tip =
          step.equals(lastOld) && start != null
              ? start
              : step.snapshot.isOnBranch() ? Parent.of(step) : tip;
      earlier.add(step);
    }
    checkAgainstGoneSnapshots();
  }

  private Failure tooEarly(Step step, String later) {
    String name = step.snapshot.name();
    return new Failure(
        "the new snapshot "
            + name
            + " sorts before "
            + later
            + ", which is on "
            + branch
            + " already; name its parent in "
            + name
            + ".branch, or list it last in "
            + OrderFile.NAME);
  }

  /** A job may keep only the newest release in its folder, so the branch's own tags count too. */
  private void checkAgainstGoneSnapshots() throws IOException {
    Step first =
        series.steps.stream()
            .filter(step -> step.existing == null && step.snapshot.isOnBranch())
            .findFirst()
            .orElse(null);
    if (repo == null
        || oldTip == null
        || first == null
        || series.order != SeriesOptions.Order.VERSION
        || !VersionNames.isDotted(first.tag)) {
      return;
    }
    for (Ref ref : repo.jgit().getRefDatabase().getRefsByPrefix(R_TAGS)) {
      String tag = ref.getName().substring(R_TAGS.length());
      // A ~ has become a _ in the tag, and would no longer sort before the release.
      boolean later =
          !byTag.containsKey(tag)
              && VersionNames.isDotted(tag)
              && VersionNames.stem(tag).equals(VersionNames.stem(first.tag))
              && VersionOrder.compare(
                      VersionNames.version(tag).replace('_', '~'),
                      VersionNames.version(first.tag).replace('_', '~'))
                  > 0;
      RevCommit tagged = later ? repo.commit(ref.getObjectId()) : null;
      if (tagged != null && repo.contains(oldTip, tagged)) {
        throw tooEarly(first, tag);
      }
    }
  }

  private void addParents(Step step, @Nullable Parent tip) throws IOException {
    Sidecars sidecars = step.snapshot.sidecars();
    String named = requireNonNullElse(sidecars.get(Sidecar.BRANCH), "");
    Parent first = named.isEmpty() ? tip : resolve(named, tip, sidecars.nameOf(Sidecar.BRANCH));
    if (first != null) {
      step.parents.add(first);
    }
    List<String> lines = requireNonNullElse(sidecars.get(Sidecar.MERGE), List.of());
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        Parent parent = resolve(lines.get(i), tip, sidecars.nameOf(Sidecar.MERGE) + ":" + (i + 1));
        if (!step.parents.contains(parent)) {
          step.parents.add(parent);
        }
      }
    }
  }

  private Parent resolve(String revision, @Nullable Parent tip, String place) throws IOException {
    Parent parent = revision.length() > Limits.PATH_BYTES ? null : find(revision, tip, place);
    if (parent == null) {
      throw new Failure(
          place
              + ": '"
              + revision
              + "' is neither an earlier snapshot nor a known revision; correct the name");
    }
    return parent;
  }

  private @Nullable Parent find(String revision, @Nullable Parent tip, String place)
      throws IOException {
    Snapshot snapshot = names.find(revision);
    Step step =
        snapshot != null
            ? bySnapshot.get(snapshot)
            : byTag.get(revision.replaceFirst("^(refs/)?tags/", ""));
    if (step != null) {
      if (!earlier.contains(step)) {
        throw new Failure(
            place
                + ": "
                + revision
                + " does not come before this snapshot; name an earlier one, or change the order in"
                + " "
                + OrderFile.NAME);
      }
      return Parent.of(step);
    } else if (List.of(branch, R_HEADS + branch, "heads/" + branch, Constants.HEAD, "@")
        .contains(revision)) {
      return tip;
    }
    Matcher move = MOVE.matcher(revision);
    if (move.find() && move.start() > 0) {
      return follow(
          find(revision.substring(0, move.start()), tip, place), move.group(1), move.group(2));
    }
    RevCommit commit = repo == null ? null : repo.commit(repo.resolve(revision));
    return commit == null ? null : new Parent(null, commit);
  }

  /** Applies {@code ~N} or {@code ^N}, which must also work on commits that are not made yet. */
  private @Nullable Parent follow(
      @Nullable Parent from, @Nullable String sign, @Nullable String digits) throws IOException {
    int number = digits == null ? 0 : digits.isEmpty() ? 1 : Integer.parseInt(digits);
    int index = "^".equals(sign) ? number - 1 : 0;
    Parent at = from;
    for (int left = "^".equals(sign) ? Math.min(number, 1) : number;
        left > 0 && at != null;
        left--) {
      Step step = at.step();
      RevCommit commit = at.commit();
      if (step != null) {
        at = index < step.parents.size() ? step.parents.get(index) : null;
      } else {
        at =
            index < requireNonNull(commit).getParentCount()
                ? new Parent(null, requireNonNull(repo).commit(commit.getParent(index)))
                : null;
      }
    }
    return at;
  }
}
