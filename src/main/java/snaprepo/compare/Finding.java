package snaprepo.compare;

import snaprepo.core.git.TreePath;

/**
 * What was found at one path.
 *
 * @param path the path in the source, after stripping
 * @param reason why the path is explained or unchecked, or what kind of change it has; may be empty
 * @param patch the unified diff, not yet escaped; empty unless patches were asked for
 */
public record Finding(TreePath path, Kind kind, String reason, String patch) {
  /** How the source and the commit relate at a path. The names are part of the output. */
  public enum Kind {
    CHANGED,
    /** Only the source has the file. */
    ADDED,
    /** Only the commit has the file. */
    REMOVED,
    /** The source has something that could not be compared. */
    UNCHECKED,
    /** The source has the file as {@code git archive} converts it. */
    CONVERTED,
    /** The source lacks what {@code git archive} leaves out. */
    NOT_EXPORTED,
    /** The source lacks the file, which {@code --subset} allows. */
    NOT_IN_SUBSET,
    IGNORED,
    SAME;

    public boolean isDifference() {
      return this == CHANGED || this == ADDED || this == REMOVED || this == UNCHECKED;
    }

    public boolean isExplained() {
      return this == CONVERTED || this == NOT_EXPORTED;
    }
  }

  Finding(TreePath path, Kind kind, String reason) {
    this(path, kind, reason, "");
  }
}
