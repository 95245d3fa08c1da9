package snaprepo.repo;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Lets one snaprepo at a time finish in a repository.
 *
 * <p>Refs move by compare-and-swap in any case. Taking turns only lets the loser of a race find out
 * before it has added objects or touched a work tree. The lock dies with its process.
 */
final class RepositoryLock implements Closeable {
  /** A file lock does not keep out the threads of its own process. */
  private static final Semaphore IN_THIS_PROCESS = new Semaphore(1);

  private final Path file;
  private final FileChannel locked;

  private RepositoryLock(Path file, FileChannel locked) {
    this.file = file;
    this.locked = locked;
  }

  static RepositoryLock await(GitDir dir) throws IOException {
    Path file = dir.common().resolve("snaprepo-turn");
    IN_THIS_PROCESS.acquireUninterruptibly();
    try {
      while (true) {
        // Each holder deletes the file as it leaves, so the one locked may no longer be the one.
        Object before = identity(file);
        FileChannel channel = FileChannel.open(file, CREATE, WRITE);
        if (before != null
            && before.equals(identity(file))
            && lock(channel)
            && before.equals(identity(file))) {
          return new RepositoryLock(file, channel);
        }
        channel.close();
      }
    } catch (IOException | RuntimeException e) {
      IN_THIS_PROCESS.release();
      throw e;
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
    try (locked) {
      Files.deleteIfExists(file);
    } finally {
      IN_THIS_PROCESS.release();
    }
  }
}
