package snaprepo.commit;

import static java.util.Objects.requireNonNullElse;

import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.stream.Collectors;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.CommitPeople;
import snaprepo.core.git.GitConfig;
import snaprepo.core.git.Person;
import snaprepo.history.Authorship;
import snaprepo.history.Dating;
import snaprepo.input.Defaults;
import snaprepo.input.Messages;
import snaprepo.repo.CommitWriter;
import snaprepo.repo.Identity;
import snaprepo.tree.FileTimes;

/** Works out the author, committer, dates and message of the commit that {@code commit} makes. */
final class CommitHeader {
  private final CommitOptions options;
  private final Dating dating;
  private final Listener listener;
  private final Person author;
  private final Person committer;

  CommitHeader(CommitOptions options, Environment env, GitConfig config, Listener listener) {
    this.options = options;
    this.listener = listener;
    Authorship people = options.header().people();
    Identity identity = new Identity(env, config, listener);
    this.dating = new Dating(env, people.date(), Defaults.SNAPREPO);
    this.author = people.author() != null ? people.author() : identity.author();
    this.committer = people.committer() != null ? people.committer() : identity.committer();
  }

  CommitWriter.Details details(FileTimes times, @Nullable RevCommit parent) {
    CommitOptions.Header header = options.header();
    Dating.Dated fromFiles =
        Dating.fromFiles(times, parent == null ? null : Dating.of(CommitPeople.committer(parent)));
    if (dating.wantsFileTimes() && fromFiles.isMadeUp()) {
      listener.warn(
          Topic.DATES,
          "the sources have no real file times, so the parent's date or a placeholder is used; give"
              + " a date with --date");
    }
    String sources =
        options.sources().stream().map(SourceSpec::label).collect(Collectors.joining(", "));
    return new CommitWriter.Details(
        author.at(date(header.authored(), Dating.Role.AUTHOR, fromFiles)),
        committer.at(date(header.committed(), Dating.Role.COMMITTER, fromFiles)),
        header.message().isEmpty() ? Messages.clean("Snapshot of " + sources) : header.message(),
        header.encoding());
  }

  private OffsetDateTime date(
      CommitOptions.Moment moment, Dating.Role role, Dating.Dated fromFiles) {
    ZoneOffset zone = requireNonNullElse(moment.zone(), ZoneOffset.UTC);
    OffsetDateTime time;
    if (moment.date() != null) {
      time = moment.date().in(zone);
    } else {
      Dating.Dated fallback = dating.wantsFileTimes() ? fromFiles : dating.now(zone);
      time = requireNonNullElse(dating.given(role, zone), fallback).time();
    }
    return moment.zone() == null ? time : time.withOffsetSameInstant(zone);
  }
}
