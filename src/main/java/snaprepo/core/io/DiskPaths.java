package snaprepo.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URI;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import snaprepo.core.Failure;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;
import snaprepo.core.process.Host;
import snaprepo.core.text.Text;

/**
 * Converts between a {@code Path} and its bytes in any locale.
 *
 * <p>A {@code Path} keeps its bytes, but {@code toString} and {@code Path.of(String)} go through
 * the locale's encoding. A URI spells each byte out, so it is the way in and out.
 */
public final class DiskPaths {
  private static final boolean NAMES_ARE_UNICODE =
      Os.WINDOWS || "UTF-8".equalsIgnoreCase(System.getProperty("sun.jnu.encoding"));

  /** The links that {@link #file} has made, by the folder that each leads to. */
  private static final Map<Path, File> ALIASES = new ConcurrentHashMap<>();

  private DiskPaths() {}

  public static byte[] bytes(Path path) {
    String text = path.toString();
    byte[] plain = text.getBytes(UTF_8);
    if (Text.isAscii(plain) || Os.WINDOWS || (NAMES_ARE_UNICODE && text.indexOf('\uFFFD') < 0)) {
      return plain;
    }
    String uri = Path.of("/").resolve(path).toUri().getRawPath();
    // A URI is absolute, and gains a slash at the end if the path happens to be a folder.
    int end = uri.endsWith("/") && !text.endsWith("/") ? uri.length() - 1 : uri.length();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int i = path.isAbsolute() ? 0 : 1; i < end; i += uri.charAt(i) == '%' ? 3 : 1) {
      out.write(uri.charAt(i) == '%' ? HexFormat.fromHexDigits(uri, i + 1, i + 3) : uri.charAt(i));
    }
    return out.toByteArray();
  }

  /** Returns the path as {@link Text}. */
  public static String text(Path path) {
    String text = Text.decode(bytes(path));
    return text.isEmpty() ? "." : text;
  }

  /** Returns the last name as {@link Text}. */
  public static String name(Path path) {
    Path name = path.getFileName();
    return text(name == null ? path : name);
  }

  public static Path of(String text) {
    return of(Text.encode(text));
  }

  /** Returns the path, or fails if the system has none like it, as Windows has none with "?". */
  public static Path of(byte[] bytes) {
    try {
      return Os.WINDOWS || survivesAsString(bytes)
          ? Path.of(Text.decode(bytes))
          : spelledOut(bytes);
    } catch (InvalidPathException e) {
      throw new Failure(
          "this system allows no path such as '" + Text.decode(bytes) + "'", "use another name", e);
    }
  }

  /** Resolves a text that may be a path, but may also be a URL or the like. */
  public static Optional<Path> ifLegal(Path folder, String text) {
    try {
      return Optional.of(folder.resolve(of(text)));
    } catch (Failure illegal) {
      return Optional.empty();
    }
  }

  /** Returns whether such a text names something that exists. */
  public static boolean exists(Path folder, String text) {
    return ifLegal(folder, text).filter(Files::exists).isPresent();
  }

  /** Returns a relative path, or a name in a folder, as a tree would have it. */
  public static TreePath inTree(Path path) {
    return Os.WINDOWS || Os.MAC
        ? TreePath.of(Os.composed(Os.slashes(Text.decode(bytes(path)))))
        : new TreePath(bytes(path));
  }

  private static Path spelledOut(byte[] bytes) {
    Path path = Path.of(bytes[0] == '/' ? "/" : "");
    for (TreePath name : new TreePath(bytes).names()) {
      if (!name.isRoot()) {
        URI uri = URI.create("file:///" + HexFormat.of().withPrefix("%").formatHex(name.bytes()));
        path = path.resolve(requireNonNull(Path.of(uri).getFileName()));
      }
    }
    return path;
  }

  /**
   * Returns whether the locale's encoding leaves this path unchanged on its way through a string.
   */
  private static boolean survivesAsString(byte[] path) {
    return Text.isAscii(path) || (NAMES_ARE_UNICODE && Text.isUtf8(path));
  }

  public static Path resolve(Path folder, TreePath path) {
    return folder.resolve(of(path.bytes()));
  }

  /** Returns the target of a symbolic link, with slashes as git stores it. */
  public static byte[] target(Path link) throws IOException {
    return Text.encode(Os.slashes(Text.decode(bytes(Files.readSymbolicLink(link)))));
  }

  /** Creates a symbolic link whose target is exactly these bytes. */
  public static void createLink(Path link, byte[] target) throws IOException {
    if (target.length == 0 || new String(target, ISO_8859_1).indexOf(0) >= 0) {
      throw new IOException("no file system holds a link with that target");
    }
    Path path = of(target);
    if (!Os.WINDOWS && !Arrays.equals(bytes(path), target)) {
      // Every public way to a Path tidies slashes, so "a//b/" needs the JDK's own constructor.
      try {
        Constructor<? extends Path> exact =
            path.getClass()
                .getDeclaredConstructor(Class.forName("sun.nio.fs.UnixFileSystem"), byte[].class);
        exact.setAccessible(true);
        path = exact.newInstance(path.getFileSystem(), target);
      } catch (ReflectiveOperationException | RuntimeException e) {
        throw new IOException("this Java cannot write the link target " + Text.decode(target), e);
      }
    }
    Files.createSymbolicLink(link, path);
  }

  /**
   * Returns a {@code File} for the folder, as JGit and child processes need. If the locale cannot
   * spell the folder's path, the result is a temporary link to it that has a plain name.
   */
  public static File file(Path folder) throws IOException {
    Path absolute = folder.toAbsolutePath();
    if (survivesAsString(bytes(absolute))) {
      return absolute.toFile();
    }
    synchronized (ALIASES) {
      File alias = ALIASES.get(absolute);
      if (alias == null) {
        Scratch holder = Scratch.temporary();
        Host.afterRuns(
            () -> {
              ALIASES.remove(absolute);
              holder.close();
            });
        alias = Files.createSymbolicLink(holder.resolve("alias"), absolute).toFile();
        ALIASES.put(absolute, alias);
      }
      return alias;
    }
  }

  /** Lists the names in a folder, sorted so that nothing depends on the file system's order. */
  public static List<Path> names(Path folder) throws IOException {
    List<Path> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        names.add(entry.getFileName());
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    Collections.sort(names);
    return names;
  }

  /** Lists a folder as {@link #names} does, but returns nothing if there is no such folder. */
  public static List<Path> namesIfFolder(Path path) throws IOException {
    return Files.isDirectory(path) ? names(path) : List.of();
  }

  public static boolean isEmptyFolder(Path path) throws IOException {
    return Files.isDirectory(path, NOFOLLOW_LINKS) && names(path).isEmpty();
  }

  /** Deletes a folder if it holds nothing but folders, and tells whether the path is now free. */
  public static boolean removeEmptyFolders(Path path) throws IOException {
    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
      return !Files.exists(path, NOFOLLOW_LINKS);
    }
    for (Path name : names(path)) {
      if (!removeEmptyFolders(path.resolve(name))) {
        return false;
      }
    }
    Files.deleteIfExists(path);
    return true;
  }

  /** Returns the path itself if it exists, or else the closest folder above it that does. */
  static Path closestExisting(Path path) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    return existing;
  }

  /** Resolves the links in a path, as far as the path exists. */
  public static Path real(Path path) throws IOException {
    Path existing = closestExisting(path);
    Path absolute = path.toAbsolutePath();
    int known = existing.getNameCount();
    Path real;
    try {
      real = existing.toRealPath();
    } catch (NoSuchFileException e) {
      if (!Files.exists(existing)) {
        throw e;
      }
      // A link such as /dev/stdin leads to a pipe, which is there but has no path.
      real = existing;
    }
    return known == absolute.getNameCount()
        ? real
        : real.resolve(absolute.subpath(known, absolute.getNameCount())).normalize();
  }

  /** Reads a small file. The result is empty if there is no such file. */
  public static byte[] readIfExists(Path file) {
    try {
      return Os.isFile(file) ? Files.readAllBytes(file) : new byte[0];
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  /** Returns whether git would store the file as executable. */
  public static boolean isExecutable(Path file) throws IOException {
    return !Os.WINDOWS
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
  }
}
