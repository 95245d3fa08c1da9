package snaprepo.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;
import snaprepo.source.Entry;
import snaprepo.source.FolderSource;

/**
 * A file that {@code archive} adds besides the tree.
 *
 * @param path in the archive, prefix included
 */
public record AddedFile(TreePath path, FileMode mode, Content content) {
  /** For {@code --add-virtual-file}. */
  public static AddedFile virtual(String path, String content) {
    return new AddedFile(
        TreePath.of(path), FileMode.REGULAR_FILE, Content.of(Text.encode(content)));
  }

  /** For {@code --add-file}: a file, or a folder with all that is in it, under its own name. */
  public static List<AddedFile> of(String prefix, Path file, Listener listener) {
    TreePath top = TreePath.of(prefix + DiskPaths.name(file.toAbsolutePath().normalize()));
    try {
      if (!Files.isDirectory(file)) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
          throw new Failure(
              DiskPaths.text(file) + " is not a regular file",
              "--add-file takes a file or a folder");
        }
        boolean executable = DiskPaths.isExecutable(file);
        return List.of(
            new AddedFile(
                top,
                executable ? FileMode.EXECUTABLE_FILE : FileMode.REGULAR_FILE,
                Content.of(file)));
      }
      List<AddedFile> added =
          new ArrayList<>(List.of(new AddedFile(top, FileMode.TREE, Content.of(new byte[0]))));
      new FolderSource(file, false)
          .read(
              entry -> {
                if (entry.kind() == Entry.Kind.SPECIAL) {
                  listener.warn(
                      "special files",
                      DiskPaths.text(file)
                          + ": left out "
                          + entry.path()
                          + ", which is a FIFO, socket or device");
                } else {
                  // Unlike an archive's, a folder's entries can be opened later.
                  added.add(
                      new AddedFile(
                          top.resolve(entry.path()),
                          entry.kind().mode(),
                          Content.of(entry.size(), entry.content())));
                }
              });
      return added;
    } catch (IOException e) {
      throw Failure.reading(file, e);
    }
  }
}
