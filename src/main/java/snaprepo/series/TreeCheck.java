package snaprepo.series;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;
import snaprepo.history.Commit;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.input.Artifact;
import snaprepo.input.Legacy;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.tree.Folder;
import snaprepo.tree.Modes;
import snaprepo.tree.Trees;

/**
 * Compares releases with the commits that the repository has of them. Only a release whose tree has
 * another id is read a second time, to find the paths that differ.
 */
public record TreeCheck(SeriesTrees reader, SeriesTrees.Made trees, Repo repo, Listener listener) {
  private static final int PATHS_SHOWN = 5;

  /**
   * How a commit differs from its release.
   *
   * @param paths the changes that lead from the release to the commit
   * @param lackedComponents Debian components that an earlier snaprepo left out of a commit which
   *     is otherwise the same
   * @param fits whether the commit can stand for the release
   */
  public record Difference(
      List<Trees.Difference> paths, List<Artifact> lackedComponents, boolean fits) {}

  /** Compares one release with its commit, and warns of components that the commit lacks. */
  public Difference compare(Release release, Commit commit) throws IOException {
    if (commit.tree().equals(trees.of(release).id())) {
      return new Difference(List.of(), List.of(), true);
    }
    Optional<Release> alone = Legacy.withoutComponents(release);
    if (alone.isPresent() && commit.tree().equals(reader.auditAgain(alone.get()).tree().id())) {
      List<Artifact> components = release.artifacts().subList(1, release.artifacts().size());
      components.forEach(
          component -> listener.warn(Topic.COMPONENTS, madeWithout(component, release)));
      return new Difference(List.of(), components, true);
    }
    repo.completeTrees(List.of(commit.id()));
    try (ObjectReader objects = repo.jgit().newObjectReader()) {
      Folder made = reader.auditAgain(release).root();
      Folder stored = Trees.read(objects, commit.tree());
      Modes.adopt(made, stored);
      return new Difference(
          Trees.compare(made, stored), List.of(), Trees.idOf(made).equals(commit.tree()));
    }
  }

  private static String madeWithout(Artifact component, Release release) {
    return String.format(
        "left out %s: the tag %s was made without it; list it in %s if it has a tag of its own",
        DiskPaths.text(component.path()), release.name(), OrderFile.NAME);
  }

  /**
   * Refuses a plan in which a commit that exists has other content than its release.
   *
   * @param namesAll whether the error names all such releases, and not only the first
   */
  void requireSame(HistoryPlan plan, boolean namesAll) throws IOException {
    FailureCollector failures = new FailureCollector(namesAll);
    for (PlannedCommit commit : plan.commits()) {
      if (commit.existing() != null) {
        Difference difference = compare(commit.release(), commit.existing());
        if (!difference.fits()) {
          failures.add(commit.release(), refusal(commit, difference.paths()));
        }
      }
    }
    failures.throwIfAny();
  }

  private static Failure refusal(PlannedCommit commit, List<Trees.Difference> differences) {
    String existing =
        commit.tag() == null ? "the commit of " + commit.name() : "the tag " + commit.tag();
    String paths =
        Text.some(differences.stream().map(Trees.Difference::path).toList(), PATHS_SHOWN)
            + (differences.size() > PATHS_SHOWN ? ", which snaprepo verify lists" : "");
    return new Failure(
        String.format(
            "%s exists with other content than %s, in %s",
            existing, DiskPaths.text(commit.release().first().path()), paths),
        "to keep what is there and go on, move the snapshot out of INPUT or leave it out of "
            + OrderFile.NAME
            + "; to replace it, import into a new repository");
  }
}
