package snaprepo.input;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What an input folder holds.
 *
 * @param releases the releases in the order that {@code orderedBy} gives, if any
 * @param orderedBy the name of the order file or table; null if there is none
 * @param isChosen whether the user has said which snapshots to take
 * @param stems what patterns put before a version, which tells the tags of other releases too
 * @param changes the options that mark patches and partial drops
 * @param shared the people for all releases
 * @param listings the table and the order file, even if the table has taken that file's place
 * @param whyUnused gives the reason why no release is made of a file or folder
 * @param checksumFiles the checksum files beside the releases, signatures included
 */
public record Input(
    List<Release> releases,
    @Nullable String orderedBy,
    boolean isChosen,
    Set<String> stems,
    Changes changes,
    Metadata shared,
    List<Listing> listings,
    Function<Path, String> whyUnused,
    List<Path> checksumFiles) {
  /**
   * Returns the same input with these releases. Unless a file has listed them, the option is named
   * as the source of their order.
   */
  public Input listing(List<Release> ordered, String option) {
    return new Input(
        ordered,
        requireNonNullElse(orderedBy, option),
        isChosen,
        stems,
        changes,
        shared,
        listings,
        whyUnused,
        checksumFiles);
  }

  /** Returns the same input as under {@code --cumulative}. */
  public Input cumulative() {
    Changes changed = new Changes(changes.patches(), changes.partials(), true);
    return new Input(
        releases, orderedBy, isChosen, stems, changed, shared, listings, whyUnused, checksumFiles);
  }

  /** Returns whether any release is a patch or a partial drop. */
  public boolean hasChanges() {
    return releases.stream().anyMatch(Release::isChange);
  }

  /** Returns whether the series has patches or partial drops, if only in the repository. */
  public boolean mixesKinds() {
    return !changes.patterns().isEmpty() || hasChanges();
  }
}
