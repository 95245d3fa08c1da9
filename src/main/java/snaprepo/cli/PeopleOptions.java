package snaprepo.cli;

import snaprepo.core.Person;
import snaprepo.history.People;

/** Who made a commit and when, and whether it is signed. */
final class PeopleOptions {
  private final Setting author;
  private final Setting committer;
  private final Setting date;
  private final Setting sign;
  private final Setting noSign;

  PeopleOptions(Section section, String defaultDate) {
    author = section.option("--author", "PERSON", "As 'Name <email>' (default: git's identity).");
    committer = section.option("--committer", "PERSON", "Likewise.");
    sign =
        section.flag(
            "--sign",
            "Sign commits and annotated tags with your gpg or ssh key (default: commit.gpgSign).");
    noSign = section.flag("--no-sign", "Sign nothing.");
    date =
        section.option(
            "--date",
            "DATE",
            "A date, 'now', or 'newest' for the newest file time (default: GIT_AUTHOR_DATE and"
                + " GIT_COMMITTER_DATE, then SOURCE_DATE_EPOCH, then '"
                + defaultDate
                + "').");
  }

  People people() {
    Boolean signs = (sign.isOn() || noSign.isOn()) ? Boolean.valueOf(!noSign.isOn()) : null;
    return new People(
        author.get(Person::parse),
        committer.get(Person::parse),
        date.get(Values::dateChoice),
        signs);
  }
}
