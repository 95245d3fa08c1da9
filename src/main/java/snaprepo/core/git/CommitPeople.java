package snaprepo.core.git;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.function.Supplier;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;

/** Reads the author and committer of a commit that may come from a careless converter. */
public final class CommitPeople {
  private static final PersonIdent NOBODY = new PersonIdent("", "", Instant.EPOCH, ZoneOffset.UTC);

  private CommitPeople() {}

  public static PersonIdent author(RevCommit commit) {
    return orNobody(commit::getAuthorIdent);
  }

  public static PersonIdent committer(RevCommit commit) {
    return orNobody(commit::getCommitterIdent);
  }

  /**
   * JGit gives null for a line without an address, and throws for a date beyond all bounds. Such a
   * line counts as having no name, and as dated 1970, as git shows it.
   */
  private static PersonIdent orNobody(Supplier<@Nullable PersonIdent> line) {
    try {
      return requireNonNullElse(line.get(), NOBODY);
    } catch (DateTimeException e) {
      return NOBODY;
    }
  }
}
