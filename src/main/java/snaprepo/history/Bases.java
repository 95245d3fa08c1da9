package snaprepo.history;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.RefNames;
import snaprepo.input.Changes;
import snaprepo.input.Field;
import snaprepo.input.ReleaseKind;
import snaprepo.naming.VersionNames;
import snaprepo.naming.VersionOrder;

/** Finds the commit to which each patch and partial drop is applied. */
final class Bases {
  private final Map<String, List<Parent>> found = new HashMap<>();
  private final Set<Parent> namedAsDrops = new HashSet<>();

  private final Graph graph;
  private final Changes changes;
  private final HistoryOptions options;
  private final Function<Entry, Optional<Parent>> parentOfNew;
  private final List<Warning> warnings;

  private Bases(
      Graph graph,
      Changes changes,
      HistoryOptions options,
      Function<Entry, Optional<Parent>> parentOfNew,
      List<Warning> warnings) {
    this.graph = graph;
    this.changes = changes;
    this.options = options;
    this.parentOfNew = parentOfNew;
    this.warnings = warnings;
  }

  /**
   * Finds the bases of all changes in the input folder.
   *
   * @param parentOfNew gives the first parent of a release that the repository lacks
   * @param warnings is added to
   */
  static PossibleBases of(
      Graph graph,
      Changes changes,
      HistoryOptions options,
      Function<Entry, Optional<Parent>> parentOfNew,
      List<Warning> warnings) {
    Bases bases = new Bases(graph, changes, options, parentOfNew, warnings);
    for (Entry entry : graph.timeline.inInput()) {
      if (entry.isChange()) {
        bases.found.put(entry.name, bases.find(entry));
      } else if (entry.metadata().has(Field.BASE)) {
        throw new Failure(
                entry + " is a full snapshot, and so has no base",
                "give it the kind patch or partial, or remove the base")
            .at(entry.metadata().origin(Field.BASE).place());
      }
    }
    return new PossibleBases(bases.found, bases.namedAsDrops);
  }

  private List<Parent> find(Entry entry) {
    Optional<Parent> parent = parentOf(entry.commit());
    String named = entry.metadata().get(Field.BASE);
    if (parent.isEmpty() && named == null && !entry.isNew() && graph.history.isShallow()) {
      throw Refusals.shallow("the base of " + entry + " is not in it");
    } else if (named == null) {
      return statedInName(entry, parent)
          .map(List::of)
          .orElseGet(
              () -> changes.cumulative() ? lastFull(entry, parent) : parent.stream().toList());
    }
    try {
      return List.of(
          graph
              .named
              .find(named, entry, parent.orElse(null))
              .orElseThrow(
                  () ->
                      new Failure(
                          "there is no release or commit '" + named + "'",
                          "name an earlier release as the base")));
    } catch (Failure e) {
      throw e.at(entry.metadata().origin(Field.BASE).place());
    }
  }

  private Optional<Parent> parentOf(Parent commit) {
    return commit instanceof Parent.Existing
        ? graph.ancestry.parents(commit).stream().findFirst()
        : graph.timeline.releaseOf(commit).flatMap(parentOfNew);
  }

  /**
   * Finds the release that a change's name gives as its base, as tool-1.0-1.2.diff gives 1.0, and
   * warns if there is none.
   */
  private Optional<Parent> statedInName(Entry change, Optional<Parent> parent) {
    Optional<String> upstream = Changes.upstreamVersion(change.release());
    String stated = upstream.or(() -> Changes.startVersion(change.release())).orElse(null);
    if (stated == null) {
      return Optional.empty();
    }
    Entry nearest = null;
    for (Optional<Parent> at = parent; at.isPresent(); at = parentOf(at.get())) {
      Entry release = graph.timeline.releaseOf(at.get()).orElse(null);
      if (release == null) {
        continue;
      }
      boolean isStated =
          VersionOrder.compare(withoutZeros(release.version), withoutZeros(stated)) == 0;
      boolean isRevision = upstream.isPresent() && release.version.startsWith(stated + "-");
      if (nearest == null && !changes.cumulative() && (isStated || isRevision)) {
        return parent;
      } else if (isStated) {
        return at;
      }
      nearest = nearest == null ? release : nearest;
    }
    if (change.isNew() && nearest != null && VersionNames.isDotted(nearest.version)) {
      warnings.add(
          new Warning(
              Topic.PATCHES,
              String.format(
                  "%s is named as a change of %s, but no release before it has that version, so it"
                      + " is applied to another; add that release, or write the base in %s.base",
                  change.release().first().fileName(), stated, change)));
    }
    return Optional.empty();
  }

  private static String withoutZeros(String version) {
    return version.replaceFirst("(\\.0)+$", "");
  }

  /**
   * Follows the first parents down to the last full snapshot. A commit does not say what it was
   * made from, so a release that has left the input folder may be one or not. Unless its name
   * tells, it is listed as a candidate and the search goes on.
   */
  private List<Parent> lastFull(Entry change, Optional<Parent> start) {
    List<Parent> candidates = new ArrayList<>();
    for (Optional<Parent> at = start; at.isPresent(); at = parentOf(at.get())) {
      Entry release = graph.timeline.releaseOf(at.get()).orElse(null);
      if (release == null) {
        if (at.get() instanceof Parent.Existing other && graph.history.isTagged(other.commit())) {
          candidates.add(other);
        }
      } else if (release.isChange()) {
        if (!release.metadata().has(Field.BASE)
            && Changes.startVersion(release.release()).isEmpty()
            && found.containsKey(release.name)) {
          candidates.addAll(found.getOrDefault(release.name, List.of()));
          return candidates;
        }
      } else {
        ReleaseKind kind = kindOf(release, change).orElse(null);
        if (kind != ReleaseKind.PATCH) {
          candidates.add(at.get());
        }
        if (kind == ReleaseKind.PARTIAL) {
          namedAsDrops.add(at.get());
        }
        if (kind == ReleaseKind.FULL) {
          return candidates;
        }
      }
    }
    if (graph.history.isShallow()) {
      throw Refusals.shallow("the base of " + change + " may not be in it");
    }
    return candidates;
  }

  /** Tells the kind of a release that the input folder does not have as a change, if it can. */
  private Optional<ReleaseKind> kindOf(Entry release, Entry change) {
    Entry first = graph.timeline.entries().get(0);
    if (release.isInInput()) {
      return Optional.of(ReleaseKind.FULL);
    }
    return trueName(release)
        .flatMap(
            name ->
                trueName(first).flatMap(its -> changes.kindByName(name, its, change.release())));
  }

  /**
   * Returns a release's name if its message or tag has it. An entry's own name may be made up from
   * the version in the tag, and then lacks an ending such as -update.
   */
  private Optional<String> trueName(Entry release) {
    if (release.isInInput()
        || (options.tag().uses("name")
            && requireNonNull(release.tag).contains(RefNames.escape(release.name)))) {
      return Optional.of(release.name);
    }
    return Pattern.compile(Pattern.quote(release.name) + "\\S*")
        .matcher(options.message().uses("name") ? requireNonNull(release.existing).subject() : "")
        .results()
        .map(MatchResult::group)
        .findFirst();
  }
}
