package snaprepo.input;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import snaprepo.naming.VersionNames;

/**
 * One version of the project, which becomes one commit.
 *
 * @param name a name that no other release of the series has
 * @param matchedVersion what {@code --match} found as its version, if it looked for one
 * @param artifacts the parts of its content, at least one; a later one is laid over an earlier one
 * @param otherFormats the same release in archives that were passed over
 */
public record Release(
    String name,
    @Nullable String matchedVersion,
    List<Artifact> artifacts,
    List<Artifact> otherFormats,
    Metadata metadata) {
  /** Makes a release about which no sidecar or table has said anything yet. */
  public static Release of(String name, @Nullable String matchedVersion, List<Artifact> artifacts) {
    return new Release(name, matchedVersion, List.copyOf(artifacts), List.of(), Metadata.EMPTY);
  }

  public Release with(Metadata changed) {
    return new Release(name, matchedVersion, artifacts, otherFormats, changed);
  }

  public Release madeOf(List<Artifact> changed) {
    return new Release(name, matchedVersion, List.copyOf(changed), otherFormats, metadata);
  }

  public Release withOtherFormats(List<Artifact> changed) {
    return new Release(name, matchedVersion, artifacts, List.copyOf(changed), metadata);
  }

  public String version() {
    return matchedVersion != null ? matchedVersion : VersionNames.version(name);
  }

  public ReleaseKind kind() {
    return requireNonNullElse(metadata.get(Field.KIND), ReleaseKind.FULL);
  }

  /** Returns whether the release is a patch or a partial drop, and so needs a base. */
  public boolean isChange() {
    return kind() != ReleaseKind.FULL;
  }

  public Artifact first() {
    return artifacts.get(0);
  }

  /** Returns all names by which a sidecar or table may refer to the release, its own name first. */
  public List<String> aliases() {
    List<String> aliases =
        new ArrayList<>(List.of(name, first().fileName(), first().source(), Legacy.name(this)));
    otherFormats.forEach(other -> aliases.add(other.fileName()));
    return aliases;
  }
}
