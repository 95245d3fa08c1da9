package snaprepo.core;

/** Where a job sends everything but its result. Any thread may call it. */
public interface Listener {
  /** Drops all that it is told, for work that is only a trial. */
  Listener SILENT =
      new Listener() {
        @Override
        public void warn(Warning warning) {}

        @Override
        public void note(String message) {}

        @Override
        public boolean wantsDetails() {
          return false;
        }

        @Override
        public void detail(String message) {}

        @Override
        public Progress begin(String stage, int parts) {
          return new Progress(parts);
        }

        @Override
        public void finished(String message) {}
      };

  void warn(Warning warning);

  default void warn(Topic topic, String message) {
    warn(new Warning(topic, message));
  }

  /** Reports a remark, which {@code -q} hides. */
  void note(String message);

  /** Returns whether {@link #detail} is shown, so that callers can spare the work. */
  boolean wantsDetails();

  /** Reports a line about one file, which only {@code -v} shows. */
  void detail(String message);

  /** Starts a stage of the work, which has that many equal parts. */
  Progress begin(String stage, int parts);

  /**
   * Reports that one snapshot is done. Logs show this line in place of a terminal's progress bar.
   */
  void finished(String message);
}
