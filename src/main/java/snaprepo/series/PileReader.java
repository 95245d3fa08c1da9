package snaprepo.series;

import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.OBJ_BLOB;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.ObjectStream;
import org.jspecify.annotations.Nullable;
import snaprepo.copies.Contents;
import snaprepo.copies.Copy;
import snaprepo.copies.Fingerprint;
import snaprepo.copies.Wrappers;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.history.Commit;
import snaprepo.history.ContentFacts;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Recognised;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.source.Archives;
import snaprepo.store.Inserter;
import snaprepo.tree.FileNames;
import snaprepo.tree.FileTimes;
import snaprepo.tree.Folder;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.Trees;

/**
 * Reads each copy of a pile for its fingerprint, and settles how it is to be read for its commit. A
 * copy that the repository has is read as its commit shows, and a new one so that it matches the
 * others.
 */
final class PileReader {
  /** The most wrapper folders that are tried for a copy whose wrapper a pattern has matched. */
  private static final int MOST_WRAPPERS = 8;

  /**
   * A copy as it goes into its commit.
   *
   * @param commit the commit that the repository has of it; null if it is new
   */
  record Member(Release release, Copy copy, @Nullable Commit commit) {}

  /**
   * A copy with its wrapper folders.
   *
   * @param skipped how many leading folders were removed for the reading already
   * @param levels how many more it loses, if that is settled
   * @param hasChanged whether it has been edited since it was imported
   */
  private record Reading(
      Release release, Fingerprint files, int skipped, OptionalInt levels, boolean hasChanged) {
    Reading(Release release, Fingerprint files, int skipped, OptionalInt levels) {
      this(release, files, skipped, levels, false);
    }
  }

  final Contents contents = new Contents();

  private final Series series;
  private final SeriesOptions options;
  private final ExistingHistory history;
  private final Optional<Repo> repo;
  private final Progress progress;

  /** The sizes of the files that have been read from commits. */
  private final Map<ObjectId, Long> sizes = new HashMap<>();

  PileReader(Series series, ExistingHistory history, Optional<Repo> repo, Listener listener) {
    this.series = series;
    this.options = series.options();
    this.history = history;
    this.repo = repo;
    int count = series.input().releases().size();
    this.progress = listener.begin("Comparing " + count + " copies", count);
  }

