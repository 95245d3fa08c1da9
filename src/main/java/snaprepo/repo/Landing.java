package snaprepo.repo;

/**
 * How an attempt to bring new commits to their refs has ended. An attempt that cannot succeed
 * however often it is repeated has no constant here: it throws a {@link snaprepo.core.Failure}.
 */
public enum Landing {
  /** Every ref has its new value. */
  LANDED,

  /**
   * Another process changed a ref, or made the repository, after this one had looked. This attempt
   * has moved no ref, and the caller may plan again from the new state.
   */
  LOST_RACE,

  /**
   * The {@link Transaction.LastCondition} did not hold, so no object was stored and no ref moved.
   */
  REFUSED
}
