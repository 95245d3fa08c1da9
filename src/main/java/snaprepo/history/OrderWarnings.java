package snaprepo.history;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.text.ShellWords;
import snaprepo.input.Field;
import snaprepo.input.OrderFile;
import snaprepo.naming.DateChoice;
import snaprepo.naming.VersionNames;

/**
 * Warns where the releases' dates speak against their order, and offers a remedy that has been
 * tried.
 */
final class OrderWarnings {
  private final Graph graph;
  private final Timeline timeline;
  private final boolean infers;
  private final Advice advice;

  /** The dated releases whose place comes from the order alone, and from no named parent. */
  private final List<Entry> line = new ArrayList<>();

  /** The places in {@link #line} of the releases that are dated before their predecessors. */
  private final List<Integer> reversals = new ArrayList<>();

  /**
   * The places in {@link #reversals} that are not explained by the maintenance of an older line.
   */
  private final List<Integer> suspects = new ArrayList<>();

  /** Prepares the checks, which use only the dates of the entries that pass the test. */
  OrderWarnings(Graph graph, boolean infers, Predicate<Entry> hasTrueDate, Advice advice) {
    this.graph = graph;
    this.timeline = graph.timeline;
    this.infers = infers;
    this.advice = advice;
    findLine(hasTrueDate);
    findReversals();
  }

  private void findLine(Predicate<Entry> hasTrueDate) {
    Set<Parent> followed = new HashSet<>();
    timeline.fresh().forEach(entry -> graph.firstParent(entry).ifPresent(followed::add));
    for (Entry entry : timeline.entries()) {
      boolean isOnLine =
          infers
              || graph.isOnMain(entry)
              || (!entry.isInInput() && followed.contains(entry.commit()));
      if (isOnLine
          && entry.date != null
          && hasTrueDate.test(entry)
          && !entry.metadata().has(Field.PARENT)) {
        line.add(entry);
      }
    }
  }

  private void findReversals() {
    Instant earliest = Instant.MAX;
    for (int i = 1; i < line.size(); i++) {
      Entry previous = line.get(i - 1);
      Entry entry = line.get(i);
      earliest = Collections.min(List.of(earliest, date(previous)));
      if (isOrphan(entry)
          || (isBefore(entry, previous) && (entry.isNew() || (infers && previous.isNew())))) {
        reversals.add(i);
        if (isOrphan(entry)
            || !timeline.endsLine(previous, entry)
            || (entry.isNew() && date(entry).isBefore(earliest))) {
          suspects.add(i);
        }
      }
    }
  }

  private Instant date(Entry entry) {
    return timeline.date(entry);
  }

  private boolean isBefore(Entry entry, Entry other) {
    return ReleaseDates.isWellBefore(date(entry), date(other));
  }

  /**
   * Returns whether {@code --branches} finds no parent for a new release, since all lower ones are
   * dated after it.
   */
  private boolean isOrphan(Entry entry) {
    return infers && entry.isNew() && timeline.highestOutBefore(entry).isEmpty();
  }

  private String consequence(Entry entry) {
    return isOrphan(entry) && graph.firstParent(entry).isEmpty()
        ? "it has no parent"
        : "the history may be wrong";
  }

  /**
   * Warns if the dates contradict the order.
   *
   * @param isConfirmed whether the user has said that the order is right. A release for which
   *     {@code --branches} finds no parent is warned of even then.
   * @param namesKnowBetter whether the dates in the names look truer than those of the files
   */
  void warnOfReversals(boolean isConfirmed, boolean namesKnowBetter) {
    List<Integer> doubts =
        (infers ? suspects : reversals)
            .stream().filter(i -> !isConfirmed || isOrphan(line.get(i))).toList();
    if (doubts.isEmpty()) {
      return;
    }
    int first =
        doubts.stream().filter(i -> isOrphan(line.get(i))).findFirst().orElse(doubts.get(0));
    Entry entry = line.get(first);
    String otherwise =
        isOrphan(entry)
            ? ", or name a parent in " + entry + ".branch"
            : ", or confirm the order with --order version";
    Optional<String> remedy = fittingOption(namesKnowBetter);
    List<Entry> odd = remedy.isPresent() ? List.of() : oddOnes();
    if (odd.isEmpty()) {
      warn(
          reversal(first)
              + "; "
              + remedy.orElseGet(this::lastResort)
              + otherwise
              + hintAtCopies(first));
    }
    for (Entry misfit : odd) {
      warn(doesNotFit(misfit));
    }
  }

