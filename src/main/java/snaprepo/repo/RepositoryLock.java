package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.store.Sharing;

/**
 * Lets one snaprepo at a time finish in a repository.
 *
 * <p>Refs move by compare-and-swap in any case. Taking turns only lets the loser of a race find out
 * before it has added objects or touched a work tree. The lock dies with its process.
 */
final class RepositoryLock implements Closeable {
  /** How often to try. Each failed attempt means that another run has finished meanwhile. */
  private static final int ATTEMPTS = 10_000;

  /**
   * The lock files that threads of this process hold. A file lock only keeps out other processes.
   */
  private static final Set<Path> IN_THIS_PROCESS = new HashSet<>();

  private final Path file;
  private final FileChannel locked;

  private RepositoryLock(Path file, FileChannel locked) {
    this.file = file;
    this.locked = locked;
  }

  static RepositoryLock await(Repo repo) throws IOException {
    Path file = repo.dir().common().resolve("snaprepo-turn");
    enter(file);
    try {
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        // Each holder deletes the file as it leaves, so the lock counts only if the file that was
        // locked is still the one at this path.
        Object before = identity(file);
        FileChannel channel = Os.openLock(file);
        if (before == null) {
          share(file, repo.sharing());
        } else if (before.equals(identity(file))
            && lock(channel)
            && before.equals(identity(file))) {
          return new RepositoryLock(file, channel);
        }
        channel.close();
      }
      throw new Failure(
          "cannot lock " + DiskPaths.text(file), "run the command again when others are done");
    } catch (IOException | RuntimeException e) {
      leave(file);
      throw e;
    }
  }

  private static void enter(Path file) throws InterruptedIOException {
    synchronized (IN_THIS_PROCESS) {
      try {
        while (!IN_THIS_PROCESS.add(file)) {
          IN_THIS_PROCESS.wait();
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException("interrupted");
      }
    }
  }

  private static void leave(Path file) {
    synchronized (IN_THIS_PROCESS) {
      IN_THIS_PROCESS.remove(file);
      IN_THIS_PROCESS.notifyAll();
    }
  }

  private static void share(Path file, Sharing sharing) {
    try {
      sharing.apply(file);
    } catch (IOException e) {
      // Another run made it first, or has deleted it already.
    }
  }

  private static boolean lock(FileChannel channel) {
    try {
      return channel.lock().isValid();
    } catch (IOException noLocksOnThisFileSystem) {
      return true;
    }
  }

  private static @Nullable Object identity(Path file) throws IOException {
    try {
      return requireNonNullElse(
          Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      Os.closeLock(file, locked);
    } finally {
      leave(file);
    }
  }
}
