package snaprepo.cli;

/** How much a command says. */
record Verbosity(boolean quiet, boolean verbose, boolean debug) {}
