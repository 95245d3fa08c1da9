package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.copies.Arrangement;
import snaprepo.copies.Contents;
import snaprepo.copies.Copy;
import snaprepo.copies.CopyDates;
import snaprepo.copies.Subfolder;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;
import snaprepo.history.Commit;
import snaprepo.history.Dating;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Planner;
import snaprepo.input.Artifact;
import snaprepo.input.Field;
import snaprepo.input.Metadata;
import snaprepo.input.Release;
import snaprepo.repo.Repo;

/**
 * Carries out {@code --copies}. The result is an ordinary series with a listed order, in which the
 * wrappers, dates, parents and branches are written as a table would have them.
 *
 * <ol>
 *   <li>{@link PileReader} reads the copies, and finds those that the repository has.
 *   <li>{@link Arrangement} places them all, as if none were imported yet. So an import in steps
 *       gives what one import gives, as long as the later copies do not overturn anything.
 *   <li>Only the new copies take their places from that. The others keep theirs.
 * </ol>
 */
public final class Pile {
  /** The most commits that are read in place of copies that have left the input folder. */
  private static final int MOST_DEPARTED = 50;

  private final Series series;
  private final Planner planner;
  private final ExistingHistory history;
  private final PileWarnings warnings;
  private final @Nullable Commit tip;
  private final Map<Copy, Release> releases = new LinkedHashMap<>();
  private final Map<Copy, Commit> commits = new HashMap<>();

  /** The date of each copy that has one by now, in seconds since 1970. */
  private final Map<Copy, Long> dates = new HashMap<>();

  private Pile(Series series, ExistingHistory history, Listener listener) {
    this.series = series;
    this.planner = series.planner();
    this.history = history;
    this.tip = planner.tip(series.unread(), history);
    this.warnings = new PileWarnings(planner.branch(series.unread(), history), listener);
  }

  /**
   * Returns the series with its copies arranged, or as it is if it is no pile of copies.
   *
   * @param repo the repository that has the history, if there is one
   */
  public static Series arrange(
      Series found,
      ExistingHistory history,
      Optional<Repo> repo,
      Environment env,
      Listener listener)
      throws IOException {
    if (!found.options().input().copies()) {
      return found;
    }
    Series series =
        history.tags().isEmpty()
            ? found
            : keepingFoldersWhole(found, history, repo.orElseThrow(), env, listener);
    if (series.input().releases().size() > Arrangement.MOST_COPIES) {
      throw new Failure(
          "--copies takes at most 1,000 copies, since it compares each with every other",
          "import them in parts, with --match and --append");
    } else if (!series.input().isChosen() && !openedFolders(series).isEmpty()) {
      listener.note(
          "Opened as holding copies: "
              + Text.some(openedFolders(series).stream().map(DiskPaths::text).toList(), 5));
    }
    PileReader reader = new PileReader(series, history, repo, listener);
    return new Pile(series, history, listener).arrange(reader);
  }

