package snaprepo.compare;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.git.TreePath;

/**
 * How a source differs from one commit. It holds the patches until it is closed.
 *
 * @param tags the tags of the commit itself
 * @param description the name of an untagged commit by {@code git describe --tags}, or else empty
 * @param ties the other commits that are as near, the likeliest first
 * @param span what the commit and its ties cover together
 * @param files how many files of the source were compared
 */
public record Comparison(
    Place place,
    List<String> tags,
    String description,
    OffsetDateTime date,
    List<ObjectId> ties,
    Span span,
    Certainty certainty,
    int files,
    Differences.Result found)
    implements AutoCloseable {
  /**
   * What was held against what.
   *
   * @param inside the folder of the source that holds the project
   * @param folder the folder of the commit
   */
  public record Place(ObjectId commit, TreePath inside, TreePath folder) {}

  /**
   * The tags of some commits, the oldest first, and the dates of the oldest and the newest commit.
   */
  public record Span(List<String> tags, Instant first, Instant last) {}

  /** How sure it is that the source is from this commit and no other. */
  public enum Certainty {
    /** The user has named the commit, so there was no search. */
    NAMED,
    CLEAR,
    /** Another commit with other files is as near, and only a rule of thumb has chosen. */
    TIED,
    /** The source has no more of the commit than an unrelated project may have. */
    WEAK
  }

  public boolean isExact() {
    return found.differences().isEmpty();
  }

  @Override
  public void close() {
    found.close();
  }
}
