package snaprepo.core.process;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps the process small. Newer serial collectors grow the heap up to its limit before they
 * collect the old generation, where the delta bases that have been replaced lie.
 */
public final class Heap {
  private static final AtomicLong SIZE = new AtomicLong(Runtime.getRuntime().totalMemory());

  private Heap() {}

  /**
   * Collects garbage if the heap has grown since the last time. That happens seldom, because each
   * full collection leaves free room in proportion to what is alive.
   */
  public static void collectIfGrown() {
    long known = SIZE.get();
    if (Host.isAbsent()
        && Runtime.getRuntime().totalMemory() > known
        && SIZE.compareAndSet(known, Long.MAX_VALUE)) {
      System.gc();
      SIZE.set(Runtime.getRuntime().totalMemory());
    }
  }
}
