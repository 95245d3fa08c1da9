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
 * @param strip the leading folders that it loses; null for the default
 * @param prefix the folder of the release that it fills
 * @param rename the name that a single file gets in the commit; null for its own
 */
public record Artifact(
    String source,
    Path path,
    Kind kind,
    @Nullable Strip strip,
    TreePath prefix,
    @Nullable String rename) {
  /** How an artifact's content is read. */
  public enum Kind {
    FOLDER,
    ARCHIVE,
    /** A Debian component: an archive that joins its release without being asked to. */
    COMPONENT,
    /** A single file that is committed as it is, without being unpacked. */
    FILE
  }

  /** Makes an artifact that fills the top of its release, with the default stripping. */
  public static Artifact of(String source, Path path, Kind kind) {
    return new Artifact(source, path, kind, null, TreePath.ROOT, null);
  }

  /** Returns the same file, committed as it is under this name. */
  public Artifact asFile(String name) {
    return new Artifact(source, path, Kind.FILE, strip, prefix, name);
  }

  /** Returns the same artifact with other leading folders removed, and put into another folder. */
  public Artifact placed(@Nullable Strip removed, TreePath folder) {
    return new Artifact(source, path, kind, removed, folder, rename);
  }

  /** Returns the folders between the input folder and the artifact, each with its slash. */
  public String folders() {
    return source.substring(0, source.lastIndexOf('/') + 1);
  }

  public boolean isArchive() {
    return kind == Kind.ARCHIVE || kind == Kind.COMPONENT;
  }

  public String fileName() {
    return DiskPaths.name(path);
  }
}
