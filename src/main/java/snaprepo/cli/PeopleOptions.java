package snaprepo.cli;

import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import snaprepo.core.Person;
import snaprepo.job.People;
import snaprepo.plan.Dates;

/** Who made a commit and when, and whether it is signed. */
class PeopleOptions {
  @Option(
      names = "--author",
      paramLabel = "PERSON",
      description = "As 'Name <email>' (default: git's identity).")
  private @Nullable String author;

  @Option(names = "--committer", paramLabel = "PERSON", description = "Likewise.")
  private @Nullable String committer;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description =
          "A date, 'now', or 'newest' for the newest file time. The default is GIT_AUTHOR_DATE and"
              + " GIT_COMMITTER_DATE, then SOURCE_DATE_EPOCH, then 'newest' for import and 'now'"
              + " for commit.")
  private @Nullable String date;

  @Option(
      names = "--sign",
      description =
          "Sign commits and annotated tags with your gpg or ssh key (default: commit.gpgSign).")
  private boolean sign;

  @Option(names = "--no-sign", description = "Sign nothing.")
  private boolean noSign;

  People people() {
    if (date != null && !date.equals("now") && !date.equals("newest")) {
      Values.of("--date", date, text -> Dates.parse(text, ZoneOffset.UTC));
    }
    return new People(
        Values.optional("--author", author, Person::parse),
        Values.optional("--committer", committer, Person::parse),
        date,
        (noSign || sign) ? Boolean.valueOf(!noSign) : null);
  }
}
