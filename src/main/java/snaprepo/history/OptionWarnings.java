package snaprepo.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/** Warns of options and sidecars that do not have the effect that the user must expect. */
final class OptionWarnings {
  private OptionWarnings() {}

  /** Lists the warnings about {@code --branches}, {@code -b} and {@code {sha256}}. */
  static List<Warning> of(Graph graph, Wording wording, Ordering ordering, List<Release> releases) {
    HistoryOptions.Shape shape = wording.options().shape();
    List<Warning> warnings = new ArrayList<>();
    if (shape.infers() && !ordering.infers() && !isInferredTable(graph)) {
      warnings.add(branchesHasNoEffect(releases));
    }
    if (graph.timeline.fresh().isEmpty()
        && shape.before() == null
        && shape.branch() != null
        && graph.history.branch(graph.main) == null) {
      warnings.add(branchIsNotMade(graph.main));
    }
    if (shape.branch() == null
        && shape.before() == null
        && graph.history.branch(graph.main) == null
        && !graph.history.tags().isEmpty()
        && !graph.history.isUnborn()
        && graph.timeline.existing().isEmpty()
        && graph.timeline.fresh().stream().allMatch(Entry::followsByDefault)) {
      warnings.add(startsAnotherHistory(graph.main));
    }
    for (Entry entry : graph.timeline.fresh()) {
      if (wording.options().needsChecksums()
          && !wording.facts().checksums().containsKey(entry.name)) {
        warnings.add(
            new Warning(Topic.CHECKSUMS, entry + " is no archive, so its {sha256} is empty"));
      }
    }
    return warnings;
  }

  /** Lists a warning for each copy that has a message but makes no commit. */
  static List<Warning> ofDuplicates(List<PlannedCommit> commits) {
    return commits.stream()
        .filter(commit -> commit.isDuplicate() && commit.release().metadata().has(Field.MESSAGE))
        .map(OptionWarnings::messageIsNotUsed)
        .toList();
  }

  /**
   * Returns whether the table may be the work of {@code plan --branches}: each row has a branch,
   * and no backport is on the main one.
   */
  private static boolean isInferredTable(Graph graph) {
    List<Entry> own = graph.timeline.inInput();
    List<Instant> onMain = own.stream().filter(graph::isOnMain).map(graph.timeline::date).toList();
    return own.stream().allMatch(entry -> entry.metadata().has(Field.BRANCH))
        && IntStream.range(1, onMain.size())
            .noneMatch(i -> ReleaseDates.isWellBefore(onMain.get(i), onMain.get(i - 1)));
  }

  private static Warning branchesHasNoEffect(List<Release> releases) {
    Metadata named =
        releases.stream()
            .map(Release::metadata)
            .filter(metadata -> metadata.has(Field.BRANCH))
            .findFirst()
            .orElseThrow();
    return new Warning(
        Topic.OPTIONS,
        "--branches has no effect, since "
            + named.origin(Field.BRANCH).place()
            + " names a branch; empty that column, or fill it in all rows, as snaprepo plan"
            + " --branches does");
  }

  private static Warning startsAnotherHistory(String branch) {
    return new Warning(
        Topic.OPTIONS,
        "no tag of the repository fits these releases, so they start a history of their own on "
            + branch
            + "; to continue an earlier import, give its --tag and -b; if this is meant, say "
            + ShellWords.option("-b", branch));
  }

  private static Warning branchIsNotMade(String branch) {
    return new Warning(
        Topic.OPTIONS,
        "every release is in the repository already, so the branch "
            + branch
            + " is not made; git branch can make it");
  }

  private static Warning messageIsNotUsed(PlannedCommit duplicate) {
    return new Warning(
        Topic.DUPLICATES,
        duplicate.name()
            + " equals the copy before it and makes no commit, so its message is not used; give the"
            + " message to that copy");
  }
}
