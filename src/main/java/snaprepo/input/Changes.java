package snaprepo.input;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import snaprepo.naming.VersionNames;

/**
 * The options that mark releases as changes of another, which is their base.
 *
 * @param cumulative whether the base is the last full snapshot, and not the parent
 */
public record Changes(List<MatchPattern> patches, List<MatchPattern> partials, boolean cumulative) {
  public static final Changes NONE = new Changes(List.of(), List.of(), false);

  private static final Pattern DEBIAN =
      Pattern.compile("[^_]+_(\\d[^_]*)-\\d[^-_]*\\.(debian\\.tar.*|diff\\.gz)");

  /** Matches a word after a version that is no part of it, as "update" is in sdk-1.1rc2-update. */
  private static final Pattern LABEL =
      Pattern.compile(
          "(?i)(?<!\\p{L})(?!alpha|beta|pre|rc|dev|final)(\\p{L}{3,}+|(?<=[-_ ])\\p{L}++)(?!\\d)");

  public List<MatchPattern> patterns() {
    return Stream.concat(patches.stream(), partials.stream()).toList();
  }

  /** Gives a release the kind that a pattern asks for, unless a sidecar or table has given one. */
  Release marked(Release release) {
    Artifact first = release.first();
    boolean isPatch =
        first.kind() == Artifact.Kind.FILE
            && patches.stream().anyMatch(pattern -> pattern.matchPatch(first.source()) != null);
    if (release.metadata().has(Field.KIND)
        || !(isPatch || partials.stream().anyMatch(pattern -> pattern.takes(first)))) {
      return release;
    }
    Metadata.Origin option =
        new Metadata.Origin(isPatch ? "--patches" : "--partial", first.path(), false, true);
    return release.with(
        release
            .metadata()
            .with(Field.KIND, isPatch ? ReleaseKind.PATCH : ReleaseKind.PARTIAL, option));
  }

  /** Returns 1.2 for Debian's tool_1.2-3.debian.tar.xz and tool_1.2-3.diff.gz. */
  public static Optional<String> upstreamVersion(Release change) {
    Matcher name = DEBIAN.matcher(change.first().fileName());
    return name.matches() ? Optional.of(name.group(1)) : Optional.empty();
  }

  /** Returns 1.0 for the patch tool-1.0-1.1.diff. */
  public static Optional<String> startVersion(Release change) {
    return ChangeFinder.fromTo(ChangeFinder.withoutEnding(change.first().fileName()))
        .filter(any -> change.kind() == ReleaseKind.PATCH)
        .map(both -> both.group(2));
  }

  /**
   * Tells the kind of an earlier release from its name alone. It was a full snapshot if it is named
   * like the first release and no pattern would take it, and a change if neither holds. Under
   * '*.diff', p-1.1 may have been either.
   *
   * @param first the name of the first release, which was a full snapshot
   * @param change shows how changes are named and packed
   */
  public Optional<ReleaseKind> kindByName(String name, String first, Release change) {
    Artifact file = change.first();
    String stem = ChangeFinder.withoutEnding(file.fileName());
    String ending =
        file.fileName()
            .substring(
                file.fileName().startsWith(change.name()) ? change.name().length() : stem.length());
    Optional<ReleaseKind> kind =
        form(name).equals(form(change.name()))
            ? Optional.of(change.kind())
            : kindOfPath(file.folders() + name + ending);
    if (form(name).equals(form(first))) {
      return kind.isEmpty() ? Optional.of(ReleaseKind.FULL) : Optional.empty();
    }
    // A pattern that would take the first release too says nothing of a name.
    boolean tells =
        form(name).equals(form(change.name()))
            || kindOfPath(file.folders() + first + ending).isEmpty();
    return kind.filter(any -> tells);
  }

  /** Returns what the names of one kind of release share, which is all but the version. */
  private static String form(String name) {
    return VersionNames.stem(name)
        + LABEL.matcher(VersionNames.version(name)).results().map(MatchResult::group).toList();
  }

  private Optional<ReleaseKind> kindOfPath(String path) {
    if (patches.stream().anyMatch(pattern -> pattern.matchPatch(path) != null)) {
      return Optional.of(ReleaseKind.PATCH);
    }
    return partials.stream()
        .filter(pattern -> pattern.match(path, false) != null || pattern.match(path, true) != null)
        .findAny()
        .map(any -> ReleaseKind.PARTIAL);
  }
}
