package snaprepo.history;

import snaprepo.core.git.Person;

/** What a commit says besides its tree and parents. */
public record Header(
    Person author,
    Dating.Dated authored,
    Person committer,
    Dating.Dated committed,
    String message) {}
