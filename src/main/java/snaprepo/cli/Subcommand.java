package snaprepo.cli;

/** A command whose fields picocli has filled. */
interface Subcommand {
  Verbosity verbosity();

  /** Returns the exit code. */
  int run(Session session);
}
