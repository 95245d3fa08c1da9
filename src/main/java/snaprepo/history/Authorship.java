package snaprepo.history;

import org.jspecify.annotations.Nullable;
import snaprepo.core.git.Person;
import snaprepo.naming.DateChoice;

/**
 * What the command line says about people, dates and signing. Each part is null if its option is
 * not given.
 */
public record Authorship(
    @Nullable Person author,
    @Nullable Person committer,
    @Nullable DateChoice date,
    @Nullable Boolean sign) {}