  private static Set<Path> openedFolders(Series series) {
    return series.input().releases().stream()
        .map(release -> TreePath.of(release.first().source()))
        .filter(source -> source.depth() > 1 && series.options().input().matches().isEmpty())
        .map(source -> DiskPaths.resolve(series.options().input().folder(), source.names().get(0)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** Reads the input again if it has opened a folder that the repository has as one copy. */
  private static Series keepingFoldersWhole(
      Series series, ExistingHistory history, Repo repo, Environment env, Listener listener)
      throws IOException {
    Set<Path> closed = new HashSet<>();
    for (Path folder : openedFolders(series)) {
      String name = DiskPaths.name(folder);
      Release whole =
          Release.of(name, null, List.of(Artifact.of(name, folder, Artifact.Kind.FOLDER)));
      if (!series.planner().tagged(List.of(whole), series.unread(), history).isEmpty()) {
        closed.add(folder);
      }
    }
    SeriesOptions options = series.options();
    return closed.isEmpty()
        ? series
        : Series.read(
            options.with(options.input().closing(closed)),
            Optional.of(repo.dir().top()),
            env,
            listener);
  }

  /** Returns the origin of a field that is inferred for a copy. */
  static Metadata.Origin origin(Release release) {
    return new Metadata.Origin("--copies", release.first().path(), true, true);
  }

  private Series arrange(PileReader reader) throws IOException {
    for (PileReader.Member member : reader.readAll(tip)) {
      releases.put(member.copy(), member.release());
      if (member.commit() != null) {
        commits.put(member.copy(), member.commit());
      }
    }
    List<Copy> fresh = releases.keySet().stream().filter(copy -> !copy.isImported()).toList();
    if (!series.input().isChosen()) {
      DifferentFiles.refuse(releases, reader.contents);
    }
    Map<TreePath, List<Copy>> nested = new TreeMap<>();
    for (Copy copy : fresh) {
      Stream.concat(
              Subfolder.nestedIn(copy.files(), reader.contents).stream(),
              reader.packedCopiesIn(release(copy), copy).stream())
          .forEach(path -> nested.computeIfAbsent(path, first -> new ArrayList<>()).add(copy));
    }
    warnings.ofNested(nested, series.options().filter().ignores());
    List<Copy> order =
        series.input().orderedBy() != null ? asListed(reader) : placed(reader, fresh);
    return series.linedUp(
        order.stream()
            .map(this::release)
            .map(one -> one.with(one.metadata().with(Field.INFORMAL, true, origin(one))))
            .toList());
  }

  /** Dates the copies of each branch, which keep the order in which a file lists them. */
  private List<Copy> asListed(PileReader reader) {
    List<Copy> listed = List.copyOf(releases.keySet());
    Set<String> believed = Arrangement.of(listed, reader.contents, List.of()).believed();
    Map<Object, List<Copy>> lines = new LinkedHashMap<>();
    for (Copy copy : listed) {
      Metadata metadata = release(copy).metadata();
      boolean standsAlone = metadata.get(Field.PARENT) != null || metadata.isNone(Field.BRANCH);
      lines
          .computeIfAbsent(
              standsAlone ? copy : Optional.ofNullable(metadata.get(Field.BRANCH)),
              first -> new ArrayList<>())
          .add(copy);
    }
    lines.values().forEach(line -> date(line, believed).forEach(warnings::ofListedDate));
    return listed;
  }

  /** Places and dates the new copies, and returns all copies with each after its parent. */
  private List<Copy> placed(PileReader reader, List<Copy> fresh) throws IOException {
    // A sidecar that names a copy's parent has placed it already.
    List<Copy> named =
        releases.keySet().stream()
            .filter(copy -> release(copy).metadata().has(Field.PARENT))
            .toList();
    List<Copy> free = new ArrayList<>(releases.keySet());
    free.removeAll(named);
    List<Copy> order = imported(free);
    List<Copy> onBranch = new ArrayList<>();
    for (Copy copy : order) {
      if (tip != null && history.contains(tip, requireNonNull(commits.get(copy)))) {
        onBranch.add(copy);
      } else {
        set(copy, Field.BRANCH, null);
      }
    }
    if (free.stream().anyMatch(fresh::contains)) {
      for (Commit commit : departed()) {
        Copy stored = reader.read(commit);
        commits.put(stored, commit);
        free.add(stored);
        onBranch.add(stored);
      }
      onBranch = imported(onBranch);
      order.addAll(
          placeNew(Arrangement.of(free, reader.contents, onBranch), onBranch, reader.contents));
    }
    for (Copy copy : named) {
      date(List.of(copy), Set.of());
      long time = copy.claimed().orElse(Long.MAX_VALUE);
      order.add(
          (int)
              order.stream()
                  .takeWhile(other -> dates.getOrDefault(other, other.claimed().orElse(0)) <= time)
                  .count(),
          copy);
    }
    return order;
  }

  /**
   * Lists the tip and the last tagged commits before it, as far as the pile has no copy of them. A
   * new copy is held against them too, since it may be an old draft whose original was deleted.
   */
  private List<Commit> departed() {
    return Stream.iterate(
            tip,
            Objects::nonNull,
            commit ->
                commit.parents().isEmpty() ? null : history.resolve(commit.parents().get(0).name()))
        .limit(Arrangement.MOST_COPIES)
        .filter(commit -> commit.equals(tip) || history.isTagged(commit))
        .filter(commit -> !commits.containsValue(commit))
        .limit(MOST_DEPARTED)
        .toList();
  }

  /** Lists those of the copies that the repository has, in the order of its history. */
  private List<Copy> imported(List<Copy> copies) {
    Map<Commit, Integer> places = new HashMap<>();
    List<Copy> imported = new ArrayList<>(copies.stream().filter(Copy::isImported).toList());
    if (!imported.isEmpty()) {
      history.commits().forEach(commit -> places.put(commit, places.size()));
    }
    imported.sort(Comparator.comparing(copy -> places.getOrDefault(commits.get(copy), 0)));
    return imported;
  }

  /** Gives the new copies their places, and returns them with those of the main branch first. */
  private List<Copy> placeNew(Arrangement found, List<Copy> onBranch, Contents contents) {
    List<Arrangement.Place> places = found.places();
    int end =
        IntStream.range(0, places.size())
            .filter(
                i ->
                    places.get(i).kind() == Arrangement.Kind.MAIN
                        && onBranch.contains(places.get(i).copy()))
            .max()
            .orElse(-1);
    List<Copy> main = new ArrayList<>();
    List<Arrangement.Place> beside = new ArrayList<>();
    for (int i = 0; i < places.size(); i++) {
      Arrangement.Place place = places.get(i);
      if (place.copy().isImported()) {
        continue;
      }
      if (place.kind() != Arrangement.Kind.MAIN || (i < end && place.isDuplicate())) {
        // A line that forks below a merge is named after its first copy that is off the branch.
        Copy first =
            places.stream()
                .filter(
                    other -> other.line().equals(place.line()) && !onBranch.contains(other.copy()))
                .findFirst()
                .orElseThrow()
                .copy();
        beside.add(
            new Arrangement.Place(
                place.copy(), place.kind(), place.parent(), first, place.isDuplicate()));
      } else {
        requireAfterTip(place.copy(), i < end);
        main.add(place.copy());
      }
    }
    List<Copy> line = Stream.concat(onBranch.stream(), main.stream()).toList();
    warnings.ofMainLine(found, line, date(line, found.believed()));
    warnings.ofHolders(line, contents);
    for (Arrangement.Place place : beside) {
      Copy copy = place.copy();
      set(copy, Field.PARENT, place.parent() == null ? null : place.parent().name());
      set(
          copy,
          Field.BRANCH,
          place.kind() == Arrangement.Kind.DIVERGED ? PileWarnings.branchOf(place) : null);
      date(Stream.concat(Stream.ofNullable(place.parent()), Stream.of(copy)).toList(), Set.of());
      main.add(copy);
    }
    warnings.ofThoseBeside(beside, line);
    return main;
  }

  /**
   * Refuses a new copy that belongs before the tip. A date that the user has stated decides that,
   * and else the arrangement.
   */
  private void requireAfterTip(Copy copy, boolean isPlacedBefore) {
    Instant end = tip == null ? null : tip.date();
    if ((copy.isFirm() && end != null && !commitsHaveOneDate(copy))
        ? copy.claimed().orElseThrow() < end.getEpochSecond()
        : isPlacedBefore) {
      throw warnings.tooOld(copy);
    } else if (isPlacedBefore) {
      warnings.ofLackedWork(copy);
    }
  }

  /** Returns whether an option or the environment dates the commits, and not the copies. */
  private boolean commitsHaveOneDate(Copy copy) {
    return !planner.isDatedByFiles(release(copy).with(Metadata.EMPTY), Dating.Role.AUTHOR);
  }

  /**
   * Dates those copies of a line that are new and have no date yet, and returns their dates. The
   * others keep theirs.
   */
  private List<CopyDates.Dated> date(List<Copy> line, Set<String> believed) {
    boolean trustsCommits = !commitsHaveOneDate(releases.keySet().iterator().next());
    List<Copy> fixed = new ArrayList<>();
    for (Copy copy : line) {
      Instant committed =
          trustsCommits && commits.containsKey(copy)
              ? requireNonNull(commits.get(copy)).date()
              : null;
      if (committed != null) {
        dates.put(copy, committed.getEpochSecond());
      }
      fixed.add(dates.containsKey(copy) ? copy.dated(requireNonNull(dates.get(copy))) : copy);
    }
    List<CopyDates.Dated> made = new ArrayList<>();
    for (CopyDates.Dated dated : CopyDates.of(fixed, believed)) {
      Copy copy = dated.copy();
      if (!copy.isImported()
          && releases.containsKey(copy)
          && dates.putIfAbsent(copy, dated.time()) == null) {
        setDate(copy, Field.AUTHOR_DATE, Dating.Role.AUTHOR, dated.time());
        setDate(copy, Field.COMMITTER_DATE, Dating.Role.COMMITTER, dated.time());
        made.add(dated);
      }
    }
    return made;
  }

  private void setDate(Copy copy, Field<OffsetDateTime> field, Dating.Role role, long time) {
    Release release = release(copy);
    if (planner.isDatedByFiles(release, role)) {
      OffsetDateTime date = Instant.ofEpochSecond(time).atOffset(ZoneOffset.UTC);
      releases.put(copy, release.with(release.metadata().with(field, date, origin(release))));
    }
  }

  /** Sets a copy's parent or branch, or says with null that it has none. */
  private void set(Copy copy, Field<String> field, @Nullable String value) {
    Release release = release(copy);
    releases.put(
        copy,
        release.with(
            release.metadata().withOptional(field, Optional.ofNullable(value), origin(release))));
  }

  private Release release(Copy copy) {
    return requireNonNull(releases.get(copy));
  }
}
