package snaprepo.input;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.source.ArchiveOptions;

/**
 * How to look at an input folder.
 *
 * @param matches none to take what lies directly in the folder
 * @param table the plan to follow, if there is one
 * @param copies whether it holds loose copies, which may be versions of one file
 * @param zone of dates that name none
 */
public record InputOptions(
    Path folder,
    List<MatchPattern> matches,
    @Nullable Path table,
    boolean foldersOnly,
    boolean copies,
    ZoneId zone,
    ArchiveOptions archives) {
  /** The same options with this one pattern. */
  public InputOptions matching(MatchPattern pattern) {
    return new InputOptions(folder, List.of(pattern), table, foldersOnly, copies, zone, archives);
  }

  public InputOptions withPlainDecoders() {
    return new InputOptions(
        folder, matches, table, foldersOnly, copies, zone, archives.withPlainDecoders());
  }
}
