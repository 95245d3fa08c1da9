package snaprepo.export;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.text.Text;
import snaprepo.sink.FolderSink;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;

/** The folder in which an export is put together, and what its drive cannot hold of a tag. */
final class ExportFolder {
  private static final String REMEDY = "; --format tar keeps everything";

  private final Path path;
  private final Path output;
  private final boolean holdsLinks;
  private final boolean ignoresCase;

  /** The path must exist. The output is where its contents will go, and is only for messages. */
  ExportFolder(Path path, Path output) throws IOException {
    this.path = path;
    this.output = output;
    this.holdsLinks = Drive.holdsLinks(path);
    this.ignoresCase = Drive.ignoresCase(path);
  }

  Path resolve(String name) {
    return path.resolve(DiskPaths.of(name));
  }

  /** The same text for all names that are one name to the drive. */
  String asOnDrive(String name) {
    return ignoresCase ? Drive.fold(name) : name;
  }

  /** The name, or a near one if the drive reserves it, as NTFS may reserve {@code aux}. */
  String allowed(String name) {
    return Drive.forbiddenName(resolve(name)).isPresent() ? "_" + name : name;
  }

  Sink open(Instant time) {
    return new FolderSink(path, time, holdsLinks);
  }

  /** Explains why an entry of a snapshot that is a folder could not be written. */
  Failure failure(TreePath entry, IOException problem) {
    Path shown = DiskPaths.resolve(output, entry);
    Optional<String> objection = Drive.objection(DiskPaths.resolve(path, entry), problem);
    if (objection.isEmpty()) {
      return Failure.writing(shown, problem);
    }
    return new Failure(
        "cannot write " + DiskPaths.text(shown) + ": " + objection.get() + REMEDY, problem);
  }

  /** Warns if importing the folder of this name would not give these items back. */
  void warnOfLosses(String name, List<Item> items, Listener listener) throws IOException {
    long links = items.stream().filter(item -> item.mode().equals(FileMode.SYMLINK)).count();
    if (links > 0 && !holdsLinks) {
      listener.warn(
          "links",
          name
              + ": this drive has no symbolic links, so "
              + Text.count(links, "link")
              + " became plain text"
              + REMEDY);
    }
    // Such a drive shows all files in one way, so one file of each mode tells.
    for (FileMode mode : List.of(FileMode.REGULAR_FILE, FileMode.EXECUTABLE_FILE)) {
      Optional<Item> sample = items.stream().filter(item -> item.mode().equals(mode)).findFirst();
      if (sample.isPresent()
          && DiskPaths.isExecutable(DiskPaths.resolve(resolve(name), sample.get().path()))
              != mode.equals(FileMode.EXECUTABLE_FILE)) {
        listener.warn(
            "modes", name + ": this drive does not record which files are executable" + REMEDY);
      }
    }
  }
}
