package snaprepo.input;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.source.ArchiveOptions;
import snaprepo.source.Archives;

/**
 * A folder or an archive in the input folder, which may or may not become a release.
 *
 * @param name its file's name, for an archive without the ending
 * @param version what {@code --match} found as that
 * @param objection why it is only taken if the user names it; null if there is no such reason
 */
record Snapshot(
    String name, Artifact artifact, @Nullable String version, @Nullable String objection) {
  /** An ending that is no part of a version, on a file that turned out to be an archive. */
  private static final Pattern OTHER_ENDING =
      Pattern.compile("(?i)(?<=.)\\.(?!(alpha|beta|rc|pre|dev|final|x)$)(bz2|[a-z]+)$");

  static Snapshot of(String source, Path path, Artifact.Kind kind, ArchiveOptions options) {
    String file = DiskPaths.name(path);
    String stem = kind == Artifact.Kind.FOLDER ? file : Archives.withoutEnding(path, options);
    String name =
        kind == Artifact.Kind.FOLDER
            ? file
            : stem.equals(file) ? OTHER_ENDING.matcher(file).replaceFirst("") : stem;
    return new Snapshot(name, new Artifact(source, path, kind, null, TreePath.ROOT), null, null);
  }

  Snapshot unlessNamed(String why) {
    return new Snapshot(name, artifact, version, why);
  }

  /** Named after its whole path, for when its own name does not tell it from others. */
  Snapshot withFolders() {
    String folders = artifact.source().substring(0, artifact.source().lastIndexOf('/') + 1);
    return new Snapshot(folders.replace('/', '-') + name, artifact, version, objection);
  }

  Path path() {
    return artifact.path();
  }

  boolean isFolder() {
    return artifact.kind() == Artifact.Kind.FOLDER;
  }

  List<String> aliases() {
    return List.of(name, artifact.fileName(), artifact.source());
  }
}
