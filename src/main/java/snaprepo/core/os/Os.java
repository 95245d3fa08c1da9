package snaprepo.core.os;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.CopyOption;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.util.concurrent.locks.LockSupport;

/** The operations on files that each system wants done in its own way. */
public final class Os {
  public static final boolean WINDOWS = File.separatorChar == '\\';
  public static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");

  /** How often a rename is tried on Windows. The pauses add up to about two seconds. */
  private static final int ATTEMPTS = 20;

  private Os() {}

  /** Spells a path with slashes, as git does. Only on Windows is a backslash a separator. */
  public static String slashes(String path) {
    return WINDOWS ? path.replace('\\', '/') : path;
  }

  /**
   * Spells a pattern with slashes, so that {@code docs\*.log} means what a user of Windows expects.
   * A backslash stays an escape before {@code [ ] ! #} and a space.
   */
  public static String slashesInPattern(String pattern) {
    return WINDOWS ? pattern.replaceAll("\\\\(?![\\[\\]!# ])", "/") : pattern;
  }

  /** Composes the accents in a name from a folder on macOS, as {@code core.precomposeUnicode}. */
  public static String composed(String name) {
    return MAC ? Normalizer.normalize(name, Normalizer.Form.NFC) : name;
  }

  /** Returns whether a path leads to a file with content. */
  public static boolean isFile(Path path) {
    try {
      return WINDOWS
          ? isFile(Files.readAttributes(path, BasicFileAttributes.class), true)
          : Files.isRegularFile(path);
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Returns whether this is a file with content. On Windows, Java does not call a cloud drive's
   * placeholder a regular file, although opening it fetches the content or fails.
   */
  public static boolean isFile(BasicFileAttributes file, boolean onWindows) {
    return file.isRegularFile() || (onWindows && file.isOther() && !file.isDirectory());
  }

  /** Renames a file or folder. On Windows it waits a moment, as virus scanners hold new files. */
  public static Path move(Path from, Path to, CopyOption... options) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return Files.move(from, to, options);
      } catch (FileSystemException e) {
        // A file that is in use gives one of these two. Other causes have classes of their own.
        boolean mayBeHeld =
            e instanceof AccessDeniedException || e.getClass().equals(FileSystemException.class);
        if (!WINDOWS || !mayBeHeld || attempt == ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(attempt * 10_000_000L);
      }
    }
  }

  /** Deletes a file or an empty folder, also if it is read-only, as git's objects are. */
  public static void delete(Path path) throws IOException {
    try {
      Files.deleteIfExists(path);
    } catch (AccessDeniedException e) {
      if (!WINDOWS || !path.toFile().setWritable(true)) {
        throw e;
      }
      Files.deleteIfExists(path);
    }
  }

  /**
   * Makes a file, or the names in a folder, survive a power cut. Windows syncs only a file that is
   * open for writing, and no folder, whose changes NTFS keeps in its journal.
   */
  public static void sync(Path path) throws IOException {
    if (!WINDOWS || !Files.isDirectory(path)) {
      try (FileChannel channel = FileChannel.open(path, WINDOWS ? WRITE : READ)) {
        channel.force(true);
      }
    }
  }

  /**
   * Opens or creates a file that is going to be locked. On Windows nobody can delete it while it is
   * open, since Java could not tell there that the path has come to name another file.
   */
  public static FileChannel openLock(Path file) throws IOException {
    return WINDOWS
        ? new RandomAccessFile(file.toFile(), "rw").getChannel()
        : FileChannel.open(file, CREATE, WRITE);
  }

  /** Unlocks and deletes such a file. On Windows it stays for whoever waits for it. */
  public static void closeLock(Path file, Closeable lock) throws IOException {
    try (lock) {
      if (!WINDOWS) {
        Files.deleteIfExists(file);
      }
    }
    if (WINDOWS) {
      file.toFile().delete();
    }
  }
}
