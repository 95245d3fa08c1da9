package snaprepo.compare;

/** A sum for each commit of a history, to which a whole run of commits can be added in one step. */
final class Sums {
  /** By how much each commit's sum exceeds that of the one before it. */
  private final long[] steps;

  Sums(int commits) {
    this.steps = new long[commits + 1];
  }

  void add(int start, int end, long amount) {
    steps[start] += amount;
    steps[end] -= amount;
  }

  long[] totals() {
    long[] totals = new long[steps.length - 1];
    long sum = 0;
    for (int i = 0; i < totals.length; i++) {
      sum += steps[i];
      totals[i] = sum;
    }
    return totals;
  }
}
