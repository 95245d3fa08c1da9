package snaprepo.core;

/**
 * Something that the user should know but that does not stop the run.
 *
 * @param kind a fixed phrase, as in "9 more about large files"; many warnings of one kind are
 *     folded into a few lines
 */
public record Warning(String kind, String message) {}
