package snaprepo.source;

import java.io.IOException;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Warning;
import snaprepo.core.git.TreePath;
import snaprepo.core.os.Os;

/** A folder or an archive. It can be read any number of times, always in the same order. */
public interface Source {
  /** Returns the name of the source in messages. */
  String name();

  default boolean isArchive() {
    return true;
  }

  /**
   * Returns whether the source records which files are executable or links. A zip or 7z from
   * Windows does not, which is known once it has been read.
   */
  default boolean hasModes() {
    return isArchive() || !Os.WINDOWS;
  }

  /** Returns whether listing the entries costs about as much as reading their content. */
  default boolean isSequential() {
    return false;
  }

  /**
   * Visits every entry on the calling thread.
   *
   * @throws Failure if the source is damaged or unreadable, also from an entry's content
   * @throws MisreadException if the reading must be repeated, which then does not throw it again
   * @throws IOException only if the visitor does
   */
  void read(Visitor visitor) throws IOException;

  /** Receives the entries. */
  @FunctionalInterface
  interface Visitor {
    /** Takes an entry. Its content can be opened once, and only during this call. */
    void visit(Entry entry) throws IOException;

    /** Returns whether anything below this folder is of interest. Archives do not ask. */
    default boolean enters(TreePath folder) {
      return true;
    }

    default void warn(Warning warning) {}

    /**
     * Learns of a part of an archive that is not handed over as an entry, such as a volume label.
     */
    default void leftOut(String what) {}

    /** Learns of the commit that an archive claims to be made from. */
    default void states(ObjectId commit) {}

    /** Returns whether {@link #privileged} is of interest, since it costs a folder some time. */
    default boolean wantsPrivileged() {
      return false;
    }

    /** Learns of an executable file that has the setuid or setgid bit. */
    default void privileged(TreePath path) {}
  }
}
