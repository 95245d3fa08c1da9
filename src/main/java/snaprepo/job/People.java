package snaprepo.job;

import org.jspecify.annotations.Nullable;
import snaprepo.core.Person;

/**
 * What the command line says about people, dates and signing. Null is for what it leaves open.
 *
 * @param date a date, "now" or "newest"
 */
public record People(
    @Nullable Person author,
    @Nullable Person committer,
    @Nullable String date,
    @Nullable Boolean sign) {}
