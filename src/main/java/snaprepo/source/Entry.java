package snaprepo.source;

import java.io.ByteArrayInputStream;
import org.eclipse.jgit.lib.FileMode;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.Content;

/**
 * One item of a source.
 *
 * @param path the normalised path
 * @param time the time of the last change, in seconds since 1970
 * @param content exactly {@code size} bytes, checked as the last one is read; for a link, its
 *     target
 * @param position how much of the source lies before the entry, from 0 to 1
 */
public record Entry(
    TreePath path, Kind kind, long size, long time, Content.Opener content, double position) {
  /** What an entry is. */
  public enum Kind {
    FILE,
    EXECUTABLE,
    LINK,
    /** A further name for a file. Its content is the path of an earlier entry. */
    HARD_LINK,
    FOLDER,
    /** A FIFO, socket or device. */
    SPECIAL;

    /** Returns the mode in git, which is {@code MISSING} for a kind that has none of its own. */
    public FileMode mode() {
      return switch (this) {
        case FILE -> FileMode.REGULAR_FILE;
        case EXECUTABLE -> FileMode.EXECUTABLE_FILE;
        case LINK -> FileMode.SYMLINK;
        case FOLDER -> FileMode.TREE;
        case SPECIAL, HARD_LINK -> FileMode.MISSING;
      };
    }

    /**
     * Returns the kind for a Unix mode and a size. What was packed from a pipe has the pipe's mode,
     * but counts as a file because it has content.
     */
    static Kind ofMode(int mode, long size) {
      Kind kind = ofMode(mode);
      return size > 0 && (kind == SPECIAL || kind == FOLDER) ? FILE : kind;
    }

    /** Returns the kind for a Unix mode. A mode without type bits is that of a file. */
    static Kind ofMode(int mode) {
      return switch (mode & 0170000) {
        case 0040000 -> FOLDER;
        case 0120000 -> LINK;
        case 0010000, 0020000, 0060000, 0140000 -> SPECIAL;
        default -> (mode & 0100) == 0 ? FILE : EXECUTABLE;
      };
    }
  }

  public static Entry of(TreePath path, Kind kind, byte[] content, long time, double position) {
    return new Entry(
        path, kind, content.length, time, () -> new ByteArrayInputStream(content), position);
  }

  /**
   * Returns whether a Unix mode is that of a program which runs with its owner's or group's rights.
   */
  static boolean isPrivileged(int mode) {
    return (mode & 06000) != 0 && (mode & 0111) != 0 && Kind.ofMode(mode) != Kind.FOLDER;
  }

  Entry at(TreePath other) {
    return new Entry(other, kind, size, time, content, position);
  }

  public boolean isFile() {
    return kind == Kind.FILE || kind == Kind.EXECUTABLE;
  }
}