  private String doesNotFit(Entry misfit) {
    String message =
        String.format(
            "%s is dated %s, which alone does not fit its version, so %s; write the true date in"
                + " %s.date",
            misfit, ReleaseDates.day(date(misfit)), consequence(misfit), misfit);
    if (advice.works(options -> options.with(HistoryOptions.Order.DATE))) {
      return message + ", or if it is right, sort by the dates with --order date";
    }
    return message;
  }

  private String reversal(int place) {
    Entry entry = line.get(place);
    if (isOrphan(entry)) {
      return withDay(entry) + " is dated before all lower versions, so " + consequence(entry);
    }
    return withDay(entry)
        + " is dated before "
        + (infers ? "the lower version " : "its parent ")
        + withDay(line.get(place - 1))
        + ", so the order may be wrong";
  }

  private String withDay(Entry entry) {
    return entry + " (" + ReleaseDates.day(date(entry)) + ")";
  }

  /** Finds an option under which the dates and the order agree. */
  private Optional<String> fittingOption(boolean namesKnowBetter) {
    UnaryOperator<HistoryOptions> decimal = options -> options.with(HistoryOptions.Order.DECIMAL);
    if (namesKnowBetter && advice.works(options -> options.with(DateChoice.Rule.NAME))) {
      return Optional.of("--date name puts that right");
    } else if (advice.works(decimal)) {
      return Optional.of("the dates fit --order decimal");
    } else if (!infers && suspects.isEmpty() && advice.works(HistoryOptions::withBranches)) {
      return Optional.of("the dates fit maintenance branches, which --branches finds");
    } else if (!infers && advice.works(options -> decimal.apply(options).withBranches())) {
      return Optional.of("the dates fit --order decimal --branches");
    }
    return Optional.empty();
  }

  /**
   * Returns a hint at {@code --copies} if the names are no versions, and else the empty text. Such
   * names, with dates that contradict their order, are the mark of loose copies.
   */
  private String hintAtCopies(int place) {
    boolean areVersions =
        Timeline.areOfOneProject(line.get(place - 1), line.get(place))
            || VersionNames.isDotted(line.get(place).name);
    return infers || areVersions || !graph.timeline.existing().isEmpty()
        ? ""
        : "; if these are loose copies of one project, --copies finds their order";
  }

  private String lastResort() {
    return advice.works(options -> options.with(HistoryOptions.Order.DATE))
        ? "sort by the dates with --order date"
        : "correct the dates, or list the order in " + OrderFile.NAME;
  }

  /**
   * Returns the releases whose own dates are out of line and so cause the reversals. The list is
   * empty if any reversal has no such cause.
   */
  private List<Entry> oddOnes() {
    List<Entry> odd = new ArrayList<>();
    for (int place : suspects) {
      Entry early = line.get(place);
      Entry late = line.get(place - 1);
      // The last fix of an older line is no yardstick for the release after it, since it may be of
      // any date.
      Optional<Entry> before =
          at(place - 2).filter(entry -> !timeline.endsLine(entry, late) || !isBefore(early, entry));
      Optional<Entry> after = at(place + 1);
      boolean isTooLate =
          before
                  .map(entry -> !isBefore(early, entry))
                  .orElse(after.filter(entry -> isBefore(entry, late)).isPresent())
              && !(timeline.endsLine(late, early) && place > 1);
      Entry lower = timeline.endsLine(late, early) ? before.orElse(late) : late;
      boolean isTooEarly =
          after
              .map(entry -> !isBefore(entry, lower))
              .orElse(before.filter(entry -> isBefore(early, entry)).isPresent());
      if (isTooLate == isTooEarly || !Timeline.areOfOneProject(late, early)) {
        return List.of();
      }
      odd.add(isTooLate ? late : early);
    }
    return odd.stream().distinct().allMatch(Entry::isNew)
        ? odd.stream().distinct().toList()
        : List.of();
  }

