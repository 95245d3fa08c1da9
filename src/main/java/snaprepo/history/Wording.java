package snaprepo.history;

import java.time.OffsetDateTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import snaprepo.changelog.Section;
import snaprepo.input.Field;
import snaprepo.input.Messages;
import snaprepo.input.Release;

/** Fills in the tags and messages of releases. */
record Wording(HistoryOptions options, ContentFacts facts) {
  /**
   * Returns the tag that the user asks for, before git's rules apply, or empty if the release goes
   * untagged.
   */
  Optional<String> tag(Release release, OffsetDateTime date) {
    if (release.metadata().has(Field.TAG)) {
      return Optional.ofNullable(release.metadata().get(Field.TAG));
    }
    return Optional.of(options.tag().fill(release, date, facts));
  }

  /**
   * Returns the release's own message, or else the template's with a patch's prose and any section
   * of the changelog below it.
   */
  String message(Release release, OffsetDateTime date) {
    String body =
        facts
            .sectionOf(release)
            .filter(section -> options.quotesChangelogs())
            .map(Section::body)
            .orElse("");
    String prose =
        Messages.clean(
            facts
                .coverOf(release)
                .map(
                    cover ->
                        (hasMailsSubject(release) ? "" : cover.subject()) + "\n\n" + cover.body())
                .orElse(""));
    return written(
        release,
        Field.MESSAGE,
        subject(release, date)
            + (prose.isEmpty() ? "" : "\n" + prose)
            + (body.isBlank() ? "" : "\n" + body + "\n"));
  }

  /** Returns whether a mail gives the first line, which it does unless {@code --message} does. */
  private boolean hasMailsSubject(Release release) {
    return options.message().text().equals("{name}")
        && facts.coverOf(release).filter(cover -> !cover.subject().isBlank()).isPresent();
  }

  private String subject(Release release, OffsetDateTime date) {
    String filled =
        Messages.clean(
            hasMailsSubject(release)
                ? facts.coverOf(release).orElseThrow().subject()
                : options.message().fill(release, date, facts));
    return filled.isEmpty() ? Messages.clean(release.name()) : filled;
  }

  /**
   * Returns whether a commit has the message that the release would have had on that date. A body
   * below the template's text does not count, so that a release is recognised with or without
   * {@code --changelog}.
   */
  boolean isMessageOf(Commit commit, Release release, OffsetDateTime date) {
    String stored = commit.header().message();
    String expected = written(release, Field.MESSAGE, subject(release, date));
    return stored.equals(expected)
        || (!release.metadata().has(Field.MESSAGE) && stored.startsWith(expected + "\n"));
  }

  /** Returns the message of the release's tag, or null if the tag is a lightweight one. */
  @Nullable String tagMessage(Release release, String commitMessage) {
    boolean isAnnotated = options.annotate() || release.metadata().has(Field.TAG_MESSAGE);
    return isAnnotated ? written(release, Field.TAG_MESSAGE, commitMessage) : null;
  }

  /**
   * Returns the text that was written for a field, or else the fallback. An empty file stands for
   * the fallback too, unless the release is exact.
   */
  private static String written(Release release, Field<String> field, String fallback) {
    String own = release.metadata().get(field);
    return own == null || (own.isEmpty() && !release.metadata().isExact()) ? fallback : own;
  }
}
