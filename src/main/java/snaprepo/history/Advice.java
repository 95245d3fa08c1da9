package snaprepo.history;

import java.util.function.UnaryOperator;

/** Tries a remedy before a message offers it, by planning the same series with other options. */
interface Advice {
  /** The advice of a plan that is itself such a trial, which offers no remedy. */
  Advice NONE = change -> false;

  /** Returns whether the changed options take every release, and leave no doubt about the order. */
  boolean works(UnaryOperator<HistoryOptions> change);
}
