package snaprepo.history;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;

/**
 * Turns a plan into the rows of a table: releases whose metadata says everything, so that importing
 * them needs no options.
 */
public final class PlanRows {
  private static final Metadata.Origin PLAN = new Metadata.Origin("the plan", Path.of(""), true);

  private PlanRows() {}

  public static List<Release> of(HistoryPlan plan, Authorship people) {
    Map<Optional<String>, Parent> tips = new HashMap<>();
    List<Release> rows = new ArrayList<>();
    for (PlannedCommit commit : plan.commits()) {
      Optional<String> branch = Optional.ofNullable(commit.branch());
      Metadata row =
          withHeader(commit, people)
              .withOptional(Field.TAG, Optional.ofNullable(commit.tag()), PLAN)
              .withOptional(Field.BRANCH, branch, PLAN);
      // A parent is written only if it is not the previous row of the same branch, so that the user
      // can move rows.
      Parent first = commit.firstParent();
      if (row.has(Field.PARENT)
          || !Objects.equals(first, tips.get(branch))
          || (first == null && !tips.isEmpty())) {
        row = row.withOptional(Field.PARENT, Optional.ofNullable(first).map(PlanRows::name), PLAN);
      }
      if (row.has(Field.MERGE)) {
        List<Parent> parents = commit.parents();
        row =
            row.with(
                Field.MERGE,
                parents.stream().skip(parents.size() > 1 ? 1 : 0).map(PlanRows::name).toList(),
                PLAN);
      }
      List<Parent> bases = plan.bases().of(commit.name());
      if (!bases.isEmpty() && (row.has(Field.BASE) || !bases.get(0).equals(first))) {
        row = row.with(Field.BASE, name(bases.get(0)), PLAN);
      }
      if (branch.isPresent()) {
        tips.put(branch, commit.asParent());
      }
      rows.add(commit.release().with(row));
    }
    return rows;
  }

  /**
   * Returns the release's metadata with the commit's people, dates and message. A made-up date, and
   * a committer that nobody named, are left for the import to find.
   */
  private static Metadata withHeader(PlannedCommit commit, Authorship people) {
    if (commit.isDuplicate()) {
      Metadata own = commit.release().metadata().withoutInferred();
      return commit.tagMessage() == null
          ? own
          : own.with(Field.TAG_MESSAGE, commit.tagMessage(), PLAN);
    }
    Header header = commit.header();
    Metadata row =
        commit
            .release()
            .metadata()
            .with(Field.AUTHOR, header.author(), PLAN)
            .with(Field.MESSAGE, header.message(), PLAN);
    if (people.committer() != null) {
      row = row.with(Field.COMMITTER, header.committer(), PLAN);
    }
    if (!header.authored().isMadeUp()) {
      row = row.with(Field.AUTHOR_DATE, header.authored().time(), PLAN);
    }
    if (!header.committed().isMadeUp()) {
      row = row.with(Field.COMMITTER_DATE, header.committed().time(), PLAN);
    }
    return commit.tagMessage() == null
        ? row
        : row.with(Field.TAG_MESSAGE, commit.tagMessage(), PLAN);
  }

  private static String name(Parent parent) {
    return parent instanceof Parent.Planned planned
        ? planned.release()
        : ((Parent.Existing) parent).commit().id().name();
  }
}
