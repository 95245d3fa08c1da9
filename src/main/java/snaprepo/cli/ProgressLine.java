package snaprepo.cli;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Progress;
import snaprepo.core.os.Os;
import snaprepo.core.process.Shutdown;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;

/** The live line on a terminal: stage, bar, rate and time left. */
final class ProgressLine implements AutoCloseable {
  private static final int REFRESH_MILLIS = 100;
  private static final int BAR = 20;

  private final PrintStream terminal;
  private final int columns;
  private final String blank;
  private final Runnable erase = this::close;
  private @Nullable Progress progress;
  private String stage = "";
  private long began;
  private boolean visible;
  private boolean running;

  ProgressLine(PrintStream terminal, int columns) {
    this.terminal = terminal;
    this.columns = columns;
    this.blank = Os.WINDOWS ? "\r" + " ".repeat(columns - 1) + "\r" : "\r\u001b[K";
  }

  synchronized void show(String newStage, Progress newProgress) {
    stage = newStage;
    progress = newProgress;
    began = System.nanoTime();
    draw(newProgress);
    // The line is erased at shutdown too, so that after Ctrl-C the prompt does not land at its end.
    Shutdown.remember(erase);
    if (!running) {
      running = true;
      Workers.daemon(this::refresh).start();
    }
  }

  private synchronized void refresh() {
    try {
      while (progress != null) {
        draw(progress);
        wait(REFRESH_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    running = false;
  }

  private void draw(Progress now) {
    terminal.print(
        blank
            + format(
                stage, now.fraction(), now.bytes(), (System.nanoTime() - began) / 1e9, columns));
    terminal.flush();
    visible = true;
  }

  /**
   * Formats the line. It stays narrower than the terminal, since a line that wraps cannot be
   * redrawn.
   */
  static String format(String stage, double fraction, long bytes, double seconds, int columns) {
    if (fraction == 0 && bytes == 0) {
      return stage + "...";
    }
    String figures = " " + (int) (fraction * 100) + "%";
    figures +=
        bytes == 0 || seconds < 0.05 ? "" : "  " + Text.size((long) (bytes / seconds)) + "/s";
    figures +=
        fraction < 0.01
            ? ""
            : "  " + duration(Math.ceil(seconds * (1 - fraction) / fraction)) + " left";
    int filled = (int) (fraction * BAR);
    String bar = " [" + "#".repeat(filled) + "-".repeat(BAR - filled) + "]";
    String line =
        stage + (stage.length() + bar.length() + figures.length() < columns ? bar : "") + figures;
    return line.substring(0, Math.min(line.length(), columns - 1));
  }

  /** Formats a duration as "0.4 s", "12 s" or "3 min 5 s". */
  static String duration(double seconds) {
    long tenths = Math.round(seconds * 10);
    if (tenths >= 600) {
      return tenths / 600 + " min " + tenths % 600 / 10 + " s";
    }
    return tenths / 10 + (tenths % 10 == 0 ? "" : "." + tenths % 10) + " s";
  }

  synchronized void printAbove(String line) {
    terminal.print((visible ? blank : "") + line + "\n");
    terminal.flush();
    visible = false;
  }

  @Override
  public synchronized void close() {
    Shutdown.forget(erase);
    progress = null;
    terminal.print(visible ? blank : "");
    terminal.flush();
    visible = false;
  }
}