  private Optional<Entry> at(int place) {
    return place >= 0 && place < line.size() ? Optional.of(line.get(place)) : Optional.empty();
  }

  /** Warns if a release goes on top of a commit that is no release, and is much newer. */
  void warnOfNewerTip(Predicate<Entry> hasTrueDate) {
    for (Entry entry : timeline.fresh()) {
      if (entry.date == null || !hasTrueDate.test(entry) || entry.metadata().has(Field.PARENT)) {
        continue;
      }
      if (graph.firstParent(entry).orElse(null) instanceof Parent.Existing tip
          && timeline.releaseOf(tip).isEmpty()) {
        OffsetDateTime tipDate = tip.commit().header().authored().time();
        if (ReleaseDates.isWellBefore(entry.date, tipDate.toInstant())) {
          warn(datedBeforeTip(entry, tipDate));
          return;
        }
      }
    }
  }

  private String datedBeforeTip(Entry entry, OffsetDateTime tipDate) {
    String branch = graph.branches.getOrDefault(entry, graph.main);
    return String.format(
        "%s is dated before the tip of %s (%s), on which it goes%s",
        withDay(entry), branch, tipDate.toLocalDate(), remedyForOlder(branch, true));
  }

  /**
   * Warns, under {@code --branches}, of a release that arrives after one which would have followed
   * it.
   */
  void warnOfLateArrival() {
    for (Entry old : timeline.existing()) {
      Entry parent =
          old.date == null || !old.followsByDefault()
              ? null
              : timeline.highestOutBefore(old).orElse(null);
      if (parent != null
          && parent.isNew()
          && parent.followsByDefault()
          && !graph.ancestry.reaches(old.commit(), parent.commit())) {
        warn(belongsBefore(parent, old));
        return;
      }
    }
  }

  private String belongsBefore(Entry late, Entry old) {
    String remedy = remedyForOlder(graph.main, false);
    if (remedy.isEmpty()) {
      remedy = "; to have it in its place, import all releases into a new OUTPUT";
    }
    return String.format(
        "%s belongs before %s, which is in the repository already, so it gets a branch of its"
            + " own%s",
        late, old, remedy);
  }

  /**
   * Warns, under {@code --branches}, if old releases start a history of their own beside the main
   * branch.
   */
  void warnOfSeparateHistory() {
    Entry lowest = timeline.entries().get(0);
    if (isOrphan(lowest)
        && !lowest.metadata().has(Field.PARENT)
        && timeline.existing().isEmpty()
        && graph.branches.containsKey(lowest)
        && !graph.isOnMain(lowest)
        && graph.history.branch(graph.main) != null
        && graph.grafts.isEmpty()) {
      warn(
          String.format(
              "%s is dated before the tip of %s, so it starts a history of its own on %s%s",
              lowest, graph.main, graph.branches.get(lowest), remedyForOlder(graph.main, false)));
    }
  }

  private String remedyForOlder(String branch, boolean mayBeBackport) {
    if (graph.grafts.isEmpty() && advice.works(options -> options.before(branch))) {
      return "; "
          + ShellWords.option("--before", branch)
          + " puts older releases under a history instead";
    } else if (mayBeBackport && advice.works(HistoryOptions::withBranches)) {
      return "; --branches puts it on a maintenance branch instead";
    }
    return "";
  }

  private void warn(String message) {
    graph.warnings.add(new Warning(Topic.ORDER, message));
  }
}
