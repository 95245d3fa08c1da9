package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.history.ExistingHistory;
import snaprepo.history.HistoryOptions;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.input.InputFolder;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.GitDir;
import snaprepo.repo.Identity;
import snaprepo.repo.Landing;
import snaprepo.repo.NewRepo;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.repo.RuleSetup;
import snaprepo.store.Inserter;
import snaprepo.tree.ReadOptions;

/**
 * Runs {@code import}, which makes a commit and a tag of each snapshot in a folder, all or nothing.
 */
public final class ImportJob {
  /**
   * The most attempts to land. Each lost race means that another run has landed, so only a flood of
   * runs uses them up.
   */
  private static final int ATTEMPTS = 20;

  /**
   * The options of the command.
   *
   * @param typed the command line as the values of an {@link ImportRecord}
   */
  public record Options(
      SeriesOptions series,
      Path output,
      boolean append,
      boolean bare,
      boolean dryRun,
      Map<String, List<String>> typed) {}

  /** The outcome of one attempt to import. */
  private sealed interface Attempt {
    record Done(ImportResult result) implements Attempt {}

    /**
     * Another process got to the output first, so these moves were not made and a new plan is
     * needed.
     */
    record Overtaken(List<String> refs, List<HistoryPlan.BranchMove> moves) implements Attempt {}

    /** Another process moved refs while they were being read, so a refusal may be mistaken. */
    record Outdated() implements Attempt {}
  }

