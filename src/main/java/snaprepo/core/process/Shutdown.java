package snaprepo.core.process;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import snaprepo.core.io.Scratch;

/** Handles Ctrl-C: a last step that has begun is finished, and then scratch folders are deleted. */
public final class Shutdown {
  /** Steps share this lock, so that no run waits for another's. The clean-up takes it alone. */
  private static final ReadWriteLock LAST_STEP = new ReentrantReadWriteLock(true);

  private static final Set<Runnable> TIDYING = ConcurrentHashMap.newKeySet();
  private static volatile boolean started;

  private Shutdown() {}

  /** A step that must not be cut in two. */
  @FunctionalInterface
  public interface Step<R> {
    R run() throws IOException;
  }

  /** Installs the handler. Only {@code main} calls this, and only once. */
  public static void install() {
    Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::cleanUp));
  }

  /** Registers an action to run on Ctrl-C, until {@link #forget} is called. */
  public static void remember(Runnable tidying) {
    TIDYING.add(tidying);
  }

  public static void forget(Runnable tidying) {
    TIDYING.remove(tidying);
  }

  /** Returns whether the process is going down, in which case errors are only its side effects. */
  public static boolean started() {
    return started;
  }

  /** Runs the step whole, or not at all if the process is going down. */
  public static <R> R whole(Step<R> step) throws IOException {
    LAST_STEP.readLock().lock();
    try {
      if (started) {
        throw new InterruptedIOException("interrupted");
      }
      return step.run();
    } finally {
      LAST_STEP.readLock().unlock();
    }
  }

  private static void cleanUp() {
    LAST_STEP.writeLock().lock();
    try {
      started = true;
      TIDYING.forEach(Runnable::run);
      Scratch.closeAll();
    } finally {
      LAST_STEP.writeLock().unlock();
    }
  }
}
