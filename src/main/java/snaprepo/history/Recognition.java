package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.input.Field;
import snaprepo.input.Legacy;
import snaprepo.input.Release;

/** Finds the commits that the repository has of the input folder's releases already. */
final class Recognition {
  private final ReleaseDates dates;
  private final Wording wording;
  private final ContentFacts facts;
  private final ExistingHistory history;

  /** The tags and commits that already belong to a release, and so can belong to no other. */
  private final Set<String> takenTags = new HashSet<>();

  private final Set<Commit> takenCommits = new HashSet<>();

  Recognition(ReleaseDates dates, Wording wording, ExistingHistory history) {
    this.dates = dates;
    this.wording = wording;
    this.facts = wording.facts();
    this.history = history;
  }

  /** Finds the tag and commit of each release, and returns the results in the same order. */
  List<Recognised> of(List<Release> releases) {
    List<Recognised> all = new ArrayList<>(releases.stream().map(this::byTag).toList());
    all.forEach(this::take);
    lookAgain(all, found -> found.tag() != null, this::byOtherTag);
    if (all.stream().anyMatch(found -> found.tag() == null)) {
      Map<ObjectId, List<Commit>> byTree =
          history.commits().stream().collect(Collectors.groupingBy(Commit::tree));
      lookAgain(all, found -> found.tag() == null, found -> byContent(found, byTree));
      lookAgain(all, found -> found.tag() == null, this::byMessage);
    }
    return all;
  }

  /** Searches in a further way for each release that passes the test and has no commit yet. */
  private void lookAgain(
      List<Recognised> all, Predicate<Recognised> test, UnaryOperator<Recognised> search) {
    all.replaceAll(
        found -> found.existing() == null && test.test(found) ? take(search.apply(found)) : found);
  }

  private Recognised take(Recognised found) {
    if (found.tag() != null) {
      takenTags.add(found.tag());
    }
    if (found.existing() != null) {
      takenCommits.add(found.existing());
    }
    return found;
  }

  /** Looks for the tag that the release would get now. */
  Recognised byTag(Release release) {
    String tag = tagOn(release, date(release).time());
    return new Recognised(release, tag, tag == null || tag.isEmpty() ? null : history.tag(tag));
  }

  private @Nullable String tagOn(Release release, OffsetDateTime date) {
    return wording.tag(release, date).map(wanted -> TagNames.spell(wanted, history)).orElse(null);
  }

  private Dating.Dated date(Release release) {
    return dates.of(release, Dating.Role.AUTHOR, facts, null);
  }

  private Recognised byOtherTag(Recognised found) {
    Release release = found.release();
    if (release.metadata().has(Field.TAG)) {
      return found;
    }
    return tagWithInheritedDate(release)
        .or(() -> release.isChange() ? Optional.empty() : legacyTag(release))
        .map(tag -> new Recognised(release, tag, history.tag(tag)))
        .orElse(found);
  }

  /**
   * Finds the release's tag with any {@code {date}} in it. A release without a date took its
   * parent's, which is not known here.
   */
  private Optional<String> tagWithInheritedDate(Release release) {
    Template template = wording.options().tag();
    if (!template.uses("date")
        || !date(release).dependsOnParent()
        || Stream.of("name", "version", "file", "sha256").noneMatch(template::uses)) {
      return Optional.empty();
    }
    Pattern anyDate = Pattern.compile(Template.DATE);
    String undated =
        anyDate.matcher(requireNonNull(tagOn(release, date(release).time()))).replaceAll("");
    for (String tag : history.tags()) {
      if (takenTags.contains(tag) || !anyDate.matcher(tag).replaceAll("").equals(undated)) {
        continue;
      }
      Commit commit = history.resolve(R_TAGS + tag);
      if (commit != null && tag.equals(tagOn(release, commit.header().authored().time()))) {
        return Optional.of(tag);
      }
    }
    return Optional.empty();
  }

  /**
   * Returns the tag that the first release of snaprepo gave this release, if the repository has it.
   */
  private Optional<String> legacyTag(Release release) {
    OffsetDateTime date = date(release).time();
    if (dates.fixed(release, Dating.Role.AUTHOR) == null) {
      date = Legacy.date(facts.timesOf(release)).orElse(date);
    }
    String name = Legacy.name(release);
    String tag =
        requireNonNull(tagOn(Release.of(name, Legacy.version(name), release.artifacts()), date));
    Commit found = takenTags.contains(tag) || tag.isEmpty() ? null : history.resolve(R_TAGS + tag);
    return found == null || Legacy.isAnothers(found.subject(), release)
        ? Optional.empty()
        : Optional.of(tag);
  }

  /**
   * Finds an untagged release by its tree, which tells it from others with the same message. The
   * commit must also have the release's message, or its date if the message was corrected since.
   */
  private Recognised byContent(Recognised found, Map<ObjectId, List<Commit>> byTree) {
    Release release = found.release();
    Predicate<Commit> hasMessage = commit -> hasMessageOf(release, commit);
    Predicate<Commit> hasDate =
        commit -> commit.header().authored().time().isEqual(date(release).time());
    List<Commit> same = facts.treeOf(release).map(byTree::get).orElse(List.of());
    return firstFree(same, hasMessage.and(hasDate))
        .or(() -> firstFree(same, hasMessage))
        .or(() -> firstFree(same, hasDate.and(commit -> !history.isTagged(commit))))
        .map(commit -> new Recognised(release, null, commit))
        .orElse(found);
  }

  /** Finds an untagged release whose tree is not known yet, or whose content has changed. */
  private Recognised byMessage(Recognised found) {
    Release release = found.release();
    return new Recognised(
        release,
        null,
        firstFree(history.commits(), commit -> hasMessageOf(release, commit)).orElse(null));
  }

  private boolean hasMessageOf(Release release, Commit commit) {
    Dating.Dated date = date(release);
    return wording.isMessageOf(
        commit, release, date.dependsOnParent() ? commit.header().authored().time() : date.time());
  }

  private Optional<Commit> firstFree(List<Commit> commits, Predicate<Commit> test) {
    return commits.stream()
        .filter(commit -> !takenCommits.contains(commit))
        .filter(test)
        .findFirst();
  }
}
