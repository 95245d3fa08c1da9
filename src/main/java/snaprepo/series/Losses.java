package snaprepo.series;

import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Progress;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.LeftOut;
import snaprepo.input.Metadata;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.tree.Folder;
import snaprepo.tree.GitRules;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;
import snaprepo.tree.Trees;

/** What deleting the input folder would lose, even if every tag holds exactly its snapshot. */
public final class Losses {
  /**
   * One such thing.
   *
   * @param path of a file or folder, or of an archive and its entry
   */
  public record Loss(String path, String reason) {}

  private final Series series;
  private final Repo repo;
  private final @Nullable SeriesTrees trees;
  private final @Nullable GitRules rules;
  private final Map<String, List<Loss>> byRelease = new ConcurrentHashMap<>();

  /** Without a maker of trees, the other formats of a release are not read, and count as lost. */
  public Losses(Series series, Repo repo, @Nullable SeriesTrees trees, @Nullable GitRules rules) {
    this.series = series;
    this.repo = repo;
    this.trees = trees;
    this.rules = rules;
  }

  /** Any thread may call this. */
  public void inspect(PlannedCommit commit, TreeMaker.Draft draft) throws IOException {
    List<Loss> losses = new ArrayList<>(omissions(draft.tree()));
    for (Artifact other : commit.release().otherFormats()) {
      losses.addAll(ofOtherFormat(commit, other, draft.root()));
    }
    if (commit.existing() != null) {
      losses.addAll(ofSidecars(commit, commit.existing().header()));
    }
    byRelease.put(commit.name(), losses);
  }

  public List<Loss> all(HistoryPlan plan) throws IOException {
    Path include = series.options().include();
    List<Loss> all = new ArrayList<>();
    for (LeftOut left : series.input().leftOut()) {
      if (include == null || !DiskPaths.real(left.path()).equals(DiskPaths.real(include))) {
        all.add(new Loss(DiskPaths.text(left.path()), left.reason()));
      }
    }
    plan.commits().forEach(commit -> all.addAll(byRelease.getOrDefault(commit.name(), List.of())));
    return all;
  }

  private List<Loss> omissions(TreeSummary tree) {
    Path include = series.options().include();
    return tree.omissions().stream()
        .filter(omission -> include == null || !omission.source().equals(DiskPaths.text(include)))
        .map(
            omission ->
                new Loss(
                    omission.source() + (omission.path().isRoot() ? "" : ": " + omission.path()),
                    omission.reason()))
        .toList();
  }

  /** A mode is no loss, since many zips have none; nor is a file that only the taken format has. */
  private List<Loss> ofOtherFormat(PlannedCommit commit, Artifact other, Folder taken)
      throws IOException {
    String name = DiskPaths.text(other.path());
    if (trees == null) {
      return List.of(new Loss(name, "it was not read"));
    }
    TreeMaker.Draft draft;
    try {
      draft =
          trees.draft(
              commit,
              commit.release().only(other),
              new TreeMaker(new HashingInserter(), rules, new Progress(1)),
              true);
    } catch (Failure e) {
      return List.of(new Loss(name, "it cannot be read: " + e.message()));
    }
    List<Loss> losses = new ArrayList<>(omissions(draft.tree()));
    for (Trees.Difference difference : Trees.compare(draft.root(), taken)) {
      if (difference.change() != Trees.Change.ADDED
          && difference.change() != Trees.Change.MODE
          && !draft.isPlaceholder(difference.path())) {
        losses.add(
            new Loss(
                name + ": " + difference.path(),
                difference.change() == Trees.Change.REMOVED
                    ? "the format that was taken lacks it"
                    : "it differs in the format that was taken"));
      }
    }
    return losses;
  }

  /** A sidecar may have been written or changed after the import. */
  private List<Loss> ofSidecars(PlannedCommit commit, Header header) throws IOException {
    Metadata metadata = commit.release().metadata();
    Map<Field<?>, Object> stored =
        Map.of(
            Field.MESSAGE,
            header.message(),
            Field.AUTHOR,
            header.author(),
            Field.COMMITTER,
            header.committer(),
            Field.AUTHOR_DATE,
            header.authored().time(),
            Field.COMMITTER_DATE,
            header.committed().time(),
            Field.TAG_MESSAGE,
            metadata.has(Field.TAG_MESSAGE) ? tagMessage(commit.tag()) : "");
    Set<String> places = new TreeSet<>();
    stored.forEach(
        (field, value) -> {
          Object written = metadata.get(field);
          if (written != null && !written.equals("") && !isSame(written, value)) {
            places.add(metadata.origin(field).place());
          }
        });
    return places.stream()
        .map(place -> new Loss(place, "the repository says something else"))
        .toList();
  }

  /** mkrepo reads a date in the local zone, and a signed tag's message ends in a line end. */
  private static boolean isSame(Object written, Object stored) {
    if (written instanceof OffsetDateTime date && stored instanceof OffsetDateTime other) {
      return date.isEqual(other) || date.toLocalDateTime().equals(other.toLocalDateTime());
    }
    return written.toString().strip().equals(stored.toString().strip());
  }

  private String tagMessage(@Nullable String tag) throws IOException {
    ObjectId id = tag == null ? null : repo.read(R_TAGS + tag);
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      return id != null && walk.parseAny(id) instanceof RevTag annotated
          ? annotated.getFullMessage()
          : "";
    }
  }
}
