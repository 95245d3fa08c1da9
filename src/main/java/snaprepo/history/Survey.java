package snaprepo.history;

import java.util.Map;
import snaprepo.input.Release;
import snaprepo.tree.FileTimes;

/**
 * What had to be read before planning, by the names of the releases.
 *
 * @param checksums the SHA-256 of each release's first archive
 */
public record Survey(Map<String, FileTimes> times, Map<String, String> checksums) {
  FileTimes timesOf(Release release) {
    return times.getOrDefault(release.name(), FileTimes.of());
  }
}
