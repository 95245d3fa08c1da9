package snaprepo.source.compression;

import java.util.concurrent.atomic.AtomicInteger;

/** One file's claim on the threads, which all files that are being unpacked share evenly. */
final class SharedThreads {
  private static final AtomicInteger CLAIMS = new AtomicInteger();

  private final int all;

  SharedThreads(int all) {
    this.all = all;
    CLAIMS.incrementAndGet();
  }

  /** Returns how many threads the file may use just now. */
  int share() {
    return Math.max(1, all / Math.max(1, CLAIMS.get()));
  }

  /** Gives up the claim. It must be called exactly once. */
  void release() {
    CLAIMS.decrementAndGet();
  }
}
