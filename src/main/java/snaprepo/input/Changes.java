package snaprepo.input;

import java.util.List;
import java.util.stream.Stream;

/**
 * The options that mark releases as changes of another, which is their base.
 *
 * @param cumulative whether the base is the last full snapshot, and not the parent
 */
public record Changes(List<MatchPattern> patches, List<MatchPattern> partials, boolean cumulative) {
  public static final Changes NONE = new Changes(List.of(), List.of(), false);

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

  /**
   * Returns whether the patterns show that the release of that name was a full snapshot, because
   * they would not take it if it were packed like this change. Under '*.diff' they never do.
   */
  public boolean showsAsFull(String name, Release change) {
    Artifact file = change.first();
    String stem = ChangeFinder.withoutEnding(file.fileName());
    String ending =
        file.fileName()
            .substring(
                file.fileName().startsWith(change.name()) ? change.name().length() : stem.length());
    return takes(file.folders() + change.name() + ending) && !takes(file.folders() + name + ending);
  }

  private boolean takes(String path) {
    return patches.stream().anyMatch(pattern -> pattern.matchPatch(path) != null)
        || partials.stream()
            .anyMatch(
                pattern -> pattern.match(path, false) != null || pattern.match(path, true) != null);
  }
}
