package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.git.RefNames;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.NameIndex;
import snaprepo.input.Release;
import snaprepo.input.VersionNames;

/** Gives releases their tags, and finds the commits that the repository has of them already. */
final class Recognition {
  private final HistoryOptions options;
  private final ReleaseDates dates;
  private final Survey survey;
  private final ExistingHistory history;
  private final Map<String, OffsetDateTime> authored = new HashMap<>();

  Recognition(HistoryOptions options, ReleaseDates dates, Survey survey, ExistingHistory history) {
    this.options = options;
    this.dates = dates;
    this.survey = survey;
    this.history = history;
  }

  /** In the same order, and without parents. */
  List<PlannedCommit> of(List<Release> ordered, Listener listener) {
    findDates(ordered);
    TagNames names = new TagNames(history, listener);
    Map<String, String> tags = new HashMap<>();
    for (Release release : ordered) {
      String wanted = release.metadata().get(Field.TAG);
      if (!Metadata.NONE.equals(wanted)) {
        tags.put(
            release.name(),
            names.assign(
                release,
                wanted != null
                    ? wanted
                    : options.tag().fill(release, release.version(), date(release), survey)));
      }
    }
    Set<String> taken = new HashSet<>(tags.values());
    Set<ObjectId> claimed = new HashSet<>();
    List<PlannedCommit> commits = new ArrayList<>();
    for (Release release : ordered) {
      String tag = tags.get(release.name());
      Commit existing = tag == null ? byMessage(release, claimed) : history.at(R_TAGS + tag);
      String former = tag != null && existing == null ? formerTag(release, taken) : null;
      if (former != null) {
        taken.add(former);
        tag = former;
        existing = history.at(R_TAGS + former);
      }
      claimed.addAll(existing == null ? List.of() : List.of(existing.id()));
      commits.add(new PlannedCommit(release, tag, existing, List.of(), null));
    }
    return commits;
  }

  /** Tags come before parents, so a release with no date takes that of the parent that it names. */
  private void findDates(List<Release> ordered) {
    NameIndex<Release> index = new NameIndex<>(ordered, Release::aliases);
    Release tip = null;
    for (Release release : ordered) {
      String named = release.metadata().get(Field.PARENT);
      Release parent = named == null || named.isEmpty() ? tip : index.find(named);
      authored.put(
          release.name(),
          dates
              .of(
                  release,
                  Dating.Role.AUTHOR,
                  survey.timesOf(release),
                  parent == null ? null : authored.get(parent.name()))
              .time());
      tip = named == null ? release : tip;
    }
  }

  private OffsetDateTime date(Release release) {
    return requireNonNull(authored.get(release.name()));
  }

  String message(Release release) {
    return Headers.message(release, options.message(), date(release), survey);
  }

  private @Nullable Commit byMessage(Release release, Set<ObjectId> claimed) {
    return history.withMessage(message(release)).stream()
        .filter(commit -> !claimed.contains(commit.id()))
        .findFirst()
        .orElse(null);
  }

  /**
   * The tag that the first release of snaprepo gave it, if the repository has that. It cut some
   * versions short, left .tar in some names, and let a file manager's files set the date.
   */
  private @Nullable String formerTag(Release release, Set<String> taken) {
    if (release.metadata().has(Field.TAG)) {
      return null;
    }
    OffsetDateTime date =
        dates
            .of(release, Dating.Role.AUTHOR, survey.timesOf(release).withLitter(), date(release))
            .time();
    Release former =
        new Release(release.formerName(), null, release.artifacts(), List.of(), release.metadata());
    String version = VersionNames.formerVersion(former.name());
    String tag = RefNames.escape(options.tag().fill(former, version, date, survey));
    Commit found = taken.contains(tag) || tag.isEmpty() ? null : history.resolve(R_TAGS + tag);
    String subject = found == null ? "" : found.header().message().strip();
    // A short version may be another's too: tool1_3_0 and tool2_3_0 both had 3_0.
    boolean anothers =
        !subject.equals(former.name())
            && !subject.equals(version)
            && List.of(VersionNames.formerVersion(subject), VersionNames.version(subject))
                .contains(version)
            && VersionNames.stem(subject).equals(VersionNames.stem(release.name()));
    return found == null || anothers ? null : tag;
  }
}
