package snaprepo.history;

import java.time.Instant;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.tree.FileTimes;

/** A commit that the repository has. Two commits are equal if their ids are. */
public record Commit(ObjectId id, ObjectId tree, List<ObjectId> parents, Header header) {
  /** Returns the commit's author date, or null if that is a packaging tool's placeholder time. */
  public @Nullable Instant date() {
    Instant date = header.authored().time().toInstant();
    return FileTimes.isPlaceholder(date.getEpochSecond()) ? null : date;
  }

  public String subject() {
    return header.message().lines().findFirst().orElse("").strip();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Commit commit && id.equals(commit.id);
  }

  @Override
  public int hashCode() {
    return id.hashCode();
  }
}
