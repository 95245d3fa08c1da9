package snaprepo.series.verify;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Workers;
import snaprepo.history.Commit;
import snaprepo.history.Planner;
import snaprepo.history.Recognised;
import snaprepo.history.SnapshotResult;
import snaprepo.input.Artifact;
import snaprepo.input.Checksums;
import snaprepo.input.InputFolder;
import snaprepo.input.Release;
import snaprepo.repo.GitDir;
import snaprepo.repo.ObjectReaderPool;
import snaprepo.repo.Repo;
import snaprepo.repo.RuleSetup;
import snaprepo.series.Pile;
import snaprepo.series.RepoHistory;
import snaprepo.series.Series;
import snaprepo.series.SeriesOptions;
import snaprepo.series.SeriesTrees;
import snaprepo.series.TreeCheck;
import snaprepo.series.TreeReport;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Folder;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;
import snaprepo.tree.Trees;

/**
 * Runs {@code verify}, which checks that each tag holds exactly its snapshot, and that all of it
 * can be read back.
 */
public final class VerifyJob {
  /** How a tag falls short of its snapshot at one path. The names are part of the output. */
  public enum Fault {
    /** The snapshot has the path, and the tag does not. */
    MISSING,
    /** The tag has the path, and the snapshot does not. */
    EXTRA,
    CONTENT,
    MODE,
    /** The repository cannot give back what the tag names. */
    DAMAGED
  }

  /** A path at which a tag falls short of its snapshot, and how. */
  public record Finding(TreePath path, Fault fault) {}

  /** The findings for one snapshot. */
  public record Check(SnapshotResult result, List<Finding> findings) {}

  /**
   * The outcome of the command.
   *
   * @param losses what else the input folder holds that the repository does not
   * @param mismatches the archives that do not match their checksum files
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
      RepoHistory history = new RepoHistory(repo);
      Series series =
          Pile.arrange(
              Series.read(options, Optional.of(repository), env, listener),
              history,
              Optional.of(repo),
              env,
              listener);
      List<Checksums.Mismatch> mismatches = series.checkSums(strict, listener);
      SeriesTrees reader = SeriesTrees.forCheck(series, repo, history, setup.rules, listener);
      Account account = new Account(series);
      SeriesTrees.Made trees =
          reader.audit(
              (release, draft) -> {
                account.addSnapshots(release, draft);
                for (Artifact other : release.otherFormats()) {
                  addOtherFormat(account, reader, release, other, draft);
                }
              });
      Planner.Comparison found = series.planner().compare(trees.facts(), history);
      TreeReport.tell(
          series,
          found.releases().stream().map(Recognised::release).toList(),
          trees,
          setup.rules,
          listener);
      found.warnings().forEach(listener::warn);
      repo.complete(
          found.releases().stream()
              .map(Recognised::existing)
              .filter(Objects::nonNull)
              .map(Commit::id)
              .toList());
      TreeCheck check = new TreeCheck(reader, trees, repo, listener);
      Progress progress = listener.begin("Reading the repository", found.releases().size());
      List<Check> checks = new ArrayList<>();
      Workers.forEach(
          found.releases(),
          series.readers(),
          release -> readers.use(objects -> findings(release, objects, check, account)),
          (release, findings) -> {
            checks.add(verdict(release, trees.of(release.release()), findings));
            progress.advance(1);
          });
      return new Result(checks, account.losses(found, repo.dir()), mismatches);
    } catch (IOException e) {
      throw unreadable(e);
    } catch (UncheckedIOException e) {
      throw unreadable(requireNonNull(e.getCause()));
    }
  }

  /**
   * Adds a format that was passed over to the account. A strict run reads it, and any other run
   * lists it as unread.
   */
  private void addOtherFormat(
      Account account, SeriesTrees reader, Release release, Artifact other, TreeMaker.Draft taken)
      throws IOException {
    if (!strict) {
      account.addUnread(release, other, "it was not read");
      return;
    }
    try {
      account.addOtherFormat(
          release, other, reader.auditAgain(release.madeOf(List.of(other))), taken);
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

  /** Compares a release with its commit, and reads all of that commit's files back. */
  private List<Finding> findings(
      Recognised release, ObjectReader reader, TreeCheck check, Account account) {
    Commit commit = release.existing();
    if (commit == null) {
      return List.of();
    }
    List<Finding> found = new ArrayList<>();
    try {
      TreeCheck.Difference differences = check.compare(release.release(), commit);
      differences
          .lackedComponents()
          .forEach(
              component ->
                  account.addUnread(
                      release.release(), component, "the release's tag was made without it"));
      for (Trees.Difference difference : differences.paths()) {
        faults(difference.change())
            .forEach(fault -> found.add(new Finding(difference.path(), fault)));
      }
      Folder tagged = Trees.read(reader, commit.tree());
      // A tree that has the right id but was stored with other content must not pass.
      if (commit.tree().equals(check.trees().of(release.release()).id())
          && !Trees.idOf(tagged).equals(commit.tree())) {
        found.add(new Finding(TreePath.of("."), Fault.DAMAGED));
      }
      Trees.forEachBlob(
          tagged,
          (path, id) -> {
            if (listener.wantsDetails()) {
              listener.detail(release.name() + ": " + path);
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

  /**
   * Returns whether a blob can be read back and hashes to its id. Equal ids prove nothing about
   * what is stored, so each blob is checked once.
   */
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

  private static Check verdict(Recognised release, TreeSummary tree, List<Finding> found) {
    Commit commit = release.existing();
    if (commit == null) {
      return new Check(
          new SnapshotResult(
              release.name(),
              release.tag(),
              null,
              tree.id(),
              List.of(),
              tree.files(),
              SnapshotResult.Status.MISSING),
          found);
    }
    SnapshotResult.Status status =
        found.isEmpty() ? SnapshotResult.Status.SAME : SnapshotResult.Status.DIFFERENT;
    return new Check(
        new SnapshotResult(
            release.name(),
            release.tag(),
            commit.id(),
            commit.tree(),
            commit.parents(),
            tree.files(),
            status),
        found);
  }
}
