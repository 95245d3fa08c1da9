package snaprepo.changelog;

/** The outcome of looking for a release's notes: its section, or the reason why there is none. */
public sealed interface Notes permits Section, Notes.Missing {
  /** Why a release has no section. Where several apply, a later one tells the user more. */
  enum Missing implements Notes {
    NO_FILE,
    NO_TEXT,
    NO_SECTION,
    TOO_LARGE
  }

  /** Returns the first of two outcomes that is a section, or else the more telling reason. */
  default Notes orElse(Notes other) {
    if (this instanceof Missing reason) {
      return other instanceof Missing second && second.compareTo(reason) < 0 ? this : other;
    }
    return this;
  }
}
