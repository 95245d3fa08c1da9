package snaprepo.core.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;
import snaprepo.core.os.WindowsNames;
import snaprepo.core.text.Text;

/**
 * Finds out by experiment what the file system under a folder cannot hold.
 *
 * <p>exFAT has no links and ignores case. It forbids some names, as NTFS may, and the drivers
 * report those with errors that mislead, such as "no such file".
 */
public final class Drive {
  private static final int LONGEST_NAME = 255;

  private Drive() {}

  /** Returns whether symbolic links can be made in the folder. */
  public static boolean holdsLinks(Path folder) throws IOException {
    try (Scratch scratch = Scratch.in(folder)) {
      try {
        return Files.isSymbolicLink(
            Files.createSymbolicLink(scratch.resolve("link"), Path.of("target")));
      } catch (FileSystemException | UnsupportedOperationException e) {
        return false;
      }
    }
  }

  /**
   * Returns whether this file or folder, whose name has ASCII letters, is also found in another
   * case.
   */
  public static boolean ignoresCase(Path existing) {
    String name = DiskPaths.name(existing);
    String upper = name.toUpperCase(Locale.ROOT);
    String other = upper.equals(name) ? name.toLowerCase(Locale.ROOT) : upper;
    return Files.exists(existing.resolveSibling(other), NOFOLLOW_LINKS);
  }

  /**
   * Returns a test for the paths that cannot be written below a folder, because it is on Windows or
   * on one of its file systems, such as exFAT. The drive is probed only once a name is in question.
   */
  public static Predicate<TreePath> forbiddenBelow(Path folder) {
    Map<Path, Boolean> isLikeWindows = new ConcurrentHashMap<>();
    return path ->
        path.names().stream().anyMatch(name -> WindowsNames.forbids(name.toString()))
            && (Os.WINDOWS
                || isLikeWindows.computeIfAbsent(
                    folder, it -> forbiddenName(it.resolve("snaprepo?")).isPresent()));
  }

  /** Says, for a message, which name of such a path is forbidden. */
  public static String whyForbidden(TreePath path) {
    return forbidden(
        path.names().stream()
            .filter(name -> WindowsNames.forbids(name.toString()))
            .findFirst()
            .orElseThrow()
            .bytes());
  }

  /** Folds case and accents' encoding, so that names that a drive may confuse become equal. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFD).toLowerCase(Locale.ROOT);
  }

  /** Says, for a message, that the drive takes these two names for one. */
  public static String clash(String name, String other) {
    return "this drive cannot tell " + name + " from " + other;
  }

  /** Says why the drive refused to create this path; empty unless a name is the cause. */
  public static Optional<String> objection(Path path, IOException problem) {
    if (problem instanceof FileAlreadyExistsException) {
      return twinOf(path).map(twin -> clash(DiskPaths.name(path), twin));
    }
    return problem instanceof FileSystemException ? forbiddenName(path) : Optional.empty();
  }

  private static Optional<String> twinOf(Path path) {
    String name = DiskPaths.name(path);
    try {
      return DiskPaths.names(path.resolveSibling("")).stream()
          .map(DiskPaths::text)
          .filter(other -> !other.equals(name) && fold(other).equals(fold(name)))
          .findFirst();
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** Says which of the path's names that do not exist yet the drive forbids, if any. */
  public static Optional<String> forbiddenName(Path path) {
    Path absolute = path.toAbsolutePath().normalize();
    Path existing = DiskPaths.closestExisting(absolute);
    if (existing.equals(absolute)) {
      return Optional.empty();
    }
    TreePath missing = DiskPaths.inTree(existing.relativize(absolute));
    if (Os.WINDOWS && forbiddenBelow(existing).test(missing)) {
      return Optional.of(whyForbidden(missing));
    }
    try (Scratch scratch = Scratch.in(existing)) {
      Path trials = Files.createDirectory(scratch.resolve("trials"));
      for (Path name : existing.relativize(absolute)) {
        // The name is only to blame if a plain one works. Otherwise the drive may just be full.
        if (!canCreate(trials.resolve(name)) && canCreate(trials.resolve("plain"))) {
          return Optional.of(forbidden(DiskPaths.bytes(name)));
        }
      }
    } catch (IOException e) {
      // Nothing can be written here, whatever its name.
    }
    return Optional.empty();
  }

  private static boolean canCreate(Path file) {
    try {
      Files.delete(Files.createFile(file));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static String forbidden(byte[] bytes) {
    String refusal = "this drive does not allow the name '" + Text.decode(bytes) + "'";
    if (!Text.isUtf8(bytes)) {
      return refusal + ", which is not UTF-8";
    }
    if (bytes.length > LONGEST_NAME) {
      return refusal + ", which is too long";
    }
    return refusal;
  }
}