  private record Planned(HistoryPlan plan, SeriesTrees.Made trees) {}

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
      boolean resumes = !options.dryRun() && NewRepo.finishInterrupted(options.output());
      List<Attempt> lost = new ArrayList<>();
      while (lost.size() < ATTEMPTS) {
        Attempt attempt = attempt(resumes);
        if (attempt instanceof Attempt.Done done) {
          if (!options.dryRun()) {
            ImportRecord run = new ImportRecord(done.result().branch(), options.typed());
            ImportRecords.save(options.output(), run, env, listener);
          }
          return done.result();
        } else if (attempt instanceof Attempt.Overtaken
            && Collections.frequency(lost, attempt) > 1) {
          // The same moves have failed three times, so the cause is no other process, and trying
          // again is useless.
          break;
        }
        lost.add(attempt);
      }
      throw new Failure(
          "cannot put the refs of " + DiskPaths.text(options.output()) + " in place",
          "if no other process is changing it, run git fsck");
    } catch (IOException e) {
      throw Failure.writing(options.output(), e);
    } catch (UncheckedIOException e) {
      throw Failure.writing(options.output(), requireNonNull(e.getCause()));
    }
  }

  /**
   * Makes one attempt.
   *
   * @param resumes whether a killed run had been filling the output. The same command then finds
   *     all its releases there, which is no error even without {@code --append}.
   */
  private Attempt attempt(boolean resumes) throws IOException {
    boolean isVacant = NewRepo.isVacant(options.output());
    if (!isVacant && !options.append() && !resumes) {
      throw existsAlready();
    }
    Series found = Series.read(options.series(), Optional.of(options.output()), env, listener);
    try (Destination destination = isVacant ? create(found.planner().firstBranch()) : open();
        RuleSetup setup =
            new RuleSetup(read, destination.repo().orElse(null), options.dryRun(), env, listener);
        Inserter inserter = destination.newInserter(read.threads() - found.readers())) {
      Planned planned;
      try {
        planned = readAndPlan(found, inserter, destination, setup);
      } catch (Failure e) {
        if (destination.history().isOutdated()) {
          return new Attempt.Outdated();
        }
        throw e;
      }
      if (!isVacant
          && !options.append()
          && planned.plan().commits().stream().anyMatch(PlannedCommit::isNew)) {
        throw existsAlready();
      }
      return land(planned.plan(), planned.trees(), inserter, destination, setup);
    }
  }

  private Planned readAndPlan(
      Series found, Inserter inserter, Destination destination, RuleSetup setup)
      throws IOException {
    ExistingHistory history = destination.history();
    if (!history.equals(ExistingHistory.NONE)) {
      // This comes first, since an option that is lacking may be why the rest fails.
      new ImportRecords(destination.repo().orElseThrow())
          .warnOfLacked(
              () -> found.planner().branch(found.unread(), history), options.typed(), listener);
    }
    Series series = Pile.arrange(found, history, destination.repo(), env, listener);
    SeriesTrees reader = SeriesTrees.forImport(series, destination, setup.rules, listener);
    series.checkSums(false, listener);
    // What is known by its tag is repaired at once, since git's rules read the trees of parents.
    Repair repair = new Repair(reader, destination, listener);
    repair.mend(reader.tagged(history));
    SeriesTrees.Made trees = reader.store(inserter, destination);
    TreeReport.tell(series, series.planner().ordered(trees.facts()), trees, setup.rules, listener);
    HistoryPlan plan =
        series.plan(
            trees.facts(), history, new Identity(env, destination.config(), listener), listener);
    if (!history.equals(ExistingHistory.NONE)) {
      new TreeCheck(reader, trees, destination.repo().orElseThrow(), listener)
          .requireSame(plan, options.dryRun());
    }
    new LikelyDrops(series, plan, trees, destination.repo()).warn(listener);
    repair.mend(plan.commits().stream().map(PlannedCommit::recognised).toList());
    return new Planned(plan, trees);
  }

  private Failure existsAlready() {
    return new Failure(
        DiskPaths.text(options.output()) + " exists already",
        "choose another OUTPUT, or add to a repository with --append");
  }

  private Destination open() throws IOException {
    Destination existing =
        new Destination.Existing(Repo.open(env, GitDir.at(env, options.output()), listener));
    return options.dryRun() ? Destination.DryRun.of(existing) : existing;
  }

  private Destination create(String branch) throws IOException {
    Path output = options.output();
    GitConfig config = NewRepo.configAt(env, output, branch, options.bare());
    // A dry run makes no repository, unless filter drivers may run, which expect one.
    if (options.dryRun() && !read.rules().contains(ReadOptions.Rule.GITATTRIBUTES)) {
      return new Destination.DryRun(Optional.empty(), config);
    }
    Scratch scratch = options.dryRun() ? Scratch.temporary() : NewRepo.scratchFor(output);
    Destination fresh =
        new Destination.New(new NewRepo(scratch, env, config, branch, options.bare()), output);
    return options.dryRun() ? Destination.DryRun.of(fresh) : fresh;
  }

  private Attempt land(
      HistoryPlan plan,
      SeriesTrees.Made trees,
      Inserter inserter,
      Destination destination,
      RuleSetup setup)
      throws IOException {
    HistoryOptions history = options.series().history();
    CommitWriter writer =
        new CommitWriter(
            inserter,
            env,
            destination.config(),
            options.dryRun() ? Boolean.FALSE : history.people().sign());
    SeriesCommits commits = SeriesCommits.write(plan, trees, writer, destination);
    listener.begin("Writing", 1);
    Destination.Outcome outcome =
        destination.land(
            commits.moves(),
            inserter,
            writer,
            repo -> new Checkout(repo, setup.converter, read.threads(), listener));
    if (outcome.landing() != Landing.LANDED) {
      return new Attempt.Overtaken(
          commits.moves().stream().map(RefMove::ref).toList(), plan.moves());
    }
    RefNotes.tell(plan, commits, history.shape().branch(), destination, listener);
    if (!options.dryRun()) {
      commits
          .starts()
          .values()
          .forEach(start -> start.setAsUpstream(destination.repo().orElseThrow(), listener));
    }
    return new Attempt.Done(ImportResult.of(plan, trees, commits, destination, outcome.size()));
  }
}
