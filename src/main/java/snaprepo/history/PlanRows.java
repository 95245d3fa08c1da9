package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/** A plan as releases that say everything about themselves, so that they need no options. */
public final class PlanRows {
  private static final Metadata.Origin PLAN = new Metadata.Origin("the plan", Path.of(""), true);

  private PlanRows() {}

  /**
   * A parent is only written where it is not the branch's row before, so that rows can be moved.
   */
  public static List<Release> of(
      HistoryPlan plan, Map<String, Header> headers, Planner planner, People people) {
    Map<String, Parent> tips = new HashMap<>();
    List<Release> rows = new ArrayList<>();
    for (PlannedCommit commit : plan.commits()) {
      Release release = commit.release();
      Header header = requireNonNull(headers.get(commit.name()));
      String branch = requireNonNullElse(commit.branch(), Metadata.NONE);
      Metadata row =
          release
              .metadata()
              .with(Field.TAG, requireNonNullElse(commit.tag(), Metadata.NONE), PLAN)
              .with(Field.BRANCH, branch, PLAN)
              .with(Field.AUTHOR, header.author(), PLAN)
              .with(Field.MESSAGE, header.message(), PLAN);
      Parent first = commit.firstParent();
      if (row.has(Field.PARENT)
          || !Objects.equals(first, tips.get(branch))
          || (first == null && !tips.isEmpty())) {
        row = row.with(Field.PARENT, first == null ? Metadata.NONE : name(first), PLAN);
      }
      if (row.has(Field.MERGE)) {
        row =
            row.with(
                Field.MERGE,
                commit.parents().stream()
                    .skip(commit.parents().size() > 1 ? 1 : 0)
                    .map(PlanRows::name)
                    .toList(),
                PLAN);
      }
      row = people.committer() == null ? row : row.with(Field.COMMITTER, header.committer(), PLAN);
      row =
          header.authored().isMadeUp()
              ? row
              : row.with(Field.AUTHOR_DATE, header.authored().time(), PLAN);
      row =
          header.committed().isMadeUp()
              ? row
              : row.with(Field.COMMITTER_DATE, header.committed().time(), PLAN);
      String tagMessage = planner.tagMessage(release, header);
      row = tagMessage == null ? row : row.with(Field.TAG_MESSAGE, tagMessage, PLAN);
      if (commit.branch() != null) {
        tips.put(branch, commit.asParent());
      }
      rows.add(new Release(release.name(), null, release.artifacts(), List.of(), row));
    }
    return rows;
  }

  private static String name(Parent parent) {
    return parent instanceof Parent.Planned planned
        ? planned.release()
        : ((Parent.Existing) parent).commit().id().name();
  }
}
