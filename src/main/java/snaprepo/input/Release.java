package snaprepo.input;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What becomes one commit.
 *
 * @param name no other release of the series has it
 * @param matchedVersion what {@code --match} found as its version, if it looked for one
 * @param artifacts at least one; a later one is laid over an earlier one
 * @param otherFormats the same release in archives that were passed over
 */
public record Release(
    String name,
    @Nullable String matchedVersion,
    List<Artifact> artifacts,
    List<Artifact> otherFormats,
    Metadata metadata) {
  public String version() {
    return matchedVersion != null ? matchedVersion : VersionNames.version(name);
  }

  public Artifact first() {
    return artifacts.get(0);
  }

  /** The same release, made of this one artifact. */
  public Release only(Artifact artifact) {
    return new Release(name, matchedVersion, List.of(artifact), List.of(), metadata);
  }

  /** All that people may call it by, its name first. */
  public List<String> aliases() {
    List<String> aliases = new ArrayList<>(List.of(name, first().fileName(), first().source()));
    otherFormats.forEach(other -> aliases.add(other.fileName()));
    return aliases;
  }
}
