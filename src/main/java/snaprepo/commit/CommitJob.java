package snaprepo.commit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.commit.CommitOptions.Flag;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.history.SnapshotResult;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.GitDir;
import snaprepo.repo.Landing;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.repo.RuleSetup;
import snaprepo.repo.TemporaryRepo;
import snaprepo.repo.Transaction;
import snaprepo.repo.remote.Remote;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;
import snaprepo.tree.Carryover;
import snaprepo.tree.Folder;
import snaprepo.tree.Layer;
import snaprepo.tree.Modes;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.Trees;

/**
 * Runs {@code commit}: makes one commit of folders and archives, and builds it again if another
 * process moves the branch first.
 */
public final class CommitJob {
  /**
   * How often to try. Each lost race means that another commit landed, so the limit is rarely met.
   */
  private static final int ATTEMPTS = 200;

  /**
   * What the command has done.
   *
   * @param commit the new commit, or the unchanged tip if no commit was made
   * @param changed whether the tree differs from the one that it replaces
   * @param pushed whether a remote has changed
   * @param changes the files that differ from the parent's; empty unless this is a dry run
   */
  public record Result(
      ObjectId commit,
      ObjectId tree,
      List<ObjectId> parents,
      boolean changed,
      boolean pushed,
      List<Trees.Difference> changes) {}

  private final CommitOptions options;
  private final Environment env;
  private final Listener listener;

  public CommitJob(CommitOptions options, Environment env, Listener listener) {
    this.options = options;
    this.env = env;
    this.listener = listener;
  }

  public Result run(InputStream stdin) {
    boolean dryRun = options.has(Flag.DRY_RUN);
    try (TemporaryRepo temporary =
            needsNoRepository() ? new TemporaryRepo("", env, listener) : null;
        Repo repo =
            temporary != null
                ? temporary.asShallow()
                : Repo.open(env, GitDir.find(env, options.repository()), listener);
        OpenSources sources =
            new OpenSources(options.sources(), options.read(), repo, stdin, listener);
        RuleSetup setup = new RuleSetup(options.read(), repo, dryRun, env, listener);
        Inserter inserter = newInserter(repo)) {
      Run run = new Run(repo, sources.layers(), setup, inserter);
      run.finishIfTagged();
      for (int i = 0; i < ATTEMPTS; i++) {
        Attempt attempt = run.build();
        if (run.land(attempt) == Landing.LANDED) {
          return run.report(attempt);
        }
      }
      throw new Failure(
          "the branch moved " + ATTEMPTS + " times while committing to it",
          "run the command again later");
    } catch (IOException e) {
      throw Failure.writing(
          requireNonNullElse(options.repository(), Path.of(Constants.DOT_GIT)), e);
    }
  }

  private Inserter newInserter(Repo repo) throws IOException {
    if (options.has(Flag.DRY_RUN)) {
      return new HashingInserter();
    }
    return new PackInserter(
        repo.dir().objects(),
        repo.jgit(),
        PackInserter.Load.ONE_TREE,
        options.read().threads() - 1);
  }

  /**
   * Returns whether an empty temporary repository must do, as for {@code --remote-only} to a URL
   * outside any repository. If there is a repository, it is used, because its config may hold the
   * credentials.
   */
  private boolean needsNoRepository() throws IOException {
    return options.has(Flag.REMOTE_ONLY)
        && Remote.isAddress(requireNonNull(options.history().remote()), env)
        && GitDir.search(env, options.repository()) == null;
  }

  /**
   * A commit that has been built and has yet to land.
   *
   * @param parent the files of the commit that it replaces; empty if nothing needed them
   * @param changed whether its tree differs from the one that it replaces
   * @param skipped whether it is the replaced commit itself, because nothing has changed
   */
  private record Attempt(
      CommitBase base,
      Folder parent,
      Carryover.Result tree,
      CommitWriter.Details details,
      ObjectId commit,
      boolean changed,
      boolean skipped) {}

