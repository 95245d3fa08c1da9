package snaprepo.job;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.Listener;
import snaprepo.core.Scratch;
import snaprepo.core.TreePath;
import snaprepo.history.SnapshotResult;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.GitDir;
import snaprepo.repo.Identity;
import snaprepo.repo.NewRepo;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.repo.Transaction;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.Trees;

/** {@code import}: a folder of snapshots becomes a commit and a tag each, all or nothing. */
public final class ImportJob {
  /** The command line. */
  public record Options(
      SeriesOptions series,
      Path output,
      String branch,
      Target target,
      boolean annotate,
      boolean dryRun) {}

  /** What the output may be, and is made as if it is new. */
  public record Target(boolean append, boolean bare) {}

  /** A snapshot's result, and what a plan shows of it besides. */
  public record Row(
      SnapshotResult result,
      OffsetDateTime date,
      String dateOrigin,
      String author,
      @Nullable TreePath stripped) {}

  /**
   * The outcome.
   *
   * @param size about how many bytes the new objects take
   */
  public record Result(List<Row> rows, long bytesRead, long size) {}

  private final Options options;
  private final ReadOptions read;
  private final Environment env;
  private final Listener listener;

  public ImportJob(Options options, Environment env, Listener listener) {
    this.options = options;
    this.read = options.series().read();
    this.env = env;
    this.listener = listener;
  }

  public Result run() {
    try {
      Result result;
      do {
        result = attempt();
      } while (result == null);
      return result;
    } catch (IOException e) {
      throw Failure.writing(options.output(), e);
    }
  }

  /** Null if another process got to the output first, which calls for a new plan. */
  private @Nullable Result attempt() throws IOException {
    Path output = options.output();
    boolean exists = Files.exists(output, NOFOLLOW_LINKS);
    if (exists && !options.target().append()) {
      throw new Failure(
          DiskPaths.text(output)
              + " exists already; choose another OUTPUT, or add to a repository with --append");
    }
    Series series = new Series(options.series(), output, env, listener);
    if (exists && !DiskPaths.isEmptyFolder(output.toRealPath())) {
      try (Repo repo = Repo.open(env, GitDir.at(env, output), listener)) {
        repo.checkRoomFor(repo.branchRef(options.branch()));
        return new Run(series, repo, repo.config()).into(repo);
      }
    }
    GitConfig config = NewRepo.configAt(env, output, options.branch(), options.target().bare());
    Run run = new Run(series, null, config);
    if (options.dryRun() && !read.rules().contains(ReadOptions.Rule.GITATTRIBUTES)) {
      return run.plan(null);
    }
    try (NewRepo fresh =
        new NewRepo(
            options.dryRun() ? Scratch.temporary() : Scratch.beside(output),
            env,
            config,
            options.branch(),
            options.target().bare())) {
      Result result = run.into(fresh.repo());
      return options.dryRun() || fresh.moveTo(output) ? result : null;
    }
  }

  /** One attempt. Once it is constructed, the whole plan has been checked. */
  private final class Run {
    private final Series series;
    private final @Nullable Repo existing;
    private final GitConfig config;
    private final Lineage lineage;
    private final SeriesCommits commits;
    private final int readers;

    Run(Series series, @Nullable Repo existing, GitConfig config) throws IOException {
      this.series = series;
      this.existing = existing;
      this.config = config;
      this.lineage = new Lineage(series, existing, options.branch());
      this.commits =
          new SeriesCommits(options, series, new Identity(env, config, listener), listener);
      this.readers = SeriesReader.readers(read, series.steps.size());
    }

    Result plan(@Nullable Repo repo) throws IOException {
      try (RuleSetup setup = new RuleSetup(read, repo, true, env, listener)) {
        return new Result(commits.rows, makeCommits(new HashingInserter(), setup, false), 0);
      }
    }

    @Nullable Result into(Repo repo) throws IOException {
      if (options.dryRun()) {
        return plan(repo);
      }
      try (RuleSetup setup = new RuleSetup(read, repo, false, env, listener);
          PackInserter inserter =
              new PackInserter(
                  repo.dir().objects(),
                  existing == null ? null : existing.jgit(),
                  PackInserter.Load.SERIES,
                  read.threads() - readers)) {
        long bytesRead = makeCommits(inserter, setup, options.series().people().sign());
        List<RefMove> moves = new ArrayList<>(commits.tags);
        if (lineage.newTip != null) {
          moves.add(
              new RefMove(
                  repo.branchRef(options.branch()),
                  lineage.oldTip,
                  requireNonNull(lineage.newTip.commit)));
        }
        listener.begin("Writing", 1);
        Checkout checkout = new Checkout(repo, setup.converter, read.threads(), listener);
        Transaction transaction = new Transaction(repo, inserter, checkout, "snaprepo import");
        if (existing == null) {
          transaction.fillNew(moves);
        } else if (!transaction.land(moves, null, () -> true)) {
          return null;
        }
        return new Result(commits.rows, bytesRead, transaction.size());
      }
    }

    private long makeCommits(Inserter inserter, RuleSetup setup, @Nullable Boolean sign)
        throws IOException {
      long bytesRead =
          new SeriesReader(series, existing, listener)
              .read(
                  inserter,
                  setup.rules,
                  readers,
                  (step, root) -> {
                    if (listener.wantsDetails()) {
                      Trees.forEachBlob(
                          root, (path, id) -> listener.detail(step.snapshot.name() + ": " + path));
                    }
                  });
      commits.write(new CommitWriter(inserter, env, config, sign));
      return bytesRead;
    }
  }
}
