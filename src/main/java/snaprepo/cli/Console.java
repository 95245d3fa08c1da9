package snaprepo.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.io.ClosedPipe;
import snaprepo.core.io.Content;
import snaprepo.core.os.Os;
import snaprepo.core.process.Shutdown;
import snaprepo.core.text.Text;

/**
 * Prints all text: results to standard output, and all else to standard error. Whatever comes from
 * the user's files is escaped here, and nowhere else.
 */
final class Console implements Listener, AutoCloseable {
  private static final int SHOWN_ON_A_TOPIC = 5;
  private static final String RED = "31";
  private static final String YELLOW = "33";

  private final OutputStream out;
  private final PrintStream err;
  private final @Nullable ProgressLine progressLine;
  private final boolean coloured;
  private final int columns;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Topic, Integer> countByTopic = new LinkedHashMap<>();
  private @Nullable IOException outFailure;
  private Verbosity verbosity = new Verbosity(false, false, false);

  Console(OutputStream out, OutputStream err, Environment env) {
    this.out = new BufferedOutputStream(ClosedPipe.watch(out));
    this.err = new PrintStream(new BufferedOutputStream(err), false, UTF_8);
    boolean terminal = env.columns() > 0 && !"dumb".equals(env.get("TERM"));
    this.progressLine = terminal ? new ProgressLine(this.err, env.columns()) : null;
    this.columns = env.columns();
    // Of the consoles of Windows, only Windows Terminal is sure to understand escape sequences.
    this.coloured =
        terminal && env.get("NO_COLOR") == null && (!Os.WINDOWS || env.get("WT_SESSION") != null);
  }

  synchronized void configure(Verbosity chosen) {
    verbosity = chosen;
  }

  @Override
  public synchronized void warn(Warning warning) {
    if (warnings.add(Text.printable(warning.message()))
        && (countByTopic.merge(warning.topic(), 1, Integer::sum) <= SHOWN_ON_A_TOPIC
            || verbosity.verbose())) {
      complain("warning", YELLOW, warning.message());
    }
  }

  /** Returns all warnings so far, also those that were folded into a count. */
  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public synchronized void note(String message) {
    if (!verbosity.quiet()) {
      say(Text.printable(message));
    }
  }

  @Override
  public synchronized boolean wantsDetails() {
    return verbosity.verbose() && !verbosity.quiet();
  }

  @Override
  public void detail(String message) {
    if (wantsDetails()) {
      note(message);
    }
  }

  @Override
  public synchronized Progress begin(String stage, int parts) {
    Progress progress = new Progress(parts);
    if (progressLine != null && !verbosity.quiet()) {
      progressLine.show(stage, progress);
    }
    return progress;
  }

  @Override
  public void finished(String message) {
    if (progressLine == null) {
      note(message);
    }
  }

  /** Prints an error, and below it any further lines of detail. */
  synchronized void error(String message, String details) {
    endWork();
    complain("error", RED, message);
    details.lines().map(Text::printable).forEach(this::say);
  }

  synchronized void trace(Throwable problem) {
    if (verbosity.debug()) {
      problem.printStackTrace(err);
      err.flush();
    }
  }

  /** Prints one line of the result. */
  synchronized void result(String line) {
    print(Text.printable(line) + "\n");
  }

  /** Prints the closing line of the result, which {@code -q} hides. */
  synchronized void summary(String line) {
    if (!verbosity.quiet()) {
      result(line);
    }
  }

  /** Prints text without escaping it, so it must hold nothing that a terminal would act on. */
  synchronized void print(String text) {
    endWork();
    write(stream -> stream.write(text.getBytes(UTF_8)));
  }

  /**
   * Writes to standard output. After a failure nothing more is written, so that the result has no
   * hole in its middle.
   */
  private void write(Content.Writer writer) {
    try {
      if (outFailure == null) {
        writer.writeTo(out);
      }
    } catch (IOException e) {
      outFailure = e;
    }
  }

  /**
   * Fails if the result could not be written, so that a script never takes an empty output for
   * success. A reader that has closed the pipe is no failure.
   */
  synchronized void flushResults() {
    write(OutputStream::flush);
    if (outFailure != null && !(outFailure instanceof ClosedPipe)) {
      throw new Failure(
          "cannot write the result to standard output: " + Failure.reason(outFailure),
          "check where it is sent",
          outFailure);
    }
  }

  /** Ends the progress line, and says how many warnings were folded away. */
  private void endWork() {
    if (progressLine != null) {
      progressLine.close();
    }
    countByTopic.forEach(
        (topic, count) -> {
          if (count > SHOWN_ON_A_TOPIC && !verbosity.verbose()) {
            complain(
                "warning",
                YELLOW,
                "and "
                    + (count - SHOWN_ON_A_TOPIC)
                    + " more about "
                    + topic.phrase()
                    + "; -v lists them");
          }
        });
    countByTopic.clear();
  }

  /**
   * Prints a warning or an error. On a terminal it is wrapped between words; in a log it stays one
   * line, which can be searched.
   */
  private void complain(String label, String colour, String message) {
    String line = label + ": " + Text.printable(message);
    String rest =
        (progressLine == null ? line : Text.wrap(line, columns - 3, "  "))
            .substring(label.length() + 1);
    say((coloured ? "\u001b[1;" + colour + "m" + label + ":\u001b[m" : label + ":") + rest);
  }

  private void say(String line) {
    if (Shutdown.started()) {
      return;
    }
    if (progressLine != null) {
      progressLine.printAbove(line);
    } else {
      err.print(line + "\n");
      err.flush();
    }
  }

  @Override
  public synchronized void close() {
    endWork();
    write(OutputStream::flush);
  }
}