  /** Builds and lands the commit, and keeps what a further attempt after a lost race can reuse. */
  private final class Run {
    private final Repo repo;
    private final TreeMaker.Recipe recipe;
    private final RuleSetup setup;
    private final Inserter inserter;
    private final CommitHeader header;
    private final CommitWriter writer;
    private final @Nullable String branch;
    private final @Nullable Remote remote;
    private TreeMaker.@Nullable Draft draft;

    Run(Repo repo, List<Layer> layers, RuleSetup setup, Inserter inserter) throws IOException {
      this.repo = repo;
      this.recipe =
          new TreeMaker.Recipe(
              layers, layers.size(), options.carryover().into(), options.read().tree(), null);
      this.setup = setup;
      this.inserter = inserter;
      this.header = new CommitHeader(options, env, repo.config(), listener);
      this.writer =
          new CommitWriter(
              inserter,
              env,
              repo.config(),
              options.has(Flag.DRY_RUN) ? Boolean.FALSE : options.header().people().sign());
      CommitOptions.History history = options.history();
      String name = history.branch();
      if (name == null) {
        this.branch = null;
      } else {
        this.branch = options.has(Flag.REMOTE_ONLY) ? R_HEADS + name : repo.branchRef(name);
      }
      this.remote =
          history.remote() == null
              ? null
              : new Remote(repo, history.remote(), requireNonNull(branch));
    }

    /**
     * Finishes the work trees of a killed run if the tag exists. That run has then moved its refs,
     * and this one will be refused before it comes to land.
     */
    void finishIfTagged() throws IOException {
      String tag = options.history().tag();
      if (tag != null
          && !options.has(Flag.DRY_RUN)
          && !options.has(Flag.REMOTE_ONLY)
          && repo.read(R_TAGS + tag) != null) {
        new Transaction(inserter, writer, checkout(), "").land(List.of());
      }
    }

    private Checkout checkout() {
      return new Checkout(repo, setup.converter, options.read().threads(), listener);
    }

    /** Builds the commit on the branch as it is now. */
    Attempt build() throws IOException {
      CommitBase base = CommitBase.find(options, repo, branch, remote);
      RevCommit replaced = base.replaced();
      // Protect the parents from git gc, because no ref keeps a commit that was only fetched.
      base.parents().forEach(inserter::buildOn);
      if (replaced != null) {
        inserter.buildOn(replaced);
      }
      Folder parent = readParent(replaced);
      // A further attempt reuses the tree, unless git's rules make it depend on the parent.
      TreeMaker.Draft made = draft == null || setup.rules != null ? readSources(parent) : draft;
      draft = made;
      if (keepsModes()) {
        Modes.adopt(made.root(), parent);
      }
      Carryover.Result tree =
          options.carryover().usesParent() || keepsModes()
              ? options.carryover().apply(parent, made.root(), inserter)
              : new Carryover.Result(made.tree().id(), made.root());

      boolean changed = replaced == null || !replaced.getTree().equals(tree.id());
      boolean skipped = replaced != null && !changed && options.has(Flag.SKIP_UNCHANGED);
      CommitWriter.Details details = header.details(made.findings().times(), replaced);
      ObjectId commit =
          skipped ? requireNonNull(replaced) : writer.commit(tree.id(), base.parents(), details);
      return new Attempt(base, parent, tree, details, commit, changed, skipped);
    }

    /** Tells the user what is notable about a commit that has landed, and returns the result. */
    Result report(Attempt attempt) throws IOException {
      CommitBase base = attempt.base();
      if (base.start() != null && !options.has(Flag.ORPHAN)) {
        listener.note(
            String.format(
                "There was no local branch %s, so it starts from %s",
                options.history().branch(), base.start().shortName()));
      }
      List<ObjectId> parents = base.parents();
      if (attempt.skipped()) {
        listener.note("Nothing changed, so there is no new commit");
        parents = SnapshotResult.parentsOf(requireNonNull(base.replaced()));
      }
      warnOfRemovals(attempt);
      List<Trees.Difference> changes = List.of();
      if (options.has(Flag.DRY_RUN)) {
        changes = Trees.compare(attempt.parent(), attempt.tree().root());
      }
      boolean pushed = remote != null && remote.hasPushed();
      return new Result(
          attempt.commit(), attempt.tree().id(), parents, attempt.changed(), pushed, changes);
    }

