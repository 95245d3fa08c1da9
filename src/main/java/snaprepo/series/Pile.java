package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.copies.Copy;
import snaprepo.copies.CopyDates;
import snaprepo.copies.CopyOrder;
import snaprepo.copies.Fingerprint;
import snaprepo.copies.Wrappers;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Topic;
import snaprepo.history.Commit;
import snaprepo.history.ExistingHistory;
import snaprepo.input.Field;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.tree.FileTimes;
import snaprepo.tree.Folder;
import snaprepo.tree.Strip;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.Trees;

/**
 * Carries out {@code --copies}: reads each copy once for its fingerprint, and decides from all of
 * them on wrapper folders, order and dates. The result is an ordinary series whose order is listed.
 */
public final class Pile {
  /**
   * The slack that a date in a name is given. A backup is made some time after its last change, and
   * a name with only a month stands for that month's first day.
   */
  private static final Duration MONTH = Duration.ofDays(31);

  private final Series series;
  private final Listener listener;

  private Pile(Series series, Listener listener) {
    this.series = series;
    this.listener = listener;
  }

  /**
   * Returns the series with its copies lined up, or as it is if it is no pile of copies.
   *
   * @param repo the repository whose tip new copies must match, if there is one
   */
  public static Series arrange(
      Series series, ExistingHistory history, Optional<Repo> repo, Listener listener)
      throws IOException {
    if (!series.options().history().shape().copies()) {
      return series;
    } else if (series.input().releases().size() > CopyOrder.MOST_COPIES) {
      throw new Failure(
          "--copies takes at most 1,000 copies, since it compares each with every other",
          "import them in parts, with --match and --append");
    }
    List<Wrappers.Candidate> tip = new ArrayList<>();
    Commit commit = series.planner().tip(series.unread(), history);
    if (commit != null) {
      repo.orElseThrow().completeTrees(List.of(commit.id()));
      try (ObjectReader reader = repo.orElseThrow().jgit().newObjectReader()) {
        tip.add(
            new Wrappers.Candidate(
                Fingerprint.of(Trees.files(Trees.read(reader, commit.tree()))),
                false,
                OptionalInt.of(0)));
      } catch (MissingObjectException e) {
        // The copies then choose their wrappers among themselves, and Repair stores the tree again.
      }
    }
    return new Pile(series, listener).arrange(tip);
  }

  private Series arrange(List<Wrappers.Candidate> tip) throws IOException {
    List<Release> releases = series.planner().ordered(series.unread());
    List<Wrappers.Candidate> candidates = read(releases);
    List<Integer> levels =
        Wrappers.choose(Stream.concat(candidates.stream(), tip.stream()).toList());
    Map<String, Release> stripped = new HashMap<>();
    List<Copy> copies = new ArrayList<>();
    for (int i = 0; i < releases.size(); i++) {
      Release release = releases.get(i);
      stripped.put(
          release.name(),
          candidates.get(i).fixed().isPresent()
              ? release
              : withStrip(release, new Strip(levels.get(i))));
      Fingerprint files = candidates.get(i).files().stripped(levels.get(i));
      copies.add(new Copy(release.name(), files, writtenDate(release, files)));
    }
    CopyOrder found = CopyOrder.of(copies);
    boolean isListed = series.input().orderedBy() != null;
    List<Copy> order = isListed ? copies : found.copies();
    if (!isListed && found.isDirectionGuessed()) {
      warnOfDirection(order.get(0).name(), order.get(order.size() - 1).name());
    }
    Map<String, FileTimes> dates = new HashMap<>();
    Copy previous = null;
    for (CopyDates.Dated dated : CopyDates.of(order, found.believed())) {
      String name = dated.copy().name();
      dates.put(name, FileTimes.of(dated.time()));
      if (dated.replaced().isPresent()) {
        // The copy's written dates are dropped, since they would win over the date chosen here.
        stripped.computeIfPresent(
            name,
            (same, release) ->
                release.with(
                    release.metadata().without(Field.AUTHOR_DATE).without(Field.COMMITTER_DATE)));
        warnOfDate(dated, previous);
      }
      previous = dated.copy();
    }
    return series.linedUp(
        order.stream().map(copy -> requireNonNull(stripped.get(copy.name()))).toList(), dates);
  }

  /** Reads each copy with its wrapper folders, unless the user has said what to do with those. */
  private List<Wrappers.Candidate> read(List<Release> releases) throws IOException {
    Progress progress = listener.begin("Comparing " + releases.size() + " copies", releases.size());
    int readers = series.options().read().readers();
    return List.copyOf(
        new FailureCollector(true)
            .readAll(releases, readers, release -> read(release, progress))
            .values());
  }

  private Wrappers.Candidate read(Release release, Progress progress) throws IOException {
    boolean isFixed = series.options().hasFixedStrip(release);
    TreeMaker.Recipe recipe =
        series.options().recipeOfOwnFiles(isFixed ? release : withStrip(release, Strip.NONE));
    Folder root =
        new TreeMaker(new HashingInserter(), null, progress).make(recipe, Folder::new).root();
    return new Wrappers.Candidate(
        Fingerprint.of(Trees.files(root)),
        release.first().isArchive(),
        isFixed ? OptionalInt.of(0) : OptionalInt.empty());
  }

  private static Release withStrip(Release release, Strip strip) {
    return release.madeOf(List.of(release.first().placed(strip, release.first().prefix())));
  }

  /**
   * Returns the date that a sidecar or table gives the copy, or else the date in its name, unless
   * the file times tell that more exactly.
   */
  private OptionalLong writtenDate(Release release, Fingerprint files) {
    Optional<Instant> date = series.planner().writtenDate(release);
    if (date.isEmpty()) {
      Optional<Instant> newest = files.newest();
      date =
          series
              .planner()
              .dateInName(release)
              .map(
                  named ->
                      newest
                          .filter(own -> own.isAfter(named) && own.isBefore(named.plus(MONTH)))
                          .orElse(named));
    }
    return date.stream().mapToLong(Instant::getEpochSecond).findFirst();
  }

  private void warnOfDirection(String oldest, String newest) {
    listener.warn(
        Topic.ORDER,
        String.format(
            "the copies have no dates that can be believed, so their content gives the order, and"
                + " its direction is a guess: %s is taken as the newest; to turn it round, write an"
                + " early date in %s.date and a later one in %s.date",
            newest, newest, oldest));
  }

  /**
   * Warns that a copy gets another date than it claims. It says nothing of a duplicate, which makes
   * no commit, or of a change of less than an hour.
   */
  private void warnOfDate(CopyDates.Dated dated, @Nullable Copy previous) {
    long claimed = dated.replaced().orElseThrow();
    if (Math.abs(claimed - dated.time()) >= Duration.ofHours(1).toSeconds()
        && (previous == null || !previous.files().hasSameFiles(dated.copy().files()))) {
      String name = dated.copy().name();
      listener.warn(
          Topic.DATES,
          String.format(
              "%s is dated %s, which does not fit its place among the copies, so it gets %s; write"
                  + " the true date in %s.date",
              name, day(claimed), day(dated.time()), name));
    }
  }

  private static LocalDate day(long seconds) {
    return LocalDate.ofInstant(Instant.ofEpochSecond(seconds), ZoneOffset.UTC);
  }
}
