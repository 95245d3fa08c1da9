package snaprepo.compare;

import java.util.Locale;
import snaprepo.core.git.TreePath;

/**
 * What was found at one path.
 *
 * @param path the path in the source, after stripping
 * @param reason why the path is explained or unchecked, or what kind of change it has; may be empty
 * @param edit the lines that differ, if they were asked for
 */
public record Finding(TreePath path, Kind kind, String reason, Edit edit) {
  /**
   * The lines that lead from the commit's file to the source's.
   *
   * @param start where the patch starts among those of the comparison
   */
  public record Edit(int added, int removed, long start, int length) {
    static final Edit NONE = new Edit(0, 0, 0, 0);
  }

  /** How the source and the commit relate at a path. The names are part of the output. */
  public enum Kind {
    CHANGED,
    /** Only the source has the file. */
    ADDED,
    /** Only the commit has the file. */
    REMOVED,
    /** The source has something that could not be compared. */
    UNCHECKED,
    /** The source has the file as {@code git archive} converts it, or what a link leads to. */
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

    /** Returns the word for this kind in the output. */
    public String word() {
      return isExplained() ? "explained" : name().toLowerCase(Locale.ROOT);
    }

    public boolean isExplained() {
      return this == CONVERTED || this == NOT_EXPORTED;
    }
  }

  Finding(TreePath path, Kind kind, String reason) {
    this(path, kind, reason, Edit.NONE);
  }
}
