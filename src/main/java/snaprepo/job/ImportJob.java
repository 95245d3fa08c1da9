package snaprepo.job;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Header;
import snaprepo.history.HistoryPlan;
import snaprepo.input.InputFolder;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.GitDir;
import snaprepo.repo.Identity;
import snaprepo.repo.Landing;
import snaprepo.repo.NewRepo;
import snaprepo.repo.RefGate;
import snaprepo.repo.Repo;
import snaprepo.repo.RuleSetup;
import snaprepo.repo.Transaction;
import snaprepo.series.ImportResult;
import snaprepo.series.RefNotes;
import snaprepo.series.RepoHistory;
import snaprepo.series.Series;
import snaprepo.series.SeriesCommits;
import snaprepo.series.SeriesOptions;
import snaprepo.series.SeriesTrees;
import snaprepo.series.TreeCheck;
import snaprepo.series.TreeReport;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;
import snaprepo.tree.ReadOptions;

/** {@code import}: a folder of snapshots becomes a commit and a tag each, all or nothing. */
public final class ImportJob {
  /** Each lost race means that another run has landed, so only a flood of them gets this far. */
  private static final int ATTEMPTS = 20;

  /** The command line. */
  public record Options(
      SeriesOptions series, Path output, boolean append, boolean bare, boolean dryRun) {}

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

  public ImportResult run() {
    InputFolder.requireFolder(options.series().input().folder());
    try {
      Set<Object> tried = new HashSet<>();
      while (tried.size() < ATTEMPTS) {
        ImportResult result = attempt(tried);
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
        "cannot put the refs of " + DiskPaths.text(options.output()) + " in place",
        "if no other process is changing it, run git fsck");
  }

  /** Null if another process got to the output first, which calls for a new plan. */
  private @Nullable ImportResult attempt(Set<Object> tried) throws IOException {
    Path output = options.output();
    boolean vacant = NewRepo.isVacant(output, !options.dryRun());
    if (!vacant && !options.append()) {
      throw new Failure(
          DiskPaths.text(output) + " exists already",
          "choose another OUTPUT, or add to a repository with --append");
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
      ImportResult result =
          repo == null ? create(series, plan) : fill(series, plan, repo, repo.config(), history);
      if (result != null) {
        RefNotes.tell(plan, history, options.series(), options.dryRun(), listener);
        if (history != null && !options.dryRun()) {
          history.setUpstreams(plan, listener);
        }
      }
      return result;
    }
  }

  private @Nullable ImportResult create(Series series, HistoryPlan plan) throws IOException {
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
      ImportResult result = fill(series, plan, fresh.repo(), config, null);
      return options.dryRun() || fresh.moveTo(options.output()) == Landing.LANDED ? result : null;
    }
  }

  /**
   * Makes the trees and the commits, and lands them.
   *
   * @param target null only for a dry run that needs no repository
   * @param history null if the repository is new
   */
  private @Nullable ImportResult fill(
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
              .store(inserter, dryRun, new TreeCheck(plan, existing, listener));
      TreeReport.tell(series, plan, trees, setup.rules, listener);

      Map<String, Header> headers =
          series.headers(plan, trees.times(), new Identity(env, config, listener));
      CommitWriter writer =
          new CommitWriter(
              inserter,
              env,
              config,
              dryRun ? Boolean.FALSE : options.series().history().people().sign());
      SeriesCommits.Made made =
          SeriesCommits.write(series.planner(), plan, headers, trees, writer, history);

      long size = 0;
      if (dryRun && existing == null) {
        RefGate.checkNew(made.moves());
      } else if (dryRun) {
        RefGate.check(requireNonNull(existing), made.moves(), writer.written());
      } else {
        listener.begin("Writing", 1);
        Repo repo = requireNonNull(target);
        Transaction transaction =
            new Transaction(
                repo,
                inserter,
                writer,
                new Checkout(repo, setup.converter, read.threads(), listener),
                "snaprepo import");
        if (existing == null) {
          transaction.fillNew(made.moves());
        } else if (transaction.land(made.moves()) == Landing.LOST_RACE) {
          return null;
        }
        size = transaction.size();
      }
      return ImportResult.of(plan, headers, trees, made, dryRun, size);
    }
  }
}
