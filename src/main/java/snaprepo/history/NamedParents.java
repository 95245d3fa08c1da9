package snaprepo.history;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Limits;
import snaprepo.core.git.AncestorStep;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.NameIndex;

/** Resolves the parents that sidecars and tables name, also among commits that are not made yet. */
final class NamedParents {
  /**
   * Matches the last step of a revision: {@code ~N}, {@code ^N}, or {@code ^{commit}}, which does
   * nothing.
   */
  private static final Pattern STEP =
      Pattern.compile("(?:\\^\\{(?:commit)?\\}|(" + AncestorStep.SYNTAX + "))$");

  private final Timeline timeline;
  private final Ancestry ancestry;
  private final ExistingHistory history;
  private final List<String> namesOfTip;
  private final NameIndex<Entry> byName;
  private final Map<String, Entry> byTag = new HashMap<>();

  NamedParents(Timeline timeline, Ancestry ancestry, ExistingHistory history, String main) {
    this.timeline = timeline;
    this.ancestry = ancestry;
    this.history = history;
    this.namesOfTip = List.of(main, R_HEADS + main, "heads/" + main, Constants.HEAD, "@");
    this.byName = new NameIndex<>(timeline.inInput(), entry -> entry.release().aliases());
    timeline.inInput().stream()
        .filter(entry -> entry.tag != null)
        .forEach(entry -> byTag.put(entry.tag, entry));
  }

  /**
   * Returns the release of the input folder that has this name or tag, or null if there is none.
   */
  @Nullable Entry release(String revision) {
    Entry named = byName.find(revision);
    return named != null ? named : byTag.get(revision.replaceFirst("^(refs/)?tags/", ""));
  }

  /**
   * Returns all parents of a release.
   *
   * @param usual its first parent unless it names one
   * @param tip what the main branch's name means at this point
   */
  List<Parent> parents(Entry child, @Nullable Parent usual, @Nullable Parent tip) {
    Metadata metadata = child.metadata();
    String named = metadata.get(Field.PARENT);
    Parent first = metadata.isNone(Field.PARENT) ? null : usual;
    if (named != null) {
      first =
          named.isEmpty() ? tip : require(named, child, tip, metadata.origin(Field.PARENT).place());
    }
    Set<Parent> parents = new LinkedHashSet<>();
    if (first != null) {
      parents.add(first);
    }
    List<String> lines = requireNonNullElse(metadata.get(Field.MERGE), List.of());
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        Metadata.Origin origin = metadata.origin(Field.MERGE);
        parents.add(
            require(
                lines.get(i), child, tip, origin.place() + (origin.isCell() ? "" : ":" + (i + 1))));
      }
    }
    return List.copyOf(parents);
  }

  private Parent require(String revision, Entry child, @Nullable Parent tip, String place) {
    try {
      return find(revision, child, tip).orElseThrow(() -> Refusals.unknownParent(revision));
    } catch (Failure e) {
      throw e.at(place);
    }
  }

  /**
   * Returns the commit that a revision names for this child. Refuses a release that does not come
   * before it.
   */
  Optional<Parent> find(String revision, Entry child, @Nullable Parent tip) {
    if (revision.length() > Limits.PATH_BYTES) {
      return Optional.empty();
    }
    Entry release = release(revision);
    if (release != null) {
      if (timeline.place(release) >= timeline.place(child)) {
        throw Refusals.laterParent(revision);
      }
      return Optional.of(release.commit());
    } else if (namesOfTip.contains(revision)) {
      return Optional.ofNullable(tip);
    }
    Matcher step = STEP.matcher(revision);
    if (!step.find() || step.start() == 0) {
      return Optional.ofNullable(Parent.of(history.resolve(revision)));
    }
    Optional<Parent> start = find(revision.substring(0, step.start()), child, tip);
    if (step.group(1) == null) {
      return start;
    }
    return start.flatMap(commit -> AncestorStep.parse(step.group(1)).from(commit, this::parent));
  }

  private Optional<Parent> parent(Parent commit, int index) {
    return ancestry.parents(commit).stream().skip(index).findFirst();
  }
}
