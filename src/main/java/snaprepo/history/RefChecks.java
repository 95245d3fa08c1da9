package snaprepo.history;

import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;
import snaprepo.input.Field;
import snaprepo.input.Metadata;

/** Makes sure that the refs of a plan can be made, and that they reach all of its commits. */
final class RefChecks {
  private RefChecks() {}

  static void check(Graph graph, String main, ExistingHistory history) {
    Set<String> branches = new HashSet<>();
    Set<Parent> reached = new HashSet<>();
    graph.moves().stream()
        .filter(move -> move.to() != null)
        .forEach(
            move -> {
              branches.add(move.branch());
              reached.add(move.to());
            });
    for (int i = graph.commits().size() - 1; i >= 0; i--) {
      PlannedCommit commit = graph.commits().get(i);
      requireValid(commit);
      if (commit.isNew() && commit.tag() == null && !reached.contains(commit.asParent())) {
        throw new Failure(
            commit.release().metadata().origin(Field.TAG).place()
                + ": no tag or branch would lead to "
                + commit.name()
                + ", so it would be lost",
            "give it one");
      }
      reached.addAll(commit.parents());
    }
    if (!branches.isEmpty()
        && !branches.contains(main)
        && graph.commits().stream().allMatch(PlannedCommit::isNew)
        && history.at(R_HEADS + main) == null) {
      throw new Failure(
          "no release is on the branch " + main,
          "name one of "
              + String.join(", ", new TreeSet<>(branches))
              + " with -b, or change the table");
    }
  }

  private static void requireValid(PlannedCommit commit) {
    Metadata metadata = commit.release().metadata();
    String branch = metadata.get(Field.BRANCH);
    if (branch != null && !branch.equals(Metadata.NONE)) {
      try {
        RefNames.require(branch);
      } catch (Failure e) {
        throw e.at(metadata.origin(Field.BRANCH).place());
      }
    }
  }
}
