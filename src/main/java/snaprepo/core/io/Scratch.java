package snaprepo.core.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNullElse;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import snaprepo.core.Failure;
import snaprepo.core.os.Os;

/**
 * A folder for unfinished work, deleted on close and on Ctrl-C.
 *
 * <p>Its owner holds an operating-system lock on a file in it. That lock dies with the process, so
 * the next run can tell what {@code kill -9} left behind from work in progress, and clears it.
 */
public final class Scratch implements Closeable {
  private static final String OWNER = "owner";
  private static final String HIDDEN = ".snaprepo-";
  private static final int ATTEMPTS = 100;

  /**
   * This process's scratch folders, by name. They are never probed for a lock, because closing any
   * channel to a file drops the lock that the process holds on it.
   */
  private static final Map<String, Scratch> OPEN = new ConcurrentHashMap<>();

  private final Path folder;
  private final FileChannel owner;

  private Scratch(Path folder, FileChannel owner) {
    this.folder = folder;
    this.owner = owner;
  }

  /**
   * Makes a hidden scratch folder from which things can be renamed to the target. Refuses a target
   * whose name the drive forbids, so that the user need not wait for the last step to learn that.
   */
  public static Scratch beside(Path target) throws IOException {
    Optional<String> forbidden = Drive.forbiddenName(target);
    if (forbidden.isPresent()) {
      throw new Failure(
          "cannot write " + DiskPaths.text(target) + ": " + forbidden.get(), "choose another name");
    }
    Path parent = requireNonNullElse(target.toAbsolutePath().getParent(), target);
    return in(DiskPaths.closestExisting(parent));
  }

  /**
   * Writes a file that the user has named. A regular one is written under another name and then
   * renamed, so that it appears whole or not at all.
   */
  public static void write(Path file, Content.Writer content) throws IOException {
    if (Files.exists(file) && !Os.isFile(file)) {
      try (OutputStream out = ClosedPipe.watch(Files.newOutputStream(file))) {
        content.writeTo(out);
      }
      return;
    }
    Path real = DiskPaths.real(file);
    try (Scratch scratch = beside(real)) {
      try (OutputStream out = Files.newOutputStream(scratch.resolve("file"))) {
        content.writeTo(out);
      }
      Os.move(scratch.resolve("file"), real, ATOMIC_MOVE);
    }
  }

  /** Makes a hidden scratch folder in the parent. */
  public static Scratch in(Path parent) throws IOException {
    return in(parent, HIDDEN);
  }

  /** Returns whether a file has the name of a hidden scratch folder. */
  public static boolean isHidden(Path name) {
    return hasPrefix(DiskPaths.name(name), HIDDEN);
  }

  private static boolean hasPrefix(String name, String prefix) {
    return name.startsWith(prefix) && name.substring(prefix.length()).matches("[0-9a-f]{16}");
  }

  /** Clears the hidden scratch folders that killed runs have left, and returns whether any was. */
  public static boolean clearAbandoned(Path parent) throws IOException {
    List<Path> before = DiskPaths.names(parent).stream().filter(Scratch::isHidden).toList();
    if (!before.isEmpty()) {
      in(parent).close();
    }
    return !DiskPaths.names(parent).containsAll(before);
  }

  /** Makes a scratch folder in the parent, and clears abandoned ones that have the same prefix. */
  public static synchronized Scratch in(Path parent, String prefix) throws IOException {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      String name = prefix + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
      Path folder = Files.createDirectory(parent.resolve(name));
      try {
        FileChannel owner = FileChannel.open(folder.resolve(OWNER), CREATE, WRITE);
        if (claim(owner) && Files.exists(folder.resolve(OWNER))) {
          Scratch scratch = new Scratch(folder, owner);
          OPEN.put(name, scratch);
          scratch.clearAbandoned(parent, prefix);
          return scratch;
        }
        owner.close();
      } catch (NoSuchFileException e) {
        // Another run took the folder for abandoned before it was locked: make a new one.
      } catch (IOException e) {
        delete(folder);
        throw e;
      }
    }
    throw new IOException("another process keeps removing the folders made in it");
  }

  /** Makes a scratch folder among the system's temporary files, closed to other users. */
  public static Scratch temporary() throws IOException {
    Scratch scratch = in(temporaryFolder(), "snaprepo-");
    if (!Os.WINDOWS) {
      Files.setPosixFilePermissions(scratch.folder, PosixFilePermissions.fromString("rwx------"));
    }
    return scratch;
  }

  static Path temporaryFolder() {
    return Path.of(System.getProperty("java.io.tmpdir"));
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  @Override
  public void close() {
    if (OPEN.containsKey(DiskPaths.name(folder))) {
      // The file is closed first. FUSE and NFS keep a deleted file that is still open under a
      // hidden name, and then its folder cannot be deleted.
      try {
        owner.close();
      } catch (IOException e) {
        // Nothing was written to it.
      }
      delete(folder);
      OPEN.remove(DiskPaths.name(folder));
    }
  }

  public static void closeAll() {
    OPEN.values().forEach(Scratch::close);
  }

  private static boolean claim(FileChannel owner) {
    try {
      return owner.tryLock() != null;
    } catch (IOException noLocksOnThisFileSystem) {
      return true;
    }
  }

  private void clearAbandoned(Path parent, String prefix) {
    try {
      for (Path name : DiskPaths.names(parent)) {
        String text = name.toString();
        Path other = parent.resolve(name);
        if (hasPrefix(text, prefix)
            && !OPEN.containsKey(text)
            && Files.isDirectory(other, NOFOLLOW_LINKS)
            && Files.getOwner(other, NOFOLLOW_LINKS).equals(Files.getOwner(folder))) {
          clearIfAbandoned(other);
        }
      }
    } catch (IOException e) {
      // Tidying up after others must not stop this run; a later one tries again.
    }
  }

  private static void clearIfAbandoned(Path folder) throws IOException {
    try (FileChannel probe = FileChannel.open(folder.resolve(OWNER), CREATE, WRITE)) {
      if (probe.tryLock() == null) {
        return;
      }
      // A run that has only just made the folder sees from this that it must make another.
      Files.deleteIfExists(folder.resolve(OWNER));
    }
    delete(folder);
  }

  private static void delete(Path folder) {
    // One sweep may not be enough: on Ctrl-C the workers are still creating files, and FUSE learns
    // only a moment later that a file was closed.
    for (int attempt = 0; attempt < 20 && Files.exists(folder, NOFOLLOW_LINKS); attempt++) {
      try {
        deleteTree(folder);
      } catch (IOException e) {
        LockSupport.parkNanos(attempt * 1_000_000L);
      }
    }
  }

  private static void deleteTree(Path path) throws IOException {
    if (Files.isDirectory(path, NOFOLLOW_LINKS)) {
      for (Path name : DiskPaths.names(path)) {
        deleteTree(path.resolve(name));
      }
    }
    Os.delete(path);
  }
}
