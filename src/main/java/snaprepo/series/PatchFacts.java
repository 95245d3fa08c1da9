package snaprepo.series;

import snaprepo.patch.Cover;
import snaprepo.tree.FileTimes;

/**
 * What planning needs to know of a patch, which is known without its base.
 *
 * @param times the dates in its headers
 */
public record PatchFacts(Cover cover, FileTimes times) {}
