package snaprepo.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Release;

/**
 * One release's place in the history.
 *
 * @param tag null if it goes untagged
 * @param existing the commit that the repository has of it already; null if it is new
 * @param parents the parents, if the commit is new
 * @param branch the branch that it is on; null if it is on none
 * @param tagMessage null for a lightweight tag
 * @param isDuplicate whether it makes no commit, and its tag goes on its parent
 */
public record PlannedCommit(
    Release release,
    @Nullable String tag,
    @Nullable Commit existing,
    List<Parent> parents,
    @Nullable String branch,
    Header header,
    @Nullable String tagMessage,
    boolean isDuplicate) {
  public String name() {
    return release.name();
  }

  public Recognised recognised() {
    return new Recognised(release, tag, existing);
  }

  public boolean isNew() {
    return existing == null;
  }

  public @Nullable Parent firstParent() {
    return parents.isEmpty() ? null : parents.get(0);
  }

  public Parent asParent() {
    return existing == null ? new Parent.Planned(name()) : new Parent.Existing(existing);
  }
}
