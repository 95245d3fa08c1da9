package snaprepo.source;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;

/** The contents of a folder, or a single file under its own name. */
public final class FolderSource implements Source {
  private final Path root;
  private final String name;
  private final boolean followLinks;

  /** The name of the one entry, if the source is a single file. */
  private final TreePath fileName;

  public FolderSource(Path root, boolean followLinks) {
    this(root, followLinks, DiskPaths.name(root));
  }

  /**
   * Makes a source of a single file under another name. If that is a link, what it points to is
   * read.
   */
  public static FolderSource renamed(Path file, String fileName) {
    return new FolderSource(file, true, fileName);
  }

  private FolderSource(Path root, boolean followLinks, String fileName) {
    this.fileName = TreePath.of(Os.composed(fileName));
    this.root = root;
    this.name = DiskPaths.text(root);
    this.followLinks = followLinks;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean isArchive() {
    return false;
  }

  @Override
  public void read(Visitor visitor) throws IOException {
    if (Files.isDirectory(root)) {
      walk(root, TreePath.ROOT, visitor, new HashSet<>(), 0, 1);
    } else {
      visitor.visit(entry(root, fileName, 0));
    }
  }

  /**
   * Visits all below a folder. For the progress, the folder covers {@code span} of the whole source
   * from {@code start} on, and its children share that evenly.
   */
  private void walk(
      Path folder, TreePath path, Visitor visitor, Set<Path> above, double start, double span)
      throws IOException {
    List<Path> names;
    Path identity;
    try {
      names = DiskPaths.names(folder);
      identity = followLinks ? folder.toRealPath() : folder;
    } catch (IOException e) {
      throw Failure.reading(folder, e);
    }
    if (!above.add(identity)) {
      throw new Failure(
          DiskPaths.text(folder) + " is a loop of links", "remove it, or drop --follow-links");
    }
    double step = span / Math.max(1, names.size());
    for (int i = 0; i < names.size(); i++) {
      Path file = folder.resolve(names.get(i));
      TreePath below = path.resolve(DiskPaths.inTree(names.get(i)));
      Limits.checkPath(name(), below);
      Entry entry = entry(file, below, start + i * step);
      visitor.visit(entry);
      if (entry.kind() == Entry.Kind.EXECUTABLE
          && visitor.wantsPrivileged()
          && Entry.isPrivileged((Integer) Files.getAttribute(file, "unix:mode"))) {
        visitor.privileged(below);
      }
      if (entry.kind() == Entry.Kind.FOLDER && visitor.enters(below)) {
        walk(file, below, visitor, above, entry.position(), step);
      }
    }
    above.remove(identity);
  }

  private Entry entry(Path file, TreePath path, double position) {
    try {
      BasicFileAttributes stat = stat(file);
      long time = stat.lastModifiedTime().to(TimeUnit.SECONDS);
      if (stat.isSymbolicLink()) {
        return Entry.of(path, Entry.Kind.LINK, DiskPaths.target(file), time, position);
      } else if (!Os.isFile(stat, Os.WINDOWS)) {
        return Entry.of(
            path,
            stat.isDirectory() ? Entry.Kind.FOLDER : Entry.Kind.SPECIAL,
            new byte[0],
            time,
            position);
      }
      boolean executable =
          stat instanceof PosixFileAttributes posix
              && posix.permissions().contains(PosixFilePermission.OWNER_EXECUTE);
      return new Entry(
          path,
          executable ? Entry.Kind.EXECUTABLE : Entry.Kind.FILE,
          stat.size(),
          time,
          () -> open(file, stat),
          position);
    } catch (IOException e) {
      if (followLinks && Files.isSymbolicLink(file)) {
        throw new Failure(
            DiskPaths.text(file) + " is a dangling link or a loop",
            "remove it, or drop --follow-links",
            e);
      }
      throw Failure.reading(file, e);
    }
  }

  private BasicFileAttributes stat(Path file) throws IOException {
    Class<? extends BasicFileAttributes> type =
        Os.WINDOWS ? BasicFileAttributes.class : PosixFileAttributes.class;
    return followLinks
        ? Files.readAttributes(file, type)
        : Files.readAttributes(file, type, NOFOLLOW_LINKS);
  }

  private InputStream open(Path file, BasicFileAttributes before) {
    try {
      InputStream in = Files.newInputStream(file);
      ExactStream.Check unchanged =
          () -> {
            // If the file has grown, its size shows that, which spares a read. But files such as
            // those in /proc have content though they state a size of 0.
            if (before.size() == 0) {
              ExactStream.requireEnd(in);
            }
            if (changed(file, before)) {
              throw new IOException("changed");
            }
          };
      return new ExactStream(in, before.size(), unchanged, e -> blame(file, before, e));
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  private boolean changed(Path file, BasicFileAttributes before) {
    try {
      BasicFileAttributes now = stat(file);
      return now.size() != before.size()
          || !now.lastModifiedTime().equals(before.lastModifiedTime())
          || !Objects.equals(now.fileKey(), before.fileKey());
    } catch (IOException gone) {
      return true;
    }
  }

  private Failure blame(Path file, BasicFileAttributes before, Exception problem) {
    if (changed(file, before)) {
      return Failure.changedWhileRead(DiskPaths.text(file));
    }
    return Failure.reading(file, problem instanceof IOException io ? io : new IOException(problem));
  }
}
