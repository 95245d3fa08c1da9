package snaprepo.input;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.tree.Strip;

/**
 * A folder or a file in the input folder, as part of a release.
 *
 * @param source its path under the input folder
 * @param strip null for the default
 * @param prefix the folder of the release that it fills
 */
public record Artifact(
    String source, Path path, Kind kind, @Nullable Strip strip, TreePath prefix) {
  /** How it is read. */
  public enum Kind {
    FOLDER,
    ARCHIVE,
    /** A Debian component: an archive that joins its release without being asked to. */
    COMPONENT,
    /** Taken as it is, which only a table can ask for. */
    FILE
  }

  public boolean isArchive() {
    return kind == Kind.ARCHIVE || kind == Kind.COMPONENT;
  }

  public String fileName() {
    return DiskPaths.name(path);
  }
}
