package snaprepo.input;

import java.nio.file.Path;
import java.util.List;

/**
 * The order in which the order file or a table lists the releases.
 *
 * @param releases their names
 * @param hasNotes whether the file also holds free text, such as comments, which no commit takes
 */
public record Listing(Path file, List<String> releases, boolean hasNotes) {}
