package snaprepo.core;

/** Where a job sends everything but its result. Any thread may call it. */
public interface Listener {
  void warn(Warning warning);

  default void warn(String kind, String message) {
    warn(new Warning(kind, message));
  }

  /** A remark that {@code -q} hides. */
  void note(String message);

  /** Whether {@link #detail} is shown, so that callers can spare the work. */
  boolean wantsDetails();

  /** A line about one file, for {@code -v}. */
  void detail(String message);

  /** Starts a stage of the work, which has that many equal parts. */
  Progress begin(String stage, int parts);

  /** One snapshot is done: a line for logs, which a terminal does not need. */
  void finished(String message);
}
