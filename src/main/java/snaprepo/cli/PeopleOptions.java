package snaprepo.cli;

import snaprepo.core.git.Person;
import snaprepo.history.Authorship;

/** The options that say who made a commit and when, and whether it is signed. */
final class PeopleOptions {
  private final Setting author;
  private final Setting committer;
  private final Setting date;
  private final Setting sign;
  private final Setting noSign;

  private final boolean hasNames;

  /**
   * Adds the options for a single commit, whose date is {@code lastResort} if nothing gives one.
   */
  PeopleOptions(OptionSection section, String lastResort) {
    this(section, environmentThen(lastResort), false);
  }

  static PeopleOptions ofSeries(OptionSection section, String defaultDate) {
    return new PeopleOptions(section, defaultDate, true);
  }

  static String environmentThen(String lastResort) {
    return "GIT_AUTHOR_DATE and GIT_COMMITTER_DATE, then SOURCE_DATE_EPOCH, then '"
        + lastResort
        + "'";
  }

  private PeopleOptions(OptionSection section, String defaultDate, boolean hasNames) {
    this.hasNames = hasNames;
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
            "DATE|now|newest" + (hasNames ? "|name|changelog" : ""),
            "A date; 'newest' is the newest file time"
                + (hasNames
                    ? ", 'name' the date in the snapshot's name, and 'changelog' that in its"
                        + " changelog"
                    : "")
                + " (default: "
                + defaultDate
                + ").");
  }

  Authorship people() {
    Boolean signs = (sign.isOn() || noSign.isOn()) ? Boolean.valueOf(!noSign.isOn()) : null;
    return new Authorship(
        author.get(Person::parse),
        committer.get(Person::parse),
        date.get(text -> Values.dateChoice(text, hasNames)),
        signs);
  }
}
