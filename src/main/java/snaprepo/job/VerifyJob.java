package snaprepo.job;

import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import snaprepo.core.Content;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.TreePath;
import snaprepo.history.SnapshotResult;
import snaprepo.repo.GitDir;
import snaprepo.repo.ObjectReaderPool;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Folder;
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

  private final SeriesOptions options;
  private final Path repository;
  private final Environment env;
  private final Listener listener;
  private final Inserter hasher = new HashingInserter();
  private final Map<ObjectId, Boolean> intact = new ConcurrentHashMap<>();
  private final Map<Step, List<Finding>> findings = new ConcurrentHashMap<>();

  public VerifyJob(SeriesOptions options, Path repository, Environment env, Listener listener) {
    this.options = options;
    this.repository = repository;
    this.env = env;
    this.listener = listener;
  }

  public List<Check> run() {
    try (Repo repo = Repo.open(env, GitDir.at(env, repository), listener);
        RuleSetup setup = new RuleSetup(options.read(), repo, true, env, listener);
        ObjectReaderPool readers = new ObjectReaderPool(repo)) {
      Series series = new Series(options, repository, env, listener);
      for (Step step : series.steps) {
        step.findTag(repo);
      }
      int threads = SeriesReader.readers(options.read(), series.steps.size());
      new SeriesReader(series, repo, listener)
          .read(
              hasher,
              setup.rules,
              threads,
              (step, root) ->
                  findings.put(step, readers.use(reader -> inspect(reader, step, root))));
      return series.steps.stream().map(this::verdict).toList();
    } catch (IOException e) {
      throw new Failure(
          "cannot read the repository "
              + DiskPaths.text(repository)
              + ": "
              + Failure.reason(e)
              + "; run git fsck",
          e);
    }
  }

  private List<Finding> inspect(ObjectReader reader, Step step, Folder snapshot) {
    if (step.existing == null) {
      return List.of();
    }
    List<Finding> found = new ArrayList<>();
    try {
      Folder tagged = Trees.read(reader, step.existing.getTree());
      for (Trees.Difference difference : Trees.compare(snapshot, tagged)) {
        faults(difference.change())
            .forEach(fault -> found.add(new Finding(difference.path(), fault)));
      }
      Trees.forEachBlob(
          tagged,
          (path, id) -> {
            if (listener.wantsDetails()) {
              listener.detail(step.snapshot.name() + ": " + path);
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

  private Check verdict(Step step) {
    RevCommit commit = step.existing;
    List<Finding> found = findings.getOrDefault(step, List.of());
    SnapshotResult.Status status =
        commit == null
            ? SnapshotResult.Status.MISSING
            : found.isEmpty() ? SnapshotResult.Status.SAME : SnapshotResult.Status.DIFFERENT;
    return new Check(
        new SnapshotResult(
            step.snapshot.name(),
            step.tag,
            commit,
            commit == null ? step.tree().id() : commit.getTree(),
            commit == null ? List.of() : SnapshotResult.parentsOf(commit),
            step.tree().files(),
            status),
        found);
  }
}
