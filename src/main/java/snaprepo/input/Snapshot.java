package snaprepo.input;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.DiskPaths;
import snaprepo.source.ArchiveOptions;
import snaprepo.source.Archives;

/**
 * A folder or an archive in the input folder, which may or may not become a release.
 *
 * @param name its file's name, for an archive without the ending
 * @param version the version that {@code --match} found, if any
 * @param objection why it is only taken if the user names it; null if there is no such reason
 */
record Snapshot(
    String name, Artifact artifact, @Nullable String version, @Nullable String objection) {
  /** Matches an unknown ending of an archive's name, such as .whl, but no part of a version. */
  static final Pattern OTHER_ENDING =
      Pattern.compile("(?i)(?<=.)\\.(?!(alpha|beta|rc|pre|dev|final|x)$)(bz2|[a-z]+)$");

  static Snapshot of(String source, Path path, Artifact.Kind kind, ArchiveOptions options) {
    String name = DiskPaths.name(path);
    if (kind != Artifact.Kind.FOLDER) {
      String stem = Archives.withoutEnding(path, options);
      name = stem.equals(name) ? OTHER_ENDING.matcher(name).replaceFirst("") : stem;
    }
    return new Snapshot(name, Artifact.of(source, path, kind), null, null);
  }

  Snapshot unlessNamed(String why) {
    return new Snapshot(name, artifact, version, why);
  }

  /**
   * Returns the same snapshot with its folders in its name, for when the name alone does not tell
   * it from others.
   */
  Snapshot withFolders() {
    return new Snapshot(artifact.folders().replace('/', '-') + name, artifact, version, objection);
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
