package snaprepo.input;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an input folder holds.
 *
 * @param releases in the order that {@code orderedBy} gives, else in none
 * @param orderedBy the name of the order file or table; null if there is none
 * @param isChosen whether the user has said which snapshots to take
 * @param stems what patterns put before a version, which tells the tags of other releases too
 * @param shared the people for all releases
 * @param leftOut all that would be lost with the folder, but for the other formats of a release
 * @param checksumFiles those beside the releases, signatures included
 */
public record Input(
    List<Release> releases,
    @Nullable String orderedBy,
    boolean isChosen,
    Set<String> stems,
    Metadata shared,
    List<LeftOut> leftOut,
    List<Path> checksumFiles) {}
