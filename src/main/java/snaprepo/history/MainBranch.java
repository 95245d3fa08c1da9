package snaprepo.history;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/** Chooses the main branch, on which releases go unless they are put elsewhere. */
final class MainBranch {
  static final String DEFAULT = Constants.MASTER;

  private MainBranch() {}

  /**
   * Takes the branch that the user named, else the table's first, else master. If there is no
   * master, it takes the branch that holds the series, or that of a repository with no commit yet.
   *
   * @param series gives commits of the series that the repository has
   */
  static String of(
      List<Release> releases,
      HistoryOptions.Shape shape,
      ExistingHistory history,
      Supplier<List<Commit>> series) {
    if (shape.branch() != null) {
      return shape.branch();
    }
    List<String> named =
        releases.stream()
            .map(Release::metadata)
            .takeWhile(metadata -> !metadata.followsByDefault())
            .map(metadata -> metadata.get(Field.BRANCH))
            .filter(Objects::nonNull)
            .toList();
    Optional<String> first = named.stream().filter(MainBranch::mayBeMain).findFirst();
    if (first.isPresent()) {
      return first.get();
    } else if (shape.before() != null) {
      return shape.before();
    } else if (history.branch(DEFAULT) != null) {
      return DEFAULT;
    } else if (!named.isEmpty()
        && releases.stream().map(Release::metadata).noneMatch(Metadata::followsByDefault)) {
      return named.get(named.size() - 1);
    }
    String unborn = history.isUnborn() ? history.currentBranch() : null;
    return holder(series.get(), history).orElse(requireNonNullElse(unborn, DEFAULT));
  }

  private static boolean mayBeMain(String branch) {
    return !branch.startsWith(BranchInference.PREFIX) && !branch.startsWith(HistoryPlan.DIVERGED);
  }

  /**
   * Returns the branch that has most of the commits. If several have as many, it returns the
   * current one if that is among them, and else nothing.
   */
  private static Optional<String> holder(List<Commit> series, ExistingHistory history) {
    Ancestry ancestry = new Ancestry(history);
    TreeMap<Long, List<String>> byCount = new TreeMap<>();
    for (Map.Entry<String, Commit> branch : history.branches().entrySet()) {
      if (mayBeMain(branch.getKey()) && !series.isEmpty()) {
        Set<Parent> shown = ancestry.shownFrom(List.of(new Parent.Existing(branch.getValue())));
        long count = series.stream().map(Parent::of).filter(shown::contains).count();
        byCount.computeIfAbsent(count, same -> new ArrayList<>()).add(branch.getKey());
      }
    }
    if (byCount.isEmpty() || byCount.lastKey() == 0) {
      return Optional.empty();
    }
    List<String> best = byCount.lastEntry().getValue();
    return best.stream()
        .filter(branch -> best.size() == 1 || branch.equals(history.currentBranch()))
        .findFirst();
  }

  /**
   * Moves the releases that a table puts on master to the branch chosen with {@code -b}, unless the
   * table names that branch too. A table from {@code plan} says master unless it was told
   * otherwise.
   */
  static List<Release> inPlaceOfDefault(List<Release> releases, @Nullable String chosen) {
    if (chosen == null
        || releases.stream()
            .anyMatch(release -> chosen.equals(release.metadata().get(Field.BRANCH)))) {
      return releases;
    }
    List<Release> renamed = new ArrayList<>();
    for (Release release : releases) {
      Metadata metadata = release.metadata();
      boolean isDefault = DEFAULT.equals(metadata.get(Field.BRANCH));
      renamed.add(
          isDefault
              ? release.with(metadata.with(Field.BRANCH, chosen, metadata.origin(Field.BRANCH)))
              : release);
    }
    return renamed;
  }
}
