package snaprepo.job;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.history.Commit;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Artifact;
import snaprepo.input.Checksums;
import snaprepo.input.InputFolder;
import snaprepo.input.Release;
import snaprepo.repo.GitDir;
import snaprepo.repo.ObjectReaderPool;
import snaprepo.repo.Repo;
import snaprepo.repo.RuleSetup;
import snaprepo.series.Account;
import snaprepo.series.RepoHistory;
import snaprepo.series.Series;
import snaprepo.series.SeriesOptions;
import snaprepo.series.SeriesTrees;
import snaprepo.series.TreeReport;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Folder;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;
import snaprepo.tree.Trees;

/** {@code verify}: does each tag hold exactly its snapshot, and can all of it be read back? */
public final class VerifyJob {
  /** How a tag falls short of its snapshot at one path. The names are part of the output. */
  public enum Fault {
    /** In the snapshot, but not in the tag. */
    MISSING,
    /** In the tag, but not in the snapshot. */
    EXTRA,
    CONTENT,
    MODE,
    /** The repository cannot give back what the tag names. */
    DAMAGED
  }

  /** One fault. */
  public record Finding(TreePath path, Fault fault) {}

  /** One snapshot's verdict. */
  public record Check(SnapshotResult result, List<Finding> findings) {}

  /**
   * The outcome.
   *
   * @param losses what is in the input folder besides, and not in the repository
   * @param mismatches archives that do not have their checksums
   */
  public record Result(
      List<Check> checks, List<Account.Loss> losses, List<Checksums.Mismatch> mismatches) {}

  private final SeriesOptions options;
  private final Path repository;
  private final boolean strict;
  private final Environment env;
  private final Listener listener;
  private final Inserter hasher = new HashingInserter();
  private final Map<ObjectId, Boolean> intact = new ConcurrentHashMap<>();
  private final Map<String, List<Finding>> findings = new ConcurrentHashMap<>();

  /**
   * Prepares a run. A strict one uses only the plain decoders, and also reads the formats that were
   * passed over.
   */
  public VerifyJob(
      SeriesOptions options, Path repository, boolean strict, Environment env, Listener listener) {
    this.options = strict ? options.withPlainDecoders() : options;
    this.repository = repository;
    this.strict = strict;
    this.env = env;
    this.listener = listener;
  }

  public Result run() {
    InputFolder.requireFolder(options.input().folder());
    try (Repo repo = Repo.open(env, GitDir.at(env, repository), listener);
        RuleSetup setup = new RuleSetup(options.read(), repo, true, env, listener);
        ObjectReaderPool readers = new ObjectReaderPool(repo)) {
      Series series = Series.read(options, repository, Series.Purpose.CHECK, env, listener);
      RepoHistory history = new RepoHistory(repo);
      HistoryPlan plan = series.planner().recognise(series.survey(), history);
      repo.complete(
          plan.commits().stream()
              .map(PlannedCommit::existing)
              .filter(Objects::nonNull)
              .map(Commit::id)
              .toList());
      List<Checksums.Mismatch> mismatches = series.checkSums(strict, listener);
      SeriesTrees maker = new SeriesTrees(options, plan, repo, setup.rules, listener);
      Account account = new Account(series, plan);
      SeriesTrees.Made trees =
          maker.audit(
              (commit, draft) -> {
                findings.put(
                    commit.name(), readers.use(reader -> inspect(reader, commit, draft.root())));
                account.addSnapshots(commit.release(), draft);
                for (Artifact other : commit.release().otherFormats()) {
                  addOtherFormat(account, maker, commit, other, draft);
                }
              });
      TreeReport.tell(series, plan, trees, setup.rules, listener);
      return new Result(
          plan.commits().stream().map(commit -> verdict(commit, trees.of(commit))).toList(),
          account.losses(history, repo.dir()),
          mismatches);
    } catch (IOException e) {
      throw unreadable(e);
    } catch (UncheckedIOException e) {
      throw unreadable(requireNonNull(e.getCause()));
    }
  }

  /** Only a strict run reads a format that was passed over. */
  private void addOtherFormat(
      Account account,
      SeriesTrees maker,
      PlannedCommit commit,
      Artifact other,
      TreeMaker.Draft taken)
      throws IOException {
    Release release = commit.release();
    if (!strict) {
      account.addUnread(release, other, "it was not read");
      return;
    }
    try {
      account.addOtherFormat(release, other, maker.audit(commit, other), taken);
    } catch (Failure e) {
      account.addUnread(release, other, "it cannot be read: " + e.message());
    }
  }

  private Failure unreadable(IOException problem) {
    return new Failure(
        "cannot read the repository " + DiskPaths.text(repository) + ": " + Failure.reason(problem),
        "run git fsck",
        problem);
  }

  private List<Finding> inspect(ObjectReader reader, PlannedCommit commit, Folder snapshot) {
    if (commit.existing() == null) {
      return List.of();
    }
    List<Finding> found = new ArrayList<>();
    try {
      Folder tagged = Trees.read(reader, commit.existing().tree());
      for (Trees.Difference difference : Trees.compare(snapshot, tagged)) {
        faults(difference.change())
            .forEach(fault -> found.add(new Finding(difference.path(), fault)));
      }
      Trees.forEachBlob(
          tagged,
          (path, id) -> {
            if (listener.wantsDetails()) {
              listener.detail(commit.name() + ": " + path);
            }
            if (!isIntact(reader, id)) {
              found.add(new Finding(path, Fault.DAMAGED));
            }
          });
    } catch (IOException e) {
      found.add(new Finding(TreePath.of("."), Fault.DAMAGED));
    }
    return found;
  }

  private static List<Fault> faults(Trees.Change change) {
    return switch (change) {
      case REMOVED -> List.of(Fault.MISSING);
      case ADDED -> List.of(Fault.EXTRA);
      case CONTENT -> List.of(Fault.CONTENT);
      case MODE -> List.of(Fault.MODE);
      case CONTENT_AND_MODE -> List.of(Fault.CONTENT, Fault.MODE);
    };
  }

  /** Equal ids prove nothing about what is stored, so each blob is read back and hashed once. */
  private boolean isIntact(ObjectReader reader, ObjectId blob) {
    Boolean known = intact.get(blob);
    if (known == null) {
      try (Content content = Content.of(reader.open(blob, OBJ_BLOB))) {
        known = hasher.matches(content, blob);
      } catch (IOException e) {
        known = false;
      }
      intact.put(blob, known);
    }
    return known;
  }

  private Check verdict(PlannedCommit planned, TreeSummary tree) {
    Commit commit = planned.existing();
    List<Finding> found = findings.getOrDefault(planned.name(), List.of());
    SnapshotResult.Status status =
        commit == null
            ? SnapshotResult.Status.MISSING
            : found.isEmpty() ? SnapshotResult.Status.SAME : SnapshotResult.Status.DIFFERENT;
    return new Check(
        new SnapshotResult(
            planned.name(),
            planned.tag(),
            commit == null ? null : commit.id(),
            commit == null ? tree.id() : commit.tree(),
            commit == null ? List.of() : commit.parents(),
            tree.files(),
            status),
        found);
  }
}
