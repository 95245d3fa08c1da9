package snaprepo.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.Listener;
import snaprepo.core.Scratch;
import snaprepo.core.TreePath;
import snaprepo.history.Commit;
import snaprepo.history.Dating;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.history.SnapshotResult;
import snaprepo.history.Survey;
import snaprepo.input.InputFolder;
import snaprepo.input.OrderFile;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.GitDir;
import snaprepo.repo.Identity;
import snaprepo.repo.NewRepo;
import snaprepo.repo.Repo;
import snaprepo.repo.Transaction;
import snaprepo.repo.remote.TrackingBranch;
import snaprepo.series.RepoHistory;
import snaprepo.series.Series;
import snaprepo.series.SeriesCommits;
import snaprepo.series.SeriesOptions;
import snaprepo.series.SeriesTrees;
import snaprepo.series.TreeReport;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;
import snaprepo.tree.FileTimes;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;
import snaprepo.tree.Trees;

/** {@code import}: a folder of snapshots becomes a commit and a tag each, all or nothing. */
public final class ImportJob {
  /** Each lost race means that another run has landed, so only a flood of them gets this far. */
  private static final int ATTEMPTS = 20;

  private static final int PATHS_SHOWN = 5;

  /** The command line. */
  public record Options(
      SeriesOptions series, Path output, boolean append, boolean bare, boolean dryRun) {}

  /**
   * A snapshot's result, and what a plan shows of it besides.
   *
   * @param branches those that this run takes to it
   */
  public record Row(
      SnapshotResult result, Header header, @Nullable TreePath stripped, List<String> branches) {}

