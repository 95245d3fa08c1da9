package snaprepo.input;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import snaprepo.source.ArchiveOptions;

/**
 * The options that say how an input folder is read.
 *
 * @param matches the patterns that choose the snapshots; none to take what lies directly in the
 *     folder
 * @param changes the patterns that mark patches and partial drops, and take them too
 * @param table the plan to follow, if there is one
 * @param changelog the file of {@code --changelog-from}, which may lie in the folder
 * @param copies whether the folder holds loose copies, which may be versions of one file
 * @param closed the folders that are one copy each, even if they seem to hold several
 * @param zone the zone for dates that name no zone
 */
public record InputOptions(
    Path folder,
    List<MatchPattern> matches,
    Changes changes,
    @Nullable Path table,
    @Nullable Path changelog,
    boolean foldersOnly,
    boolean copies,
    Set<Path> closed,
    ZoneId zone,
    ArchiveOptions archives) {
  /** Returns the same options with this one pattern. */
  public InputOptions matching(MatchPattern pattern) {
    return new InputOptions(
        folder,
        List.of(pattern),
        changes,
        table,
        changelog,
        foldersOnly,
        copies,
        closed,
        zone,
        archives);
  }

  public InputOptions withPlainDecoders() {
    return new InputOptions(
        folder,
        matches,
        changes,
        table,
        changelog,
        foldersOnly,
        copies,
        closed,
        zone,
        archives.withPlainDecoders());
  }

  public InputOptions closing(Set<Path> folders) {
    return new InputOptions(
        folder, matches, changes, table, changelog, foldersOnly, copies, folders, zone, archives);
  }
}
