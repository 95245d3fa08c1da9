package snaprepo.history;

import org.jspecify.annotations.Nullable;
import snaprepo.input.Release;

/**
 * A release of the input folder, with the tag and the commit that the repository has of it.
 *
 * @param tag null if it goes untagged
 * @param existing null if the release is new
 */
public record Recognised(Release release, @Nullable String tag, @Nullable Commit existing) {
  public String name() {
    return release.name();
  }
}
