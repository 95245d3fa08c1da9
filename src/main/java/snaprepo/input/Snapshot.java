package snaprepo.input;

import java.nio.file.Path;

/**
 * A folder or an archive in the input folder.
 *
 * @param name its file's name, for an archive without the ending
 */
public record Snapshot(String name, Path path, boolean isFolder, Sidecars sidecars) {
  /** Whether its commit goes on the branch, as opposed to beside it. */
  public boolean isOnBranch() {
    return !sidecars.has(Sidecar.BRANCH);
  }
}
