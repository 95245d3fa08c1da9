package snaprepo.export;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.text.Text;
import snaprepo.sink.FolderSink;
import snaprepo.sink.Item;
import snaprepo.sink.Sink;

/**
 * The temporary folder in which an export is put together. It knows the limits of its drive, which
 * may lack symbolic links or file modes, ignore case, or reserve names.
 */
final class ExportFolder {
  private static final String REMEDY = "--format tar keeps everything";

  private final Path path;
  private final Path output;
  private final boolean holdsLinks;
  private final boolean ignoresCase;

  /**
   * Probes the drive of the existing folder {@code path}. Messages name {@code output} instead,
   * since that is where the user will find the files.
   */
  ExportFolder(Path path, Path output) throws IOException {
    this.path = path;
    this.output = output;
    this.holdsLinks = Drive.holdsLinks(path);
    this.ignoresCase = Drive.ignoresCase(path);
  }

  Path resolve(String name) {
    return path.resolve(DiskPaths.of(name));
  }

  /** Returns a key that is equal for two names exactly if the drive takes them for one name. */
  String nameKey(String name) {
    return ignoresCase ? Drive.fold(name) : name;
  }

  /**
   * Returns the name, with an underscore in front if the drive reserves it, as NTFS may reserve
   * {@code aux}.
   */
  String allowedName(String name) {
    if (Drive.forbiddenBelow(path).test(TreePath.of(name))) {
      return "_" + name.replaceAll("[<>\"|]", "_");
    }
    return Drive.forbiddenName(resolve(name)).isPresent() ? "_" + name : name;
  }

  Sink open(Instant time) {
    return new FolderSink(path, time, holdsLinks);
  }

  /** Returns the error for an entry of a snapshot that could not be written. */
  Failure failure(TreePath entry, IOException problem) {
    if (Drive.forbiddenBelow(path).test(entry)) {
      return new Failure(
          "cannot write " + entry + ": " + Drive.whyForbidden(entry), REMEDY, problem);
    }
    Path shown = DiskPaths.resolve(output, entry);
    Optional<String> objection = Drive.objection(DiskPaths.resolve(path, entry), problem);
    if (objection.isEmpty()) {
      return Failure.writing(shown, problem);
    }
    return new Failure(
        "cannot write " + DiskPaths.text(shown) + ": " + objection.get(), REMEDY, problem);
  }

  /**
   * Warns if the drive lost links or file modes of the snapshot folder with this name, since
   * importing it would then give another tree.
   */
  void warnOfLosses(String name, List<Item> items, Listener listener) throws IOException {
    long links = items.stream().filter(item -> item.mode().equals(FileMode.SYMLINK)).count();
    if (links > 0 && !holdsLinks) {
      listener.warn(Topic.LINKS, lostLinks(name, links));
    }
    // A drive without modes shows all files alike, so it is enough to check one file of each mode.
    for (FileMode mode : List.of(FileMode.REGULAR_FILE, FileMode.EXECUTABLE_FILE)) {
      Optional<Item> sample = items.stream().filter(item -> item.mode().equals(mode)).findFirst();
      if (sample.isPresent()
          && DiskPaths.isExecutable(DiskPaths.resolve(resolve(name), sample.get().path()))
              != mode.equals(FileMode.EXECUTABLE_FILE)) {
        listener.warn(Topic.MODES, lostModes(name));
      }
    }
  }

  private static String lostLinks(String name, long links) {
    return String.format(
        "%s: this drive has no symbolic links, so %s became plain text; %s",
        name, Text.count(links, "link"), REMEDY);
  }

  private static String lostModes(String name) {
    return name + ": this drive does not record which files are executable; " + REMEDY;
  }
}
