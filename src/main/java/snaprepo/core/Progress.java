package snaprepo.core;

import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/** Counts one stage of the work. Workers add to it while another thread displays it. */
public final class Progress {
  private final int parts;
  private final DoubleAdder partsDone = new DoubleAdder();
  private final LongAdder bytes = new LongAdder();

  public Progress(int parts) {
    this.parts = Math.max(1, parts);
  }

  /** Records a share of one part as done. */
  public void advance(double share) {
    partsDone.add(share);
  }

  public void addBytes(long count) {
    bytes.add(count);
  }

  /** Returns the share of the stage that is done, from 0 to 1. */
  public double fraction() {
    return Math.min(1, partsDone.sum() / parts);
  }

  public long bytes() {
    return bytes.sum();
  }
}
