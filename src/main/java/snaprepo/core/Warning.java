package snaprepo.core;

/** Something that the user should know but that does not stop the run. */
public record Warning(Topic topic, String message) {}
