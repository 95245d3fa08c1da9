package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.PersonIdent;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;

/**
 * Writes refs in one of git's two formats.
 *
 * <p>JGit only reads them. Its writers pass all other refs through strings, which renames those
 * that are not UTF-8, and they know nothing of {@code core.sharedRepository}.
 */
interface RefStore {
  /** Who moved a ref and why, as a reflog entry records it. */
  record Reason(PersonIdent who, String why) {}

  /** Tests whether the refs still have the values that their moves start from. */
  @FunctionalInterface
  interface Expectation {
    boolean holds() throws IOException;
  }

  /** Lists the files that {@link #move} will lock for these moves. */
  List<Path> filesToLock(List<RefMove> moves);

  /** Locks the refs and makes all the moves in one step, or none if the expectation fails. */
  Landing move(List<RefMove> moves, Expectation expectation) throws IOException;

  /** Adds the move to the reflog of the worktree's HEAD. */
  void logHead(GitDir worktree, RefMove move) throws IOException;

  /** Warns that a reflog could not be written. That is no failure, because the ref has moved. */
  static void warnOfLog(String ref, Exception problem, Listener listener) {
    listener.warn(
        Topic.REFLOGS, "cannot write the reflog of " + ref + ": " + Failure.reason(problem));
  }
}
