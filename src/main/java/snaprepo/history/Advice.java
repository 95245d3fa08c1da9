package snaprepo.history;

import java.util.function.UnaryOperator;

/** Tries a remedy before a message offers it, by planning the same series with other options. */
interface Advice {
  /** For a plan that is itself such a trial, and so offers nothing. */
  Advice NONE = change -> false;

  /** Whether the changed options take every release, and leave no doubt about the order. */
  boolean works(UnaryOperator<HistoryOptions> change);
}
