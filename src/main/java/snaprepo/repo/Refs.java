package snaprepo.repo;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.jgit.lib.BatchRefUpdate;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.NullProgressMonitor;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevWalk;
import org.eclipse.jgit.transport.ReceiveCommand;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;

/** Moves several refs at once or not at all, by compare-and-swap. */
final class Refs {
  private static final int LOCK_WAIT_MILLIS = 3000;
  private static final int ATTEMPTS = 5;

  private final Repo repo;
  private final List<RefMove> moves;

  Refs(Repo repo, List<RefMove> moves) {
    this.repo = repo;
    this.moves = moves;
  }

  /** Waits out locks that others hold, and tells whether the refs still hold what they must. */
  boolean areAsExpected() throws IOException {
    List<String> locked = new ArrayList<>(List.of("reftable/tables.list"));
    moves.forEach(move -> locked.add(move.ref()));
    if (moves.size() > 1) {
      locked.add(Constants.PACKED_REFS);
    }
    long deadline = System.nanoTime() + LOCK_WAIT_MILLIS * 1_000_000L;
    for (String name : locked) {
      Path lock = repo.dir().common().resolve(DiskPaths.of(name + ".lock"));
      while (Files.exists(lock)) {
        if (System.nanoTime() > deadline) {
          throw lockedOut(lock);
        }
        LockSupport.parkNanos(10_000_000);
      }
    }
    for (RefMove move : moves) {
      if (!Objects.equals(repo.read(move.ref()), move.from())) {
        return false;
      }
    }
    return true;
  }

  static Failure lockedOut(Path lock) {
    return new Failure(
        "Unable to create '"
            + DiskPaths.text(lock)
            + "': File exists. Another git process seems to be running; if none is, remove that"
            + " file and run the command again");
  }

  /** False if another process moved one of the refs first. */
  boolean move(PersonIdent who, String why) throws IOException {
    for (int attempt = 1; ; attempt++) {
      BatchRefUpdate batch =
          repo.jgit()
              .getRefDatabase()
              .newBatchUpdate()
              .setAtomic(true)
              .setAllowNonFastForwards(true)
              .setRefLogIdent(who)
              .setRefLogMessage(why, false);
      for (RefMove move : moves) {
        ReceiveCommand command =
            new ReceiveCommand(
                requireNonNullElse(move.from(), ObjectId.zeroId()), move.to(), move.ref());
        if (move.isBranch()) {

          command.setForceRefLog(true);
        } else {
          command.disableRefLog();
        }
        batch.addCommand(command);
      }
      try (RevWalk walk = new RevWalk(repo.jgit())) {
        batch.execute(walk, NullProgressMonitor.INSTANCE);
      }
      // JGit reports failure in the commands, not by an exception.
      List<ReceiveCommand> failed =
          batch.getCommands().stream()
              .filter(command -> command.getResult() != ReceiveCommand.Result.OK)
              .toList();
      if (failed.isEmpty() || hasOnlyLogFailed()) {
        return true;
      } else if (!areAsExpected()) {
        return false;
      } else if (attempt == ATTEMPTS) {
        throw new IOException(
            "cannot update "
                + failed.get(0).getRefName()
                + " ("
                + requireNonNullElse(failed.get(0).getMessage(), "it cannot be locked")
                + ")");
      }
    }
  }

  /** A single ref is written before its log, and stays moved if the log then fails. */
  private boolean hasOnlyLogFailed() throws IOException {
    return moves.size() == 1 && moves.get(0).to().equals(repo.read(moves.get(0).ref()));
  }

  /** JGit logs only the branch, but {@code HEAD@{1}} is how people undo. */
  static void logHead(GitDir worktree, RefMove move, PersonIdent who, String why)
      throws IOException {
    if (!Files.exists(worktree.path().resolve("reftable"))) {
      String line =
          ObjectId.toString(move.from())
              + " "
              + move.to().name()
              + " "
              + who.toExternalString()
              + "\t"
              + why
              + "\n";
      Files.writeString(
          Files.createDirectories(worktree.path().resolve("logs")).resolve(Constants.HEAD),
          line,
          CREATE,
          APPEND);
    }
  }
}
