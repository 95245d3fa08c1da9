package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.naming.VersionNames;

/** One release on a {@link Timeline}: of the input folder, of the repository, or of both. */
final class Entry {
  /**
   * The release's name. For a release that has left the input folder, it is the name that it would
   * have there.
   */
  final String name;

  final String version;

  /** The release in the input folder; null if it has left that folder. */
  final @Nullable Release release;

  /**
   * The release's tag; null if it goes untagged. The tag of a new release is provisional until its
   * date is known.
   */
  final @Nullable String tag;

  /** The commit that the repository has of the release; null if the release is new. */
  final @Nullable Commit existing;

  /** The time at which the release came out; null if that is unknown. */
  final @Nullable Instant date;

  /** Makes the entry for a release of the input folder. */
  Entry(Recognised own, @Nullable Instant date) {
    this.name = own.name();
    this.version = versionOf(own.release());
    this.release = own.release();
    this.tag = own.tag();
    this.existing = own.existing();
    this.date = date;
  }

  /** Makes the entry for a release that only the repository has. */
  Entry(String name, String version, String tag, Commit existing, @Nullable Instant date) {
    this.name = name;
    this.version = version;
    this.release = null;
    this.tag = tag;
    this.existing = existing;
    this.date = date;
  }

  /**
   * Returns the release's version. It is taken from a tag that the user wrote, if that holds
   * another version than the release's name.
   */
  private static String versionOf(Release release) {
    Optional<String> level = VersionNames.ofPatchLevel(release.name());
    if (release.isChange() && level.isPresent()) {
      return level.get();
    }
    String tag = release.metadata().get(Field.TAG);
    boolean isInTag =
        tag != null && VersionNames.hasNumber(tag) && !tag.contains(release.version());
    return isInTag ? VersionNames.version(requireNonNull(tag)) : release.version();
  }

  boolean isNew() {
    return existing == null;
  }

  /** Returns whether the input folder has the release as a patch or a partial drop. */
  boolean isChange() {
    return release != null && release.isChange();
  }

  boolean isInInput() {
    return release != null;
  }

  /** Returns the release. The entry must be in the input folder, as every new one is. */
  Release release() {
    return requireNonNull(release);
  }

  Metadata metadata() {
    return release == null ? Metadata.EMPTY : release.metadata();
  }

  boolean followsByDefault() {
    return metadata().followsByDefault();
  }

  /** Returns the entry's commit, which may be yet to be made. */
  Parent commit() {
    return existing == null ? new Parent.Planned(name) : new Parent.Existing(existing);
  }

  /**
   * Returns the name for messages, which is one that the user can see: that in the input folder, or
   * else the tag.
   */
  @Override
  public String toString() {
    return release != null ? name : requireNonNull(tag);
  }
}