    private void warnOfRemovals(Attempt attempt) {
      CommitBase base = attempt.base();
      Folder now = attempt.tree().root();
      options.carryover().warnOfUnmatched(attempt.parent(), now, listener);
      if (!requireNonNull(draft).hasFiles()) {
        options.carryover().warnIfNothingIsRemoved(attempt.parent(), now, listener);
      }
      if (attempt.changed() && base.hasTip()) {
        RemovalWarnings.tell(options, repo, requireNonNull(base.replaced()), now, listener);
      }
    }

    /** Returns whether files take their executable bits from the parent, for lack of their own. */
    private boolean keepsModes() {
      return recipe.options().modes() != Modes.GUESS
          && recipe.layers().stream().anyMatch(layer -> Modes.areUnknownIn(layer.source()));
    }

    /** Reads the parent's tree, or returns an empty folder if no option needs it. */
    private Folder readParent(@Nullable RevCommit parent) throws IOException {
      if (parent == null
          || !(options.carryover().usesParent()
              || keepsModes()
              || setup.rules != null
              || options.has(Flag.DRY_RUN))) {
        return new Folder();
      }
      // Conversions read the parent's attributes, and its files for their line ends.
      if (setup.converter != null) {
        repo.complete(List.of(parent));
      } else {
        repo.completeTrees(List.of(parent));
      }
      try (ObjectReader reader = repo.jgit().newObjectReader()) {
        return options.carryover().readParent(reader, parent.getTree());
      }
    }

    private TreeMaker.Draft readSources(Folder parent) throws IOException {
      TreeMaker.Draft made =
          new TreeMaker(inserter, setup.rules, listener.begin("Reading", 1))
              .make(recipe, () -> parent);
      listener.begin("Writing", 1);
      made.tree().warnings().forEach(listener::warn);
      for (SourceSpec source : options.sources()) {
        source.expected().forEach(pattern -> pattern.warnIfUnmatched(listener));
      }
      if (made.tree().stripped() != null) {
        listener.note("Stripped the wrapper folder " + made.tree().stripped() + "/");
      }
      if (keepsModes() && recipe.options().modes() == Modes.KEEP_UNASKED) {
        listener.note(Modes.GUESSED + "; the parent's files keep theirs");
      }
      if (listener.wantsDetails()) {
        Trees.forEachBlob(made.root(), (path, id) -> listener.detail(path.toString()));
      }
      if (setup.rules != null) {
        setup.rules.report();
      }
      if (!made.hasFiles() && !options.has(Flag.ALLOW_EMPTY)) {
        throw new Failure(
            "the sources yield no file",
            "check their paths and patterns, or pass --allow-empty if that is meant");
      }
      return made;
    }

    /** Makes the tag, if one is wanted, and brings it and the commit to their refs. */
    Landing land(Attempt attempt) throws IOException {
      CommitWriter.Details details = attempt.details();
      String name = options.history().tag();
      RefMove tag = null;
      if (name != null) {
        ObjectId target = attempt.commit();
        if (options.has(Flag.ANNOTATE)) {
          target = writer.tag(name, target, details.committer(), details.message());
        }
        tag = new RefMove(R_TAGS + name, null, target);
      }

      String subject = details.message().lines().findFirst().orElse("");
      return new CommitLanding(options, inserter, writer, checkout(), branch, remote)
          .land(attempt.base(), attempt.commit(), tag, "snaprepo commit: " + subject);
    }
  }
}
