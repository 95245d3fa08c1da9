package snaprepo.store;

import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.process.Workers;

/**
 * Threads that compress objects for the threads that read sources. When all of them are busy, the
 * reading thread does the job itself.
 */
final class CompressionPool implements AutoCloseable {
  private static final int QUEUE = 256;

  /** Work whose failure is reported later. */
  @FunctionalInterface
  interface Job {
    void run() throws IOException;
  }

  private final @Nullable ThreadPoolExecutor pool;
  private final Semaphore memory;
  private final Phaser running = new Phaser(1);
  private final CompletableFuture<Void> failure = new CompletableFuture<>();

  /**
   * Starts the threads that compress objects. The unfinished jobs may hold {@code memory} bytes in
   * all.
   */
  CompressionPool(int threads, int memory) {
    this.memory = new Semaphore(memory);
    pool =
        threads == 0
            ? null
            : new ThreadPoolExecutor(
                threads,
                threads,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(QUEUE),
                Workers::daemon,
                new ThreadPoolExecutor.CallerRunsPolicy());
  }

  /**
   * Runs the job, which holds that many bytes, now or later. May throw what an earlier one threw.
   */
  void run(int bytes, Job job) throws IOException {
    if (pool == null || !memory.tryAcquire(bytes)) {
      job.run();
      return;
    }
    running.register();
    pool.execute(
        () -> {
          try {
            job.run();
          } catch (IOException | RuntimeException | Error e) {
            failure.completeExceptionally(e);
          } finally {
            memory.release(bytes);
            running.arriveAndDeregister();
          }
        });
    reportFailure();
  }

  /** Runs one waiting job on this thread, which would otherwise sit idle; false if none waits. */
  boolean lendAHand() {
    Runnable waiting = pool == null ? null : pool.getQueue().poll();
    if (waiting != null) {
      waiting.run();
    }
    return waiting != null;
  }

  /** Waits for all jobs. Only one thread may call this, and none may add jobs meanwhile. */
  void finish() throws IOException {
    while (lendAHand()) {
      reportFailure();
    }
    running.arriveAndAwaitAdvance();
    reportFailure();
  }

  private void reportFailure() throws IOException {
    if (failure.isDone()) {
      Workers.await(failure);
    }
  }

  @Override
  public void close() {
    if (pool != null) {
      Workers.stop(pool);
    }
  }
}
