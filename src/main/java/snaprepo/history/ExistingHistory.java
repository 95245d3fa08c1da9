package snaprepo.history;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What planning may ask of the repository. The default answers are those of an empty one.
 *
 * <p>The same question always gets the same answer, even if another process changes the repository.
 */
public interface ExistingHistory {
  ExistingHistory NONE = new ExistingHistory() {};

  /**
   * Returns the commit of a tag, or null if there is no such tag. Refuses a tag that names no
   * commit.
   */
  default @Nullable Commit tag(String name) {
    return null;
  }

  /**
   * Returns the tip of a branch, or of the remote-tracking branch that it would start from, or null
   * if there is neither. Refuses a branch that names no commit.
   */
  default @Nullable Commit branch(String name) {
    return null;
  }

  /**
   * Returns the commit that a revision or id names, or null if it names none. Grafts do not count.
   */
  default @Nullable Commit resolve(String revision) {
    return null;
  }

  /** Returns the short names of all tags. */
  default List<String> tags() {
    return List.of();
  }

  /** Returns the message of an annotated tag, or the empty text for a lightweight one. */
  default String tagMessage(String tag) {
    return "";
  }

  default boolean isTagged(Commit commit) {
    return false;
  }

  /** Returns the tips of all branches by name, also of those that only a remote has. */
  default Map<String, Commit> branches() {
    return Map.of();
  }

  /** Returns the tips that the remotes had for the branch when they were last fetched. */
  default List<Commit> remoteTips(String branch) {
    return List.of();
  }

  /** Returns the branch that HEAD is on, or null if it is on none. */
  default @Nullable String currentBranch() {
    return null;
  }

  /** Returns whether HEAD is on a branch that has no commit yet. */
  default boolean isUnborn() {
    return false;
  }

  /**
   * Returns whether the branch may be deleted, because it is a plain ref that nobody has checked
   * out.
   */
  default boolean mayDelete(String branch) {
    return false;
  }

  /** Returns the root commits that {@code refs/replace} gives a parent, each with its stand-in. */
  default Map<Commit, Commit> grafts() {
    return Map.of();
  }

  /** Returns every commit that a branch, tag or graft reaches, parents first. */
  default List<Commit> commits() {
    return List.of();
  }

  /** Returns whether the commit is in the history of the tip. Grafts do not count. */
  default boolean contains(Commit tip, Commit commit) {
    return false;
  }

  /**
   * Returns whether another process has moved a tag or branch since it was asked about. Answers
   * from before and after that may not fit together.
   */
  default boolean isOutdated() {
    return false;
  }

  default boolean isShallow() {
    return false;
  }
}
