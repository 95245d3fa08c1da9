package snaprepo.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What planning may ask of the repository. As it stands, it answers for one that is empty. */
public interface ExistingHistory {
  ExistingHistory NONE = new ExistingHistory() {};

  /**
   * Null if there is no such ref; a remote-tracking branch stands in for a local one. Refuses one
   * that names no commit that the repository has.
   */
  default @Nullable Commit at(String ref) {
    return null;
  }

  /** Null if the revision or id names no commit. Replacements do not count. */
  default @Nullable Commit resolve(String revision) {
    return null;
  }

  /** Where the remotes had that branch when they were last fetched. */
  default List<Commit> remoteTips(String branch) {
    return List.of();
  }

  /** Their short names. */
  default List<String> tags() {
    return List.of();
  }

  /** The commits that branches and tags reach, and that have this message; the oldest first. */
  default List<Commit> withMessage(String message) {
    return List.of();
  }

  default boolean contains(Commit tip, Commit commit) {
    return false;
  }

  /** Whether the branch is a plain one that nobody has checked out. */
  default boolean mayDelete(String branch) {
    return false;
  }

  /** The branch that HEAD is on, if that has no commit yet. */
  default @Nullable String unbornBranch() {
    return null;
  }

  default boolean isShallow() {
    return false;
  }

  /** The message of an annotated tag; empty for a lightweight one. */
  default String tagMessage(String tag) {
    return "";
  }
}
