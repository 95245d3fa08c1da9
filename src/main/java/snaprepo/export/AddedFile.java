package snaprepo.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.source.Entry;
import snaprepo.source.FolderSource;

/**
 * A file that {@code archive} adds besides those of the tree.
 *
 * @param path the file's path in the archive, including the prefix
 */
public record AddedFile(TreePath path, FileMode mode, Content content) {
  /** Returns the file that {@code --add-virtual-file} describes. */
  public static AddedFile virtual(String path, String content) {
    return new AddedFile(
        TreePath.of(path), FileMode.REGULAR_FILE, Content.of(Text.encode(content)));
  }

  /** Returns what {@code --add-file} adds: a file, or a folder and all that is in it. */
  public static List<AddedFile> of(String prefix, Path file, Listener listener) {
    TreePath path = TreePath.of(prefix + DiskPaths.name(file.toAbsolutePath().normalize()));
    try {
      if (Files.isDirectory(file)) {
        return ofFolder(path, file, listener);
      }
      return List.of(ofFile(path, file));
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }

  private static AddedFile ofFile(TreePath path, Path file) throws IOException {
    if (Files.exists(file) && !Os.isFile(file)) {
      throw new Failure(
          DiskPaths.text(file) + " is not a regular file", "--add-file takes a file or a folder");
    }
    FileMode mode = DiskPaths.isExecutable(file) ? FileMode.EXECUTABLE_FILE : FileMode.REGULAR_FILE;
    return new AddedFile(path, mode, Content.of(file));
  }

  private static List<AddedFile> ofFolder(TreePath top, Path folder, Listener listener)
      throws IOException {
    List<AddedFile> added = new ArrayList<>();
    added.add(new AddedFile(top, FileMode.TREE, Content.EMPTY));
    new FolderSource(folder, false)
        .read(
            entry -> {
              if (entry.kind() == Entry.Kind.SPECIAL) {
                listener.warn(Topic.SPECIAL_FILES, leftOutSpecialFile(folder, entry));
                return;
              }
              // The content is read later. A folder's entries allow that, unlike an archive's.
              Content content = Content.of(entry.size(), entry.content());
              added.add(new AddedFile(top.resolve(entry.path()), entry.kind().mode(), content));
            });
    return added;
  }

  private static String leftOutSpecialFile(Path folder, Entry entry) {
    return String.format(
        "%s: left out %s, which is a FIFO, socket or device", DiskPaths.text(folder), entry.path());
  }
}
