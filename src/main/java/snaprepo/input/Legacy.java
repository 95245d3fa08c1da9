package snaprepo.input;

import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import snaprepo.naming.VersionNames;
import snaprepo.tree.FileTimes;

/**
 * What the first release of snaprepo made of an input, where today's differs. Repositories that it
 * wrote must still be recognised and continued.
 */
public final class Legacy {
  private static final Pattern WRAPPED_TAR = Pattern.compile("(?i)\\.t.+\\.(7z|zip)");

  private Legacy() {}

  /**
   * Returns the name that the first release gave. It did not look into a .tar.zip or .tar.7z, so
   * .tar stayed in the name.
   */
  public static String name(Release release) {
    String file = release.first().fileName();
    boolean wrapsTar =
        file.startsWith(release.name())
            && WRAPPED_TAR.matcher(file.substring(release.name().length())).matches();
    return wrapsTar ? file.substring(0, file.lastIndexOf('.')) : release.name();
  }

  /** Returns the old {@code {version}} of a name, which may be only its end: 2_3 for tool1_2_3. */
  public static String version(String name) {
    return VersionNames.from(name, VersionNames.likeliestNumber(name));
  }

  /**
   * Returns whether a commit that has the old tag of a release belongs to another release. A
   * version that was cut short may be shared: tool1_3_0 and tool2_3_0 both had 3_0.
   */
  public static boolean isAnothers(String subject, Release release) {
    String version = version(name(release));
    return !subject.equals(name(release))
        && !subject.equals(version)
        && (version(subject).equals(version) || VersionNames.version(subject).equals(version))
        && VersionNames.stem(subject).equals(VersionNames.stem(release.name()));
  }

  /** Returns the old date of a snapshot's files, for which those of a file manager counted too. */
  public static Optional<OffsetDateTime> date(FileTimes times) {
    return Optional.ofNullable(times.newestWithLitter());
  }

  /**
   * Returns the release without its Debian components, which used to be releases of their own, or
   * nothing if it has none.
   */
  public static Optional<Release> withoutComponents(Release release) {
    boolean hasComponents =
        release.artifacts().stream()
            .anyMatch(artifact -> artifact.kind() == Artifact.Kind.COMPONENT);
    return hasComponents ? Optional.of(release.madeOf(List.of(release.first()))) : Optional.empty();
  }
}