  /**
   * The outcome.
   *
   * @param branch the main one
   * @param size about how many bytes the new objects take
   */
  public record Result(List<Row> rows, String branch, long bytesRead, long size) {}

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
    InputFolder.requireFolder(options.series().input().folder());
    try {
      Set<Object> tried = new HashSet<>();
      while (tried.size() < ATTEMPTS) {
        Result result = attempt(tried);
        if (result != null) {
          return result;
        }
      }
      throw keepsChanging();
    } catch (IOException e) {
      throw Failure.writing(options.output(), e);
    } catch (UncheckedIOException e) {
      throw Failure.writing(options.output(), requireNonNull(e.getCause()));
    }
  }

  private Failure keepsChanging() {
    return new Failure(
        "cannot put the refs of "
            + DiskPaths.text(options.output())
            + " in place; if no other process is changing it, run git fsck");
  }

  /** Null if another process got to the output first, which calls for a new plan. */
  private @Nullable Result attempt(Set<Object> tried) throws IOException {
    Path output = options.output();
    boolean vacant = NewRepo.isVacant(output, !options.dryRun());
    if (!vacant && !options.append()) {
      throw new Failure(
          DiskPaths.text(output)
              + " exists already; choose another OUTPUT, or add to a repository with --append");
    }
    Series series =
        Series.read(
            options.series(),
            output,
            options.dryRun() ? Series.Purpose.CHECK : Series.Purpose.IMPORT,
            env,
            listener);
    try (Repo repo = vacant ? null : Repo.open(env, GitDir.at(env, output), listener)) {
      RepoHistory history = repo == null ? null : new RepoHistory(repo);
      HistoryPlan plan =
          series.planner().plan(series.survey(), history == null ? ExistingHistory.NONE : history);
      // The same plan would only fail in the same way.
      if (!tried.add(
          List.of(vacant, plan.moves(), plan.tagged(), Optional.ofNullable(plan.join())))) {
        throw keepsChanging();
      }
      series.checkSums(false, listener);
      Result result =
          repo == null ? create(series, plan) : fill(series, plan, repo, repo.config(), history);
      if (result != null) {
        tellOfRefs(plan, history);
      }
      return result;
    }
  }

  private @Nullable Result create(Series series, HistoryPlan plan) throws IOException {
    GitConfig config = NewRepo.configAt(env, options.output(), plan.branch(), options.bare());
    if (options.dryRun() && !read.rules().contains(ReadOptions.Rule.GITATTRIBUTES)) {
      return fill(series, plan, null, config, null);
    }
    try (NewRepo fresh =
        new NewRepo(
            options.dryRun() ? Scratch.temporary() : NewRepo.scratchFor(options.output()),
            env,
            config,
            plan.branch(),
            options.bare())) {
      Result result = fill(series, plan, fresh.repo(), config, null);
      return options.dryRun() || fresh.moveTo(options.output()) ? result : null;
    }
  }

  /**
   * Makes the trees and the commits, and lands them.
   *
   * @param target null only for a dry run that needs no repository
   * @param history null if the repository is new
   */
  private @Nullable Result fill(
      Series series,
      HistoryPlan plan,
      @Nullable Repo target,
      GitConfig config,
      @Nullable RepoHistory history)
      throws IOException {
    Repo existing = history == null ? null : history.repo();
    boolean dryRun = options.dryRun();
    try (RuleSetup setup = new RuleSetup(read, target, dryRun, env, listener);
        Inserter inserter =
            dryRun
                ? new HashingInserter()
                : new PackInserter(
                    requireNonNull(target).dir().objects(),
                    existing == null ? null : existing.jgit(),
                    PackInserter.Load.SERIES,
                    read.threads() - SeriesTrees.readers(read, plan))) {
      SeriesTrees.Made trees =
          new SeriesTrees(options.series(), plan, existing, setup.rules, listener)
              .store(inserter, dryRun, (commit, draft) -> inspect(commit, draft, existing));
      TreeReport.tell(series, plan, trees, setup.rules, listener);

      Map<String, FileTimes> times = new HashMap<>();
      trees.byName().forEach((name, tree) -> times.put(name, tree.times()));
      Identity identity = new Identity(env, config, listener);
      Map<String, Header> headers =
          series
              .planner()
              .headers(
                  plan,
                  new Survey(times, series.survey().checksums()),
                  role -> role == Dating.Role.AUTHOR ? identity.author() : identity.committer());
      CommitWriter writer =
          new CommitWriter(
              inserter,
              env,
              config,
              dryRun ? Boolean.FALSE : options.series().history().people().sign());
      SeriesCommits.Made made =
          SeriesCommits.write(series.planner(), plan, headers, trees, writer, inserter, history);

      long size = 0;
      if (!dryRun) {
        listener.begin("Writing", 1);
        Repo repo = requireNonNull(target);
        Transaction transaction =
            new Transaction(
                repo,
                inserter,
                new Checkout(repo, setup.converter, read.threads(), listener),
                "snaprepo import");
        if (existing == null) {
          transaction.fillNew(made.moves());
        } else if (!transaction.land(made.moves(), null, () -> true)) {
          return null;
        }
        size = transaction.size();
      }
      return new Result(rows(plan, headers, trees, made), plan.branch(), trees.bytesRead(), size);
    }
  }

  /** A release that is in the repository already must be the same there. */
  private void inspect(PlannedCommit commit, TreeMaker.Draft draft, @Nullable Repo repo)
      throws IOException {
    if (listener.wantsDetails()) {
      Trees.forEachBlob(draft.root(), (path, id) -> listener.detail(commit.name() + ": " + path));
    }
    Commit existing = commit.existing();
    if (repo == null || existing == null || existing.tree().equals(draft.tree().id())) {
      return;
    }
    repo.completeTrees(List.of(existing.id()));
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      List<Trees.Difference> all = Trees.compare(Trees.read(reader, existing.tree()), draft.root());
      String paths =
          all.stream()
              .limit(PATHS_SHOWN)
              .map(difference -> difference.path().toString())
              .collect(Collectors.joining(", "));
      throw new Failure(
          (commit.tag() == null ? "the commit of " + commit.name() : "the tag " + commit.tag())
              + " exists with other content than "
              + DiskPaths.text(commit.release().first().path())
              + ", in "
              + paths
              + (all.size() > PATHS_SHOWN
                  ? " and " + (all.size() - PATHS_SHOWN) + " more, which snaprepo verify lists"
                  : "")
              + "; to keep what is there and go on, move the snapshot out of INPUT or leave it out"
              + " of "
              + OrderFile.NAME
              + "; to replace it, import into a new repository");
    }
  }

  private List<Row> rows(
      HistoryPlan plan,
      Map<String, Header> headers,
      SeriesTrees.Made trees,
      SeriesCommits.Made made) {
    SnapshotResult.Status fresh =
        options.dryRun() ? SnapshotResult.Status.PLANNED : SnapshotResult.Status.CREATED;
    List<Row> rows = new ArrayList<>();
    for (PlannedCommit commit : plan.commits()) {
      TreeSummary tree = trees.of(commit);
      ObjectId id = requireNonNull(made.commits().get(commit.name()));
      rows.add(
          new Row(
              new SnapshotResult(
                  commit.name(),
                  commit.tag(),
                  id,
                  tree.id(),
                  made.parents(commit),
                  tree.files(),
                  commit.isNew() ? fresh : SnapshotResult.Status.EXISTS),
              requireNonNull(headers.get(commit.name())),
              tree.stripped(),
              plan.moves().stream()
                  .filter(move -> commit.asParent().equals(move.to()))
                  .map(HistoryPlan.BranchMove::branch)
                  .toList()));
    }
    return rows;
  }

  /** Of those that the user has not named, and so may not expect. */
  private void tellOfRefs(HistoryPlan plan, @Nullable RepoHistory history) {
    HistoryPlan.Join join = plan.join();
    String named =
        requireNonNullElse(options.series().history().shape().branch(), Constants.MASTER);
    for (HistoryPlan.BranchMove move : plan.moves()) {
      TrackingBranch start = history == null ? null : history.startOf(move.branch());
      if (history != null && start != null) {
        listener.note(
            "There is no local branch "
                + move.branch()
                + ", so it starts from "
                + start.shortName());
        if (!options.dryRun()) {
          start.setAsUpstream(history.repo(), listener);
        }
      }
      if (move.to() == null) {
        listener.note(
            "The branch "
                + move.branch()
                + (options.dryRun() ? " would go" : " is gone")
                + ", as a later release continues its line");
      } else if (!move.branch().equals(named) && !options.dryRun()) {
        plan.commits().stream()
            .filter(commit -> commit.asParent().equals(move.to()))
            .findFirst()
            .ifPresentOrElse(
                commit -> listener.note("The branch " + move.branch() + " is at " + commit.name()),
                () -> listener.note("The branch " + move.branch() + " keeps an earlier release"));
      }
    }
    if (join != null) {
      listener.note(
          "The graft "
              + join.ref()
              + (options.dryRun() && !join.isThere() ? " would join" : " joins")
              + " the root of "
              + plan.branch()
              + " to the older releases");
      listener.note("  to share it: git push origin --tags 'refs/replace/*'");
      listener.note("  to get it:   git fetch origin --tags 'refs/replace/*:refs/replace/*'");
    }
  }
}
