package snaprepo.history;

import org.jspecify.annotations.Nullable;

/** A commit of this run, or one that the repository has. */
public sealed interface Parent {
  /** The commit that is yet to be made of the release with this name. */
  record Planned(String release) implements Parent {}

  /** A commit that the repository had before this run. */
  record Existing(Commit commit) implements Parent {}

  static @Nullable Parent of(@Nullable Commit commit) {
    return commit == null ? null : new Existing(commit);
  }
}
