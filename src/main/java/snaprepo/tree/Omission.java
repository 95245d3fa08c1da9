package snaprepo.tree;

import java.util.List;
import java.util.stream.Collectors;
import snaprepo.core.git.TreePath;

/**
 * Something in a source that its tree does not hold.
 *
 * @param isSeveral whether the path is a folder, and stands for all the files in it
 */
public record Omission(String source, TreePath path, List<Reason> reasons, boolean isSeveral) {
  /** Why something is left out. */
  public sealed interface Reason permits Cause, NoEntry {
    /** Returns the words for the user, as in "a filter leaves it out". */
    String wording();
  }

  /** What has kept an entry, or its mode, out of the tree. */
  public enum Cause implements Reason {
    FILTERED("a filter leaves it out"),
    IGNORED("a .gitignore names it"),
    CLUTTER("--copies takes it for clutter"),
    SECRET("--copies takes it for a secret"),
    APPLE_METADATA("it is Apple metadata"),
    ABOVE_STRIPPED("it lies above the stripped folders"),
    MERGED_BY_STRIPPING("stripping brings another file to its path"),
    REPLACED("a later entry has the same path"),
    DOT_GIT("git keeps that name for itself"),
    SPECIAL_FILE("it is a FIFO, socket or device"),
    REJECTED_BY_GIT("git rejects it"),
    ABSENT("the commit lacks it"),
    OTHER_CONTENT("the commit has other content at its path"),
    NO_LINK("it is a link, and the commit has a plain file that holds its target"),
    NOT_EXECUTABLE("the commit lacks its executable bit"),
    GUESSED_MODE("its executable bit was guessed away, which --modes keep prevents");

    private final String wording;

    Cause(String wording) {
      this.wording = wording;
    }

    @Override
    public String wording() {
      return wording;
    }
  }

  /**
   * A part of an archive that is none of its entries.
   *
   * @param what the reader's words for it, such as "the volume label DISK1"
   */
  record NoEntry(String what) implements Reason {
    @Override
    public String wording() {
      return "no commit holds " + what;
    }
  }

  /** Returns whether this is the only reason. */
  public boolean isOnlyFor(Cause cause) {
    return reasons.equals(List.of(cause));
  }

  /** Returns the reasons in words for the user. */
  public String wording() {
    return (isSeveral ? "all that is in it: " : "")
        + reasons.stream().map(Reason::wording).collect(Collectors.joining("; "));
  }
}
