package snaprepo.sink;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Limits;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.os.Os;

/**
 * Writes entries into a folder on disk. It is thread-safe.
 *
 * <p>Everything is created anew and nothing is followed or overwritten, so a link in the tree
 * cannot lead a later entry outside.
 */
public final class FolderSink implements Sink {
  private static final Set<OpenOption> NEW_FILE = Set.of(CREATE_NEW, WRITE);

  /**
   * The permissions with which an executable is created. The system takes the umask off them, as it
   * does for git.
   */
  private static final FileAttribute<?> EXECUTABLE =
      PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxrwxrwx"));

  private final Path root;
  private final FileTime time;
  private final boolean makesLinks;

  /** Windows would take such a name for a device, a stream, another name or another folder. */
  private final Predicate<TreePath> isForbidden;

  /**
   * Writes into the existing folder {@code root}, and gives every file the modification time.
   *
   * @param makesLinks if false, a link becomes a plain file that holds its target, as under git
   */
  public FolderSink(Path root, Instant time, boolean makesLinks) {
    this.makesLinks = makesLinks;
    this.root = root;
    this.isForbidden = Drive.forbiddenBelow(root);
    this.time = FileTime.from(time);
  }

  @Override
  public void add(TreePath path, FileMode mode, Content content) throws IOException {
    if (isForbidden.test(path)) {
      throw new FileSystemException(null, null, Drive.whyForbidden(path));
    }
    Path file = DiskPaths.resolve(root, path);
    if (Sink.isFolder(mode)) {
      Files.createDirectory(file);
    } else if (mode.equals(FileMode.SYMLINK) && makesLinks) {
      if (content.size() > Limits.PATH_BYTES) {
        throw new IOException("the target of the link is too long");
      }
      DiskPaths.createLink(file, content.bytes());
    } else {
      boolean executable = mode.equals(FileMode.EXECUTABLE_FILE) && !Os.WINDOWS;
      try (OutputStream out =
          Channels.newOutputStream(
              executable
                  ? FileChannel.open(file, NEW_FILE, EXECUTABLE)
                  : FileChannel.open(file, NEW_FILE))) {
        content.writeTo(out);
      }
      Files.setLastModifiedTime(file, time);
    }
  }

  @Override
  public void close() {}
}
