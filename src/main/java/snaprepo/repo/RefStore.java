package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.PersonIdent;
import snaprepo.core.Failure;
import snaprepo.core.Listener;

/**
 * Writes refs in one of git's two formats.
 *
 * <p>JGit only reads them. Its writers pass all other refs through strings, which renames those
 * that are not UTF-8, and they know nothing of {@code core.sharedRepository}.
 */
interface RefStore {
  /** What a reflog entry says. */
  record Reason(PersonIdent who, String why) {}

  /** Tested while the refs are locked. */
  @FunctionalInterface
  interface Condition {
    boolean holds() throws IOException;
  }

  List<Path> filesToLock(List<RefMove> moves);

  /** Makes all the moves in one step; none, and false, unless the condition holds. */
  boolean move(List<RefMove> moves, Condition condition) throws IOException;

  void logHead(GitDir worktree, RefMove move) throws IOException;

  /** The ref has moved by then, so this is no failure. */
  static void warnOfLog(String ref, Exception problem, Listener listener) {
    listener.warn("reflogs", "cannot write the reflog of " + ref + ": " + Failure.reason(problem));
  }
}