  /** Returns the copies in the order of their names, or in that of the file which lists them. */
  List<Member> readAll(@Nullable Commit tip) throws IOException {
    List<Release> releases = series.planner().ordered(series.unread());
    int readers = options.read().readers();
    Map<String, Reading> readings =
        new FailureCollector(true).readAll(releases, readers, release -> read(release, progress));
    Map<String, Recognised> known = recognise(readings);
    if (!known.isEmpty()) {
      repo.orElseThrow()
          .completeTrees(
              known.values().stream().map(found -> requireNonNull(found.existing()).id()).toList());
    }
    Map<String, Reading> settled =
        new FailureCollector(true)
            .readAll(
                releases,
                readers,
                release -> {
                  Reading reading = requireNonNull(readings.get(release.name()));
                  Recognised found = known.get(release.name());
                  return found == null ? reading : asCommitted(reading, found);
                });
    List<Trees.File> atTip = tip == null ? List.of() : filesOf(tip);
    List<Wrappers.Candidate> candidates = new ArrayList<>();
    for (Release release : releases) {
      Reading reading = requireNonNull(settled.get(release.name()));
      Artifact first = release.first();
      if (!known.containsKey(release.name())
          && first.rename() != null
          && atTip.size() == 1
          && !series.input().isChosen()) {
        // The commonest name of a file's versions may change as they grow in number.
        reading =
            read(
                release.madeOf(List.of(first.asFile(atTip.get(0).path().name().toString()))),
                new Progress(1));
        settled.put(release.name(), reading);
      }
      candidates.add(new Wrappers.Candidate(reading.files(), first.isArchive(), reading.levels()));
    }
    if (tip != null) {
      candidates.add(
          new Wrappers.Candidate(Fingerprint.of(atTip, contents), false, OptionalInt.of(0)));
    }
    List<Integer> levels = Wrappers.choose(candidates);
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < releases.size(); i++) {
      Recognised found = known.get(releases.get(i).name());
      members.add(
          member(
              requireNonNull(settled.get(releases.get(i).name())),
              levels.get(i),
              found == null ? null : found.existing()));
    }
    return members;
  }

  /**
   * Finds the copies that the repository has. A tag may hold a date, which may have been replaced.
   */
  private Map<String, Recognised> recognise(Map<String, Reading> readings) {
    Map<String, ReleaseFacts> claimed = new HashMap<>();
    readings.forEach(
        (name, reading) ->
            claimed.put(
                name,
                new ReleaseFacts(
                    FileTimes.of(
                        copy(reading.release(), reading.files(), false).claimed().stream()
                            .toArray()),
                    Optional.empty())));
    Map<String, Recognised> known = new HashMap<>();
    for (ContentFacts facts : List.of(series.facts(claimed, Map.of()), series.unread())) {
      series.planner().recognise(facts, history).stream()
          .filter(found -> found.existing() != null)
          .forEach(found -> known.putIfAbsent(found.name(), found));
    }
    return known;
  }

  /** Reads a copy with its wrapper folders, unless the user has said what to do with those. */
  private Reading read(Release release, Progress told) throws IOException {
    if (options.hasFixedStrip(release)) {
      return new Reading(release, fingerprint(draft(release, told)), 0, OptionalInt.of(0));
    }
    TreeMaker.Draft whole = draft(withStrip(release, 0), told);
    // A pattern such as *.bak may have matched a wrapper. It does not once that is stripped.
    for (int skipped = 1; !whole.hasFiles() && skipped <= MOST_WRAPPERS; skipped++) {
      TreeMaker.Draft inner = draft(withStrip(release, skipped), new Progress(1));
      if (inner.tree().warnings().stream()
          .anyMatch(warning -> warning.topic() == Topic.STRIPPING)) {
        break;
      } else if (inner.hasFiles()) {
        return new Reading(release, fingerprint(inner), skipped, OptionalInt.empty());
      }
    }
    return new Reading(release, fingerprint(whole), 0, OptionalInt.empty());
  }

  private TreeMaker.Draft draft(Release release, Progress told) throws IOException {
    return new TreeMaker(contents.inserter(), null, told)
        .make(options.recipeOfOwnFiles(release), Folder::new);
  }

  private Fingerprint fingerprint(TreeMaker.Draft draft) {
    return Fingerprint.of(Trees.files(draft.root()), contents);
  }

  /** Returns the way of reading a copy that comes nearest to its commit. */
  private Reading asCommitted(Reading usual, Recognised found) throws IOException {
    List<Trees.File> files = filesOf(requireNonNull(found.existing()));
    Fingerprint stored = Fingerprint.of(files, contents).stripped(0);
    Reading best = matching(usual, stored);
    if (files.isEmpty() && usual.skipped() > 0) {
      // Release 1.1.0 let the pattern empty the copy.
      best = new Reading(usual.release(), stored, 0, OptionalInt.of(0));
    }
    for (Release other :
        distance(best, stored) == 0 ? List.<Release>of() : otherWays(usual.release(), files)) {
      Reading reading = matching(read(other, new Progress(1)), stored);
      best = distance(reading, stored) < distance(best, stored) ? reading : best;
    }
    Release release = best.release();
    if (options.history().tag().uses("date")
        && found.tag() != null
        && !release.metadata().has(Field.TAG)) {
      release = release.with(release.metadata().with(Field.TAG, found.tag(), Pile.origin(release)));
    }
    // Files that the commit has from INCLUDE, or lacks under git's rules, are no edits.
    boolean hasChanged = best.files().stripped(best.levels().orElse(0)).hasEditsOf(stored);
    return new Reading(
        release,
        best.files(),
        best.skipped(),
        best.levels(),
        hasChanged && options.read().rules().isEmpty());
  }

  /** Lists the other ways in which an earlier run, or an earlier release, may have read a copy. */
  private static List<Release> otherWays(Release release, List<Trees.File> stored) {
    List<Release> ways = new ArrayList<>();
    ways.add(release.with(release.metadata().with(Field.OLD_KEY_TEST, true, Pile.origin(release))));
    Artifact first = release.first();
    if (first.kind() == Artifact.Kind.FILE && stored.size() == 1) {
      ways.add(release.madeOf(List.of(first.asFile(stored.get(0).path().name().toString()))));
    } else if (first.kind() == Artifact.Kind.FILE
        && FileNames.isDocument(first.fileName())
        && stored.stream()
            .anyMatch(
                file ->
                    file.path()
                        .latin1()
                        .matches("\\[Content_Types].xml|mimetype|(word/)?document.xml"))) {
      ways.add(
          release.madeOf(
              List.of(Artifact.of(first.source(), first.path(), Artifact.Kind.ARCHIVE))));
    }
    return ways;
  }

  private static Reading matching(Reading reading, Fingerprint stored) {
    int levels = reading.levels().orElseGet(() -> Wrappers.matching(reading.files(), stored));
    // Without the commit's files there is nothing to go by, and the other copies decide.
    return stored.size() == 0
        ? reading
        : new Reading(
            reading.release(), reading.files(), reading.skipped(), OptionalInt.of(levels));
  }

  private static int distance(Reading reading, Fingerprint stored) {
    return reading.files().stripped(reading.levels().orElse(0)).distance(stored);
  }

  /** Lists the files of a commit, or none if it is damaged. {@link Repair} stores it again. */
  private List<Trees.File> filesOf(Commit commit) throws IOException {
    repo.orElseThrow().completeTrees(List.of(commit.id()));
    try (ObjectReader reader = repo.orElseThrow().jgit().newObjectReader()) {
      return Trees.files(Trees.read(reader, commit.tree()));
    } catch (MissingObjectException e) {
      return List.of();
    }
  }

  /**
   * Reads a commit that no copy of the pile stands for, so that new copies can be held against it.
   */
  Copy read(Commit commit) throws IOException {
    List<Trees.File> stored =
        filesOf(commit).stream().filter(file -> file.mode().getObjectType() == OBJ_BLOB).toList();
    repo.orElseThrow().completeBlobs(stored.stream().map(Trees.File::id).toList());
    List<Trees.File> files = new ArrayList<>();
    Inserter inserter = contents.inserter();
    try (ObjectReader reader = repo.orElseThrow().jgit().newObjectReader()) {
      for (Trees.File file : stored) {
        try {
          if (!sizes.containsKey(file.id())) {
            try (ObjectStream in = reader.open(file.id(), OBJ_BLOB).openStream()) {
              inserter.insert(OBJ_BLOB, file.path(), in.getSize(), in);
              sizes.put(file.id(), in.getSize());
            }
          }
          files.add(
              new Trees.File(
                  file.path(), file.mode(), file.id(), requireNonNull(sizes.get(file.id())), 0));
        } catch (MissingObjectException e) {
          files.add(file);
        }
      }
    }
    OptionalLong date =
        Stream.ofNullable(commit.date()).mapToLong(Instant::getEpochSecond).findFirst();
    return new Copy(
        commit.id().name(),
        Fingerprint.of(files, contents).stripped(0),
        date,
        date.isPresent(),
        true);
  }

  private Member member(Reading reading, int levels, @Nullable Commit commit) throws IOException {
    Release release = reading.release();
    Fingerprint files = reading.files().stripped(levels);
    List<Artifact> twins = new ArrayList<>();
    for (Artifact twin : release.otherFormats()) {
      twins.add(placed(twin, release, files));
    }
    Release stripped =
        options.hasFixedStrip(release) ? release : withStrip(release, reading.skipped() + levels);
    Copy copy = copy(release, files, commit != null);
    if (commit != null && reading.hasChanged()) {
      // It is placed as it was imported. The comparison with its commit reports the change.
      Copy old = read(commit);
      copy = new Copy(copy.name(), old.files(), old.written(), old.isFirm(), true);
    }
    return new Member(stripped.withOtherFormats(twins), copy, commit);
  }

  /** Strips a copy in another format as far as makes it match the one that is taken. */
  private Artifact placed(Artifact twin, Release release, Fingerprint taken) throws IOException {
    try {
      Fingerprint files =
          fingerprint(
              draft(
                  release.madeOf(List.of(twin.placed(Strip.NONE, twin.prefix()))),
                  new Progress(1)));
      return twin.prefix().isRoot()
          ? twin.placed(new Strip(Wrappers.matching(files, taken)), twin.prefix())
          : twin;
    } catch (Failure onlyVerifyNeedsIt) {
      return twin;
    }
  }

  /**
   * Lists the archives near the top of a new folder that hold another copy of it, as backup.zip
   * may.
   */
  List<TreePath> packedCopiesIn(Release release, Copy copy) throws IOException {
    Artifact folder = release.first();
    List<TreePath> packed = new ArrayList<>();
    for (TreePath name :
        folder.kind() == Artifact.Kind.FOLDER ? copy.files().near(2) : List.<TreePath>of()) {
      Path file = DiskPaths.resolve(folder.path(), copy.files().removed.resolve(name));
      if (FileNames.isPlainArchive(name.latin1())
          && !Archives.withoutEnding(name.latin1()).equals(name.latin1())
          && Os.isFile(file)) {
        try {
          Release inner =
              release.madeOf(List.of(Artifact.of(name.toString(), file, Artifact.Kind.ARCHIVE)));
          Fingerprint files =
              fingerprint(TreeMaker.preview(options.recipeOfOwnFiles(withStrip(inner, 0))));
          if (files.stripped(Wrappers.matching(files, copy.files())).hasMostPathsOf(copy.files())) {
            packed.add(name);
          }
        } catch (Failure noSoundArchive) {
          // It is committed as a file in any case.
        }
      }
    }
    return packed;
  }

  private static Release withStrip(Release release, int levels) {
    return release.madeOf(
        List.of(release.first().placed(new Strip(levels), release.first().prefix())));
  }

  /**
   * Gives a copy the date of its sidecar or cell, or else the date in its name, unless the file
   * times tell that more exactly. A backup is made some time after its last change, and a name with
   * only a month stands for that month's first day, so a name has a month's slack.
   */
  private Copy copy(Release release, Fingerprint files, boolean isImported) {
    Optional<Instant> stated = series.planner().writtenDate(release);
    Optional<Instant> date =
        stated.or(
            () ->
                series
                    .planner()
                    .dateInName(release)
                    .map(
                        named ->
                            files
                                .newest()
                                .filter(
                                    own ->
                                        own.isAfter(named)
                                            && own.isBefore(named.plus(Duration.ofDays(31))))
                                .orElse(named)));
    return new Copy(
        release.name(),
        files,
        date.stream().mapToLong(Instant::getEpochSecond).findFirst(),
        stated.isPresent(),
        isImported);
  }
}
