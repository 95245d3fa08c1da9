package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** One release on a {@link Timeline}: of the input folder, of the repository, or of both. */
final class Entry {
  /** For a release that has left the input folder, what its name would be there. */
  final String name;

  final String version;

  /** Null if the release has left the input folder. */
  final @Nullable Release release;

  /** Null if it goes untagged. For a new release it is provisional, until its date is known. */
  final @Nullable String tag;

  /** Null if the release is new. */
  final @Nullable Commit existing;

  /** When it came out; null if nothing tells. */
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

  /** A tag that the user wrote may hold a version that the release's name does not. */
  private static String versionOf(Release release) {
    String tag = release.metadata().get(Field.TAG);
    boolean isInTag =
        tag != null && VersionNames.hasNumber(tag) && !tag.contains(release.version());
    return isInTag ? VersionNames.version(requireNonNull(tag)) : release.version();
  }

  boolean isNew() {
    return existing == null;
  }

  boolean isInInput() {
    return release != null;
  }

  /** The release of an entry that is in the input folder, as every new one is. */
  Release release() {
    return requireNonNull(release);
  }

  Metadata metadata() {
    return release == null ? Metadata.EMPTY : release.metadata();
  }

  boolean followsByDefault() {
    return metadata().followsByDefault();
  }

  /** The entry's commit, which may be yet to be made. */
  Parent commit() {
    return existing == null ? new Parent.Planned(name) : new Parent.Existing(existing);
  }

  /** What messages call it: by the name that the user can see, in the input folder or as a tag. */
  @Override
  public String toString() {
    return release != null ? name : requireNonNull(tag);
  }
}
