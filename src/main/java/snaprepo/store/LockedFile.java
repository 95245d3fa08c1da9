package snaprepo.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.os.Os;
import snaprepo.core.os.WindowsNames;

/** A file of the repository, held as git holds it: by creating NAME.lock beside it. */
public final class LockedFile implements Closeable {
  private static final int WAIT_MILLIS = 3000;
  private static final int PAUSE_MILLIS = 10;

  private final Path file;
  private final Sharing sharing;
  private boolean held = true;

  private LockedFile(Path file, Sharing sharing) {
    this.file = file;
    this.sharing = sharing;
  }

  /** Creates a lock file, and fails if it exists. */
  @FunctionalInterface
  public interface Creator {
    void create(Path lock) throws IOException;
  }

  /** Locks a file, which need not exist. Waits a few seconds if another process holds the lock. */
  public static LockedFile acquire(Path file, Sharing sharing) throws IOException {
    if (Os.WINDOWS && WindowsNames.forbids(DiskPaths.name(file))) {
      throw new Failure(
          "Windows allows no branch or tag named " + DiskPaths.name(file), "choose another name");
    }
    acquire(
        file,
        lock -> {
          try {
            sharing.createFolders(requireNonNull(lock.getParent()));
            Files.createFile(lock);
          } catch (IOException e) {
            requireAllowed(file, e);
            throw e;
          }
        });
    return new LockedFile(file, sharing);
  }

  /** Fails if the drive forbids the file's name. Only refs have names that the user chooses. */
  private static void requireAllowed(Path file, IOException problem) {
    if (problem instanceof FileAlreadyExistsException) {
      return;
    }
    Optional<String> objection = Drive.objection(file, problem);
    if (objection.isPresent()) {
      throw new Failure(
          "cannot store a branch or tag, because " + objection.get(),
          "choose another name or drive",
          problem);
    }
  }

  /**
   * Waits for a lock in the same way, but the caller creates the lock file and later removes it.
   */
  public static void acquire(Path file, Creator creator) throws IOException {
    for (int waited = 0; waited < WAIT_MILLIS; waited += PAUSE_MILLIS) {
      try {
        creator.create(lockOf(file));
        return;
      } catch (FileAlreadyExistsException | NoSuchFileException heldOrFolderPruned) {
        LockSupport.parkNanos(PAUSE_MILLIS * 1_000_000L);
      }
    }
    throw new Failure(
        "Unable to create '"
            + DiskPaths.text(lockOf(file))
            + "': File exists. Another git process seems to be running",
        "if none is, remove that file and run the command again");
  }

  /**
   * Waits until nobody holds the file's lock, or fails as {@code acquire} would. It takes no lock.
   */
  public static void awaitFree(Path file) throws IOException {
    acquire(
        file,
        lock -> {
          if (Files.exists(lock, NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(DiskPaths.text(lock));
          }
        });
  }

  public static Path lockOf(Path file) {
    return file.resolveSibling(DiskPaths.of(DiskPaths.name(file) + ".lock"));
  }

  /** Gives the file this content, durably, which also ends the lock. */
  public void commit(byte[] content) throws IOException {
    moveIn(lockOf(file), content);
    held = false;
  }

  /** Gives the file this content, durably, and keeps the lock. */
  public void replace(byte[] content) throws IOException {
    Path aside = file.resolveSibling(DiskPaths.of(DiskPaths.name(file) + ".snaprepo"));
    try {
      Files.deleteIfExists(aside);
      moveIn(Files.createFile(aside), content);
    } finally {
      Files.deleteIfExists(aside);
    }
  }

  private void moveIn(Path aside, byte[] content) throws IOException {
    Os.sync(Files.write(aside, content));
    Os.move(sharing.apply(aside), file, ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    if (held) {
      held = false;
      Files.deleteIfExists(lockOf(file));
    }
  }
}
