package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.process.Shutdown;
import snaprepo.core.text.Text;
import snaprepo.store.LockedFile;
import snaprepo.store.Reftables;

/** Moves refs, several at once or none, by compare-and-swap, and keeps their reflogs. */
public final class Refs {
  /** The message that an import leaves in the reflog of a branch. */
  public static final String IMPORT_MESSAGE = "snaprepo import";

  private final Repo repo;
  private final RefStore store;
  private final Listener listener;

  public Refs(Repo repo, String reflogMessage, Listener listener) {
    this.repo = repo;
    this.listener = listener;
    // The message becomes one short line, because a reflog has one line for each entry, and a
    // reftable has no room for a very long one.
    String line = Text.unicode(reflogMessage).replaceAll("[\\s\\x00]+", " ").strip();
    RefStore.Reason reason =
        new RefStore.Reason(
            Identity.of("committer", repo.env(), repo.config())
                .at(OffsetDateTime.now(ZoneOffset.UTC)),
            line.replaceFirst("(?s)^(.{500}).+", "$1"));
    this.store =
        Reftables.areUsedIn(repo.dir().common())
            ? new TableRefStore(repo, reason)
            : new FileRefStore(repo, reason, listener);
  }

  /** Waits for other processes' locks, and tells whether each ref is where its move starts. */
  boolean areAsExpected(List<RefMove> moves) throws IOException {
    for (Path file : store.filesToLock(moves)) {
      LockedFile.awaitFree(file);
    }
    return hold(moves);
  }

  private boolean hold(List<RefMove> moves) throws IOException {
    for (RefMove move : moves) {
      if (!Objects.equals(repo.read(move.ref()), move.from())) {
        return false;
      }
    }
    return true;
  }

  /**
   * Makes the moves, unless another process has moved one of the refs first. They must pass the
   * {@link RefGate}, and their objects must be in the repository.
   */
  public Landing move(List<RefMove> moves) throws IOException {
    RefGate.check(repo, moves, Map.of());
    if (moves.isEmpty()) {
      return Landing.LANDED;
    }
    return Shutdown.whole(() -> store.move(moves, () -> hold(moves)));
  }

  /**
   * Logs the move of a worktree's branch for its HEAD too, so that {@code HEAD@{1}} can undo it.
   */
  public void logHead(GitDir worktree, RefMove move) {
    try {
      store.logHead(worktree, move);
    } catch (IOException | Failure e) {
      RefStore.warnOfLog(Constants.HEAD, e, listener);
    }
  }
}
