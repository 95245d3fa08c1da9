package snaprepo.core.process;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntSupplier;

/**
 * The program that calls {@code Main.run}, whose process a run only borrows.
 *
 * <p>What a run must change for the whole process is put back when the last of the runs in progress
 * ends. Started from {@code main}, snaprepo owns the process and puts nothing back.
 */
public final class Host {
  private static final InheritableThreadLocal<Boolean> IN_RUN = new InheritableThreadLocal<>();
  private static final Deque<Runnable> UNDO = new ArrayDeque<>();
  private static volatile boolean absent;
  private static int runs;

  private Host() {}

  /** Says that the process is snaprepo's own. */
  public static void setAbsent() {
    absent = true;
  }

  public static boolean isAbsent() {
    return absent;
  }

  /** Returns whether this thread does the host's work, and is no part of a run. */
  public static boolean ownsThisThread() {
    return !absent && IN_RUN.get() == null;
  }

  /** Does the work as a run. The threads that it starts are part of it. */
  public static int run(IntSupplier work) {
    synchronized (UNDO) {
      runs++;
    }
    IN_RUN.set(true);
    try {
      return work.getAsInt();
    } finally {
      IN_RUN.remove();
      synchronized (UNDO) {
        runs--;
        while (runs == 0 && !UNDO.isEmpty()) {
          UNDO.pop().run();
        }
      }
    }
  }

  /** Registers an action that undoes a change to the process once no run is in progress. */
  public static void afterRuns(Runnable undo) {
    if (!absent) {
      synchronized (UNDO) {
        UNDO.push(undo);
      }
    }
  }
}
