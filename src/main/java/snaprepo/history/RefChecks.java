package snaprepo.history;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Failure;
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
      if (commit.isNew() && commit.tag() != null) {
        history.requireRoomFor(R_TAGS + commit.tag());
      } else if (commit.isNew() && !reached.contains(commit.asParent())) {
        throw new Failure(
            commit.release().metadata().origin(Field.TAG).place()
                + ": no tag or branch would lead to "
                + commit.name()
                + ", so it would be lost; give it one");
      }
      reached.addAll(commit.parents());
    }
    if (!branches.isEmpty()
        && !branches.contains(main)
        && graph.commits().stream().allMatch(PlannedCommit::isNew)
        && history.at(R_HEADS + main) == null) {
      throw new Failure(
          "no release is on the branch "
              + main
              + "; name one of "
              + String.join(", ", new TreeSet<>(branches))
              + " with -b, or change the table");
    }
    for (String branch : branches) {
      history.requireRoomFor(R_HEADS + branch);
      for (String other : branches) {
        if (other.startsWith(branch + "/")) {
          throw new Failure(
              "git cannot have both the branches "
                  + branch
                  + " and "
                  + other
                  + "; choose another name");
        }
      }
    }
  }

  private static void requireValid(PlannedCommit commit) {
    Metadata metadata = commit.release().metadata();
    String branch = metadata.get(Field.BRANCH);
    if (branch != null
        && !branch.equals(Metadata.NONE)
        && (!TagNames.isAllowed(branch) || branch.equals(Constants.HEAD))) {
      throw new Failure(metadata.origin(Field.BRANCH).place() + ": " + TagNames.refusal(branch));
    }
  }
}
