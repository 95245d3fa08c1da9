package snaprepo.history;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import snaprepo.input.VersionNames;

/**
 * Reads versions back from tags, and finds the repository's releases that have left the input
 * folder.
 */
final class SeriesTags {
  /** A release that only the repository has. */
  record Other(String tag, String version, Commit commit) {}

  private final Template template;
  private final List<Other> others = new ArrayList<>();

  /** The stems are what stands before the version in further names that belong to the series. */
  SeriesTags(
      List<PlannedCommit> commits, Template template, Set<String> stems, ExistingHistory history) {
    this.template = template;
    Set<String> own =
        commits.stream()
            .map(PlannedCommit::tag)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    Set<String> starts = new HashSet<>();
    stems.forEach(stem -> starts.add(template.text().replaceFirst("\\{name\\}.*", "") + stem));
    own.stream().filter(SeriesTags::hasNumber).forEach(tag -> starts.add(VersionNames.stem(tag)));
    boolean dotted = own.stream().anyMatch(VersionNames::isDotted);
    for (String tag : new TreeSet<>(history.tags())) {
      // Among versions such as 1.2, a tag 2 is one too, but 2020-backup is not.
      boolean fits =
          !own.contains(tag)
              && hasNumber(tag)
              && starts.contains(VersionNames.stem(tag))
              && (!dotted
                  || VersionNames.isDotted(tag)
                  || VersionNames.version(tag).matches("\\d{1,3}(?!\\d).*"));
      Commit commit = fits ? history.resolve(R_TAGS + tag) : null;
      if (commit != null) {
        others.add(new Other(tag, version(tag, commit), commit));
      }
    }
  }

  private static boolean hasNumber(String tag) {
    return tag.chars().anyMatch(Character::isDigit);
  }

  List<Other> others() {
    return others;
  }

  /** From its tag, so that it is the same once the release has left the input folder. */
  String version(PlannedCommit commit) {
    return commit.tag() == null
        ? commit.release().version()
        : version(commit.tag(), commit.existing());
  }

  private String version(String tag, @Nullable Commit commit) {
    String version = requireNonNullElse(template.versionIn(tag), VersionNames.version(tag));
    // The first release of snaprepo cut some versions short, but the message is the whole name.
    String subject = commit == null ? "" : commit.header().message().strip();
    String whole =
        !subject.contains("\n") && VersionNames.formerVersion(subject).equals(version)
            ? VersionNames.version(subject)
            : version;
    // A ~ has become a _ in the tag.
    return VersionNames.isDotted(whole) ? whole.replaceAll("_(?=\\p{L})", "~") : whole;
  }

  boolean isLater(Other other, PlannedCommit commit) {
    return VersionOrder.compare(other.version(), version(commit)) > 0;
  }
}
