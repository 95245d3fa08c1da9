package snaprepo.cli;

import java.security.SecureRandom;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import org.eclipse.jgit.errors.NoWorkTreeException;

/**
 * Starts the slow classes that JGit will ask for, on another thread while the arguments are parsed.
 * None of them depends on how JGit is set up, and nothing here is needed for a right result.
 */
final class Preload {
  private Preload() {}

  @SuppressWarnings({"ReturnValueIgnored", "DeadException", "CheckReturnValue"})
  static void run() {
    new SecureRandom();
    // Creating any of JGit's exceptions loads all of its messages.
    new NoWorkTreeException();
    DateTimeFormatter.ISO_INSTANT.withZone(ZoneId.systemDefault());
  }
}
