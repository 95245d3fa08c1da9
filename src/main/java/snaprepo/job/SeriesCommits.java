package snaprepo.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Person;
import snaprepo.core.Text;
import snaprepo.history.Dating;
import snaprepo.history.People;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Messages;
import snaprepo.input.Sidecar;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.Identity;
import snaprepo.repo.RefMove;

/** Makes the commit and the tag of each new snapshot, once the trees are there. */
final class SeriesCommits {
  final List<RefMove> tags = new ArrayList<>();
  final List<ImportJob.Row> rows = new ArrayList<>();

  private final ImportJob.Options options;
  private final Series series;
  private final Identity identity;
  private final Listener listener;
  private final @Nullable Person sharedAuthor;
  private final @Nullable Person sharedCommitter;
  private final List<String> undated = new ArrayList<>();

  /** Checks what can be checked before any snapshot is read. */
  SeriesCommits(ImportJob.Options options, Series series, Identity identity, Listener listener) {
    this.options = options;
    this.series = series;
    this.identity = identity;
    this.listener = listener;
    People people = options.series().people();
    Person author = series.folder.person(Sidecar.AUTHOR);
    Person committer = series.folder.person(Sidecar.COMMITTER);
    sharedAuthor = people.author() != null ? people.author() : author;
    sharedCommitter = people.committer() != null ? people.committer() : committer;
    for (Dating.Role role : Dating.Role.values()) {
      series.dating.given(role, ZoneOffset.UTC);
    }
  }

  void write(CommitWriter writer) throws IOException {
    for (Step step : series.steps) {
      rows.add(step.existing == null ? create(step, writer) : skip(step, step.existing));
    }
    if (!undated.isEmpty()) {
      String others =
          undated.size() == 1
              ? " has"
              : " and " + Text.count(undated.size() - 1, "other") + " have";
      listener.warn(
          "dates",
          undated.get(0)
              + others
              + " no real file times, so the parent's date or a placeholder is used; write the date"
              + " in "
              + undated.get(0)
              + ".date");
    }
  }

  private ImportJob.Row skip(Step step, RevCommit existing) {
    if (!existing.getTree().equals(step.tree().id())) {
      throw new Failure(
          "the tag "
              + step.tag
              + " exists with other content than "
              + DiskPaths.text(step.snapshot.path())
              + "; snaprepo verify lists the differences; restore or rename the snapshot");
    }
    List<ObjectId> parents = SnapshotResult.parentsOf(existing);
    SnapshotResult result = result(step, existing, parents, SnapshotResult.Status.EXISTS);
    PersonIdent author = existing.getAuthorIdent();
    return new ImportJob.Row(
        result, Dating.of(author), "repository", author.getName(), step.tree().stripped());
  }

  private ImportJob.Row create(Step step, CommitWriter writer) throws IOException {
    Dating.Dated authored = date(step, Dating.Role.AUTHOR);
    Dating.Dated committed = date(step, Dating.Role.COMMITTER);
    if (authored.isMadeUp() || committed.isMadeUp()) {
      undated.add(step.snapshot.name());
    }
    PersonIdent author =
        person(step, Sidecar.AUTHOR, sharedAuthor, identity::author).at(authored.time());
    PersonIdent committer =
        person(step, Sidecar.COMMITTER, sharedCommitter, identity::committer).at(committed.time());
    String fallback =
        Messages.clean(options.series().message().fill(step.snapshot.name(), authored.time()));
    String message =
        message(
            step,
            Sidecar.MESSAGE,
            fallback.isEmpty() ? Messages.clean(step.snapshot.name()) : fallback);
    // Two snapshots can be the same commit, and git allows no parent twice.
    List<ObjectId> parents = step.parents.stream().map(Step.Parent::id).distinct().toList();
    ObjectId commit =
        writer.commit(
            step.tree().id(), parents, new CommitWriter.Details(author, committer, message, UTF_8));
    step.commit = commit;
    step.committed = committed.time();
    boolean annotated = options.annotate() || step.snapshot.sidecars().has(Sidecar.TAG_MESSAGE);
    ObjectId tagged =
        annotated
            ? writer.tag(step.tag, commit, committer, message(step, Sidecar.TAG_MESSAGE, message))
            : commit;
    tags.add(new RefMove(R_TAGS + step.tag, null, tagged));
    SnapshotResult result =
        result(
            step,
            commit,
            parents,
            options.dryRun() ? SnapshotResult.Status.PLANNED : SnapshotResult.Status.CREATED);
    return new ImportJob.Row(
        result, authored.time(), authored.origin(), author.getName(), step.tree().stripped());
  }

  private static SnapshotResult result(
      Step step, ObjectId commit, List<ObjectId> parents, SnapshotResult.Status status) {
    return new SnapshotResult(
        step.snapshot.name(),
        step.tag,
        commit,
        step.tree().id(),
        parents,
        step.tree().files(),
        status);
  }

  private Dating.Dated date(Step step, Dating.Role role) {
    Dating.Dated fixed = series.dating.fixed(step.snapshot, role);
    return fixed != null
        ? fixed
        : Dating.fromFiles(
            step.tree().times(), step.parents.isEmpty() ? null : step.parents.get(0).date());
  }

  private static Person person(
      Step step, Sidecar<Person> role, @Nullable Person shared, Supplier<Person> configured) {
    Person own = step.snapshot.sidecars().get(role);
    return own != null ? own : shared != null ? shared : configured.get();
  }

  private static String message(Step step, Sidecar<String> kind, String fallback) {
    String own = step.snapshot.sidecars().get(kind);
    return own == null || (own.isEmpty() && !step.snapshot.sidecars().isExact()) ? fallback : own;
  }
}
