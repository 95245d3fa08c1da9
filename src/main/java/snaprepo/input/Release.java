package snaprepo.input;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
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

  /**
   * What the first release of snaprepo called it, which did not look into a .tar.zip or .tar.7z.
   */
  public String formerName() {
    String file = first().fileName();
    return file.matches(Pattern.quote(name) + "(?i)\\.t.+\\.(7z|zip)")
        ? file.substring(0, file.lastIndexOf('.'))
        : name;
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
    List<String> aliases =
        new ArrayList<>(List.of(name, first().fileName(), first().source(), formerName()));
    otherFormats.forEach(other -> aliases.add(other.fileName()));
    return aliases;
  }
}
