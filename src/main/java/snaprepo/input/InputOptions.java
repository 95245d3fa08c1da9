package snaprepo.input;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.source.ArchiveOptions;

/**
 * The options that say how an input folder is read.
 *
 * @param matches the patterns that choose the snapshots; none to take what lies directly in the
 *     folder
 * @param table the plan to follow, if there is one
 * @param copies whether the folder holds loose copies, which may be versions of one file
 * @param zone the zone for dates that name no zone
 */
public record InputOptions(
    Path folder,
    List<MatchPattern> matches,
    @Nullable Path table,
    boolean foldersOnly,
    boolean copies,
    ZoneId zone,
    ArchiveOptions archives) {
  /** Returns the same options with this one pattern. */
  public InputOptions matching(MatchPattern pattern) {
    return new InputOptions(folder, List.of(pattern), table, foldersOnly, copies, zone, archives);
  }

  public InputOptions withPlainDecoders() {
    return new InputOptions(
        folder, matches, table, foldersOnly, copies, zone, archives.withPlainDecoders());
  }
}
