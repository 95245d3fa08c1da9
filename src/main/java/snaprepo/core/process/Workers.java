package snaprepo.core.process;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/** Parallel work whose results, and first error, come back in order. */
public final class Workers {
  private Workers() {}

  /** The work to do on one item. */
  @FunctionalInterface
  public interface Task<T, R> {
    R apply(T item) throws IOException;
  }

  /** Runs the task on every item, and hands each result over on the calling thread. */
  public static <T, R> void forEach(
      List<T> items, int threads, Task<T, R> task, BiConsumer<T, R> results) throws IOException {
    if (threads == 1 || items.size() <= 1) {
      for (T item : items) {
        results.accept(item, task.apply(item));
      }
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(threads, Workers::daemon);
    try {
      Deque<Future<R>> running = new ArrayDeque<>();
      Iterator<T> waiting = items.iterator();
      for (T item : items) {
        // Results wait for their turn in memory, so work only this far ahead.
        while (waiting.hasNext() && running.size() < 8 * threads) {
          T next = waiting.next();
          running.add(pool.submit(() -> task.apply(next)));
        }
        results.accept(item, await(running.remove()));
      }
    } finally {
      stop(pool);
    }
  }

  /** Runs one task on a thread of its own. */
  public static <R> Future<R> start(Callable<R> task) {
    FutureTask<R> future = new FutureTask<>(task);
    daemon(future).start();
    return future;
  }

  /** Waits for a task and returns its result, or throws the exception that it threw. */
  public static <R> R await(Future<R> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException io) {
        throw io;
      } else if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e);
    }
  }

  /** Interrupts the pool's tasks and waits, so that none is still writing during clean-up. */
  public static void stop(ExecutorService pool) {
    pool.shutdownNow();
    try {
      pool.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "snaprepo-worker");
    thread.setDaemon(true);
    return thread;
  }
}
