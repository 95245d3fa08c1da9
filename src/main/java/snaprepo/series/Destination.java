package snaprepo.series;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import snaprepo.core.git.GitConfig;
import snaprepo.history.ExistingHistory;
import snaprepo.repo.Checkout;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.Landing;
import snaprepo.repo.NewRepo;
import snaprepo.repo.RefGate;
import snaprepo.repo.RefMove;
import snaprepo.repo.Refs;
import snaprepo.repo.Repo;
import snaprepo.repo.Transaction;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;

/**
 * Where an import goes: into a repository that exists, into a new one, or for a dry run nowhere.
 */
sealed interface Destination extends Closeable {
  /**
   * What became of the commits. Those of a dry run count as landed if they could have been.
   *
   * @param size about how many bytes the new objects take
   */
  record Outcome(Landing landing, long size) {}

  /** Returns what the repository holds before the import. */
  ExistingHistory history();

  /** Returns the git config that applies to the destination. */
  GitConfig config();

  /** Returns the repository. A dry run for a new repository may have none. */
  Optional<Repo> repo();

  /** Opens the inserter for the new objects, with that many threads to help it. */
  Inserter newInserter(int helpers) throws IOException;

  /** Publishes the objects and moves the refs, all or none. */
  Outcome land(
      List<RefMove> moves,
      Inserter inserter,
      CommitWriter writer,
      Function<Repo, Checkout> checkout)
      throws IOException;

  /** A repository that exists. */
  final class Existing implements Destination {
    private final Repo repo;
    private final RepoHistory history;

    /** Takes over the repository, which is closed with this destination. */
    Existing(Repo repo) {
      this.repo = repo;
      this.history = new RepoHistory(repo);
    }

    @Override
    public ExistingHistory history() {
      return history;
    }

    @Override
    public GitConfig config() {
      return repo.config();
    }

    @Override
    public Optional<Repo> repo() {
      return Optional.of(repo);
    }

    @Override
    public Inserter newInserter(int helpers) throws IOException {
      return new PackInserter(repo.dir().objects(), repo.jgit(), PackInserter.Load.SERIES, helpers);
    }

    @Override
    public Outcome land(
        List<RefMove> moves,
        Inserter inserter,
        CommitWriter writer,
        Function<Repo, Checkout> checkout)
        throws IOException {
      Transaction transaction =
          new Transaction(inserter, writer, checkout.apply(repo), Refs.IMPORT_MESSAGE);
      return new Outcome(transaction.land(moves), transaction.size());
    }

    @Override
    public void close() {
      repo.close();
    }
  }

  /** A repository that is built aside, and appears at the output when it is whole. */
  record New(NewRepo fresh, Path output) implements Destination {
    @Override
    public ExistingHistory history() {
      return ExistingHistory.NONE;
    }

    @Override
    public GitConfig config() {
      return fresh.repo().config();
    }

    @Override
    public Optional<Repo> repo() {
      return Optional.of(fresh.repo());
    }

    @Override
    public Inserter newInserter(int helpers) throws IOException {
      return new PackInserter(
          fresh.repo().dir().objects(), null, PackInserter.Load.SERIES, helpers);
    }

    @Override
    public Outcome land(
        List<RefMove> moves,
        Inserter inserter,
        CommitWriter writer,
        Function<Repo, Checkout> checkout)
        throws IOException {
      Transaction transaction =
          new Transaction(inserter, writer, checkout.apply(fresh.repo()), Refs.IMPORT_MESSAGE);
      transaction.fillNew(moves);
      // The inserter is closed first, since its scratch folder lies inside the repository and must
      // not move with it.
      inserter.close();
      return new Outcome(fresh.moveTo(output), transaction.size());
    }

    @Override
    public void close() {
      fresh.close();
    }
  }

  /**
   * A run that only computes ids, and asks the gate whether the refs could move.
   *
   * @param real the destination that is looked at; empty for a new repository of which nothing is
   *     needed
   */
  record DryRun(Optional<Destination> real, GitConfig config) implements Destination {
    static DryRun of(Destination real) {
      return new DryRun(Optional.of(real), real.config());
    }

    @Override
    public ExistingHistory history() {
      return real.map(Destination::history).orElse(ExistingHistory.NONE);
    }

    @Override
    public Optional<Repo> repo() {
      return real.flatMap(Destination::repo);
    }

    @Override
    public Inserter newInserter(int helpers) {
      return new HashingInserter();
    }

    @Override
    public Outcome land(
        List<RefMove> moves,
        Inserter inserter,
        CommitWriter writer,
        Function<Repo, Checkout> checkout)
        throws IOException {
      if (repo().isPresent()) {
        RefGate.checkUnpublished(repo().orElseThrow(), moves, writer);
      } else {
        RefGate.checkNew(moves);
      }
      return new Outcome(Landing.LANDED, 0);
    }

    @Override
    public void close() throws IOException {
      if (real.isPresent()) {
        real.get().close();
      }
    }
  }
}
