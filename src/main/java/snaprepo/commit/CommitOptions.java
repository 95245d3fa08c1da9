package snaprepo.commit;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.history.Authorship;
import snaprepo.naming.WrittenDate;
import snaprepo.tree.Carryover;
import snaprepo.tree.ReadOptions;

/**
 * The command line of {@code commit}.
 *
 * @param repository null to find it as git does
 */
public record CommitOptions(
    @Nullable Path repository,
    List<SourceSpec> sources,
    ReadOptions read,
    Carryover carryover,
    History history,
    Header header,
    Set<Flag> flags) {
  /** The options that are on or off. */
  public enum Flag {
    ANNOTATE,
    SKIP_UNCHANGED,
    ORPHAN,
    REMOTE_ONLY,
    ALLOW_EMPTY,
    DRY_RUN
  }

  /** Where the commit goes: its branch, tag and parents, and the remote to push it to. */
  public record History(
      @Nullable String branch,
      @Nullable String tag,
      List<String> parents,
      @Nullable String remote) {}

  /**
   * The commit's message, people and dates.
   *
   * @param message the message with its white space cleaned up; empty for the default message
   */
  public record Header(
      String message, Charset encoding, Authorship people, Moment authored, Moment committed) {}

  /** The date and zone given for the author or the committer. They win over {@code --date}. */
  public record Moment(@Nullable WrittenDate date, @Nullable ZoneOffset zone) {}

  boolean has(Flag flag) {
    return flags.contains(flag);
  }
}
