package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.Warning;
import snaprepo.core.git.Person;
import snaprepo.input.Defaults;
import snaprepo.input.Field;
import snaprepo.input.Input;
import snaprepo.input.Release;

/**
 * Decides what a series becomes. It reads no content and writes nothing: all that it knows comes
 * from the input, the {@link ContentFacts}, and the questions that it asks of the existing history.
 */
public final class Planner {
  /**
   * What the repository has of a series.
   *
   * @param releases the releases in their order
   */
  public record Comparison(
      List<Recognised> releases,
      PossibleBases bases,
      Contradictions contradictions,
      List<Warning> warnings) {}

  private final Input input;
  private final HistoryOptions options;
  private final Environment env;
  private final List<Release> releases;
  private final ReleaseDates dates;
  private final Ordering ordering;

  public Planner(Input input, HistoryOptions options, Environment env) {
    this.input = input;
    this.options = options;
    this.env = env;
    this.releases = MainBranch.inPlaceOfDefault(input.releases(), options.shape().branch());
    this.dates = new ReleaseDates(releases, options, env);
    HistoryOptions.Order usual =
        options.defaults() == Defaults.MKREPO
            ? HistoryOptions.Order.NAME
            : HistoryOptions.Order.VERSION;
    this.ordering =
        new Ordering(
            input.orderedBy() != null ? null : requireNonNullElse(options.order(), usual),
            options.shape().infers()
                && releases.stream().noneMatch(release -> release.metadata().has(Field.BRANCH)),
            input.mixesKinds());
  }

  /** Returns the same planner for a changed input. */
  public Planner on(Input changed) {
    return new Planner(changed, options, env);
  }

  /** Returns the date that a table, a sidecar or {@code --date name} gives the release. */
  public Optional<Instant> writtenDate(Release release) {
    return Optional.ofNullable(dates.written(release, Dating.Role.AUTHOR))
        .map(date -> date.time().toInstant());
  }

  /**
   * Returns the date that the release's name clearly holds, whether or not {@code --date name} is
   * given.
   */
  public Optional<Instant> dateInName(Release release) {
    return dates.dayInName(release);
  }

  /** Returns the branch that the series goes on, or under which {@code --before} puts it. */
  public String branch(ContentFacts facts, ExistingHistory history) {
    HistoryOptions.Shape shape = options.shape();
    String named = shape.before() != null ? shape.before() : shape.branch();
    return named != null ? named : layOut(new Wording(options, facts), history).main;
  }

  /** Finds the tag and the commit that the repository has of each release. */
  public List<Recognised> recognise(ContentFacts facts, ExistingHistory history) {
    return new Recognition(dates, new Wording(options, facts), history).of(releases);
  }

  /** Returns whether nothing but the release's file times gives this date of its commit. */
  public boolean isDatedByFiles(Release release, Dating.Role role) {
    return dates.fixed(release, role) == null;
  }

  /** Returns the tip of the branch that new releases would go on, or null if there is none. */
  public @Nullable Commit tip(ContentFacts facts, ExistingHistory history) {
    return history.branch(layOut(new Wording(options, facts), history).main);
  }

  /** Returns whether the release's place or tag depends on its file times. */
  public boolean needsTimes(Release release) {
    boolean isPlaced = ordering.needsDates() || options.shape().before() != null;
    return (isPlaced && dates.written(release, Dating.Role.AUTHOR) == null)
        || isKnownByFileTimes(release);
  }

  /** Returns whether the release has its place in the order from its file times alone. */
  public boolean isSortedByFileTimes(Release release) {
    return ordering.order() == HistoryOptions.Order.DATE && needsTimes(release);
  }

  /**
   * Returns whether the tag, or the message of an untagged release, holds a date that its files
   * give.
   */
  private boolean isKnownByFileTimes(Release release) {
    Template known = release.metadata().isNone(Field.TAG) ? options.message() : options.tag();
    return known.uses("date")
        && release.metadata().get(Field.TAG) == null
        && dates.fixed(release, Dating.Role.AUTHOR) == null;
  }

  /** Returns whether the dates of the release's commit depend on its file times. */
  public boolean isDatedByFiles(Release release) {
    return Stream.of(Dating.Role.values()).anyMatch(role -> isDatedByFiles(release, role));
  }

  /**
   * Finds those of the releases whose tags the repository has, as far as that can be told before
   * they are read.
   */
  public List<Recognised> tagged(List<Release> asked, ContentFacts facts, ExistingHistory history) {
    Recognition recognition = new Recognition(dates, new Wording(options, facts), history);
    return asked.stream()
        .filter(release -> !isKnownByFileTimes(release))
        .map(recognition::byTag)
        .filter(found -> found.existing() != null)
        .toList();
  }

  /** Returns the tag that an import would give the release, or nothing if it would go untagged. */
  public Optional<String> tagOf(Release release, ContentFacts facts) {
    return Optional.ofNullable(
        new Recognition(dates, new Wording(options, facts), ExistingHistory.NONE)
            .byTag(release)
            .tag());
  }

  /** Returns the releases in their order, as far as these facts tell it. */
  public List<Release> ordered(ContentFacts facts) {
    List<Entry> entries =
        releases.stream()
            .map(
                release ->
                    new Entry(new Recognised(release, null, null), dates.released(release, facts)))
            .toList();
    return ordering.sort(entries, List.of(), ExistingHistory.NONE).entries().stream()
        .map(Entry::release)
        .toList();
  }

  /** Returns the branch that HEAD is on in a new repository. */
  public String firstBranch() {
    return MainBranch.of(releases, options.shape(), ExistingHistory.NONE, List::of);
  }

  /** Finds what the repository has of the series, and plans nothing. */
  public Comparison compare(ContentFacts facts, ExistingHistory history) {
    Wording wording = new Wording(options, facts);
    Graph graph = layOut(wording, history);
    List<Entry> own = graph.timeline.inInput();
    List<Warning> warnings =
        new ArrayList<>(NameWarnings.of(graph.timeline, input, options, ordering));
    OtherTags.find(graph, wording).ifPresent(other -> warnings.add(other.hint()));
    if (history.isShallow() && !graph.timeline.fresh().isEmpty()) {
      warnings.add(
          new Warning(
              Topic.TAGS,
              "the repository is a shallow clone, which may lack tags; run git fetch --unshallow"
                  + " --tags"));
    }
    // Claiming the tags refuses two releases with one tag, which could not both be in the
    // repository.
    TagNames tags = new TagNames(history);
    own.stream()
        .filter(entry -> !entry.isNew() && entry.tag != null)
        .forEach(entry -> tags.claim(entry.release(), requireNonNull(entry.tag)));
    PossibleBases bases =
        Bases.of(
            graph,
            input.changes(),
            options,
            entry -> graph.timeline.previous(entry).map(Entry::commit),
            warnings);
    return new Comparison(
        own.stream()
            .map(entry -> new Recognised(entry.release(), entry.tag, entry.existing))
            .toList(),
        bases,
        new Contradictions(graph),
        warnings);
  }

  /**
   * Plans the history.
   *
   * @param identity gives git's own person for a role, and is asked only if nothing else names one
   */
  public HistoryPlan plan(
      ContentFacts facts, ExistingHistory history, Function<Dating.Role, Person> identity) {
    Predicate<HistoryOptions> works =
        changed -> {
          try {
            Planner trial = new Planner(input, changed, env);
            // No option can change the order of informal snapshots, so no remedy is offered.
            return releases.stream().noneMatch(release -> release.metadata().has(Field.INFORMAL))
                && trial.plan(facts, history, identity, Advice.NONE).warnings().stream()
                    .noneMatch(warning -> warning.topic() == Topic.ORDER);
          } catch (Failure refused) {
            return false;
          }
        };
    // Many warnings may ask about one remedy, and each trial plans the whole series.
    Map<HistoryOptions, Boolean> tried = new HashMap<>();
    return plan(
        facts,
        history,
        identity,
        change -> tried.computeIfAbsent(change.apply(options), works::test));
  }

  private HistoryPlan plan(
      ContentFacts facts,
      ExistingHistory history,
      Function<Dating.Role, Person> identity,
      Advice advice) {
    Wording wording = new Wording(options, facts);
    Graph graph = layOut(wording, history);
    Optional<OtherTags.Found> imported = OtherTags.find(graph, wording);
    if (imported.isPresent()) {
      throw imported.get().refusal();
    }
    String before = options.shape().before();
    AppendChecks checks = new AppendChecks(graph);
    if (before == null) {
      append(graph, checks, advice);
    } else {
      graft(graph, before, advice);
    }
    Headers maker = new Headers(dates, wording, input.shared(), identity);
    Map<Entry, Header> headers = maker.of(graph);
    checks.requireNotImported(wording, headers);
    graph.requireAllReached();
    TagNames tags = new TagNames(history);
    List<PlannedCommit> commits =
        graph.timeline.inInput().stream()
            .map(entry -> commit(entry, requireNonNull(headers.get(entry)), graph, wording, tags))
            .toList();

    DateWarnings dateWarnings = new DateWarnings(graph.timeline, headers, dates);
    warnOfOrder(graph, dateWarnings.namesKnowBetter(), advice);
    List<Warning> warnings = new ArrayList<>(graph.warnings);
    PossibleBases bases = Bases.of(graph, input.changes(), options, graph::firstParent, warnings);
    warnings.addAll(NameWarnings.of(graph.timeline, input, options, ordering));
    warnings.addAll(
        CorrectionWarnings.of(graph, maker, ordering.order() == null || options.order() != null));
    warnings.addAll(OptionWarnings.of(graph, wording, ordering, releases));
    warnings.addAll(dateWarnings.ofChangelogs(facts, options.quotesChangelogs()));
    warnings.addAll(dateWarnings.warnings(facts, ordering));
    warnings.addAll(tags.warnings());
    warnings.addAll(OptionWarnings.ofDuplicates(commits));
    return new HistoryPlan(
        commits,
        bases,
        requireNonNullElse(before, graph.main),
        List.copyOf(graph.moves),
        List.copyOf(graph.grafts),
        warnings);
  }

  /** Recognises the releases, and sorts them with those that only the repository has. */
  private Graph layOut(Wording wording, ExistingHistory history) {
    List<Recognised> own = new Recognition(dates, wording, history).of(releases);
    SeriesTags tags = new SeriesTags(own, options, input, history);
    String main = MainBranch.of(releases, options.shape(), history, tags::landmarks);
    Ancestry ancestry = new Ancestry(history);
    boolean takesAnyName =
        options.order() == HistoryOptions.Order.NAME
            || options.order() == HistoryOptions.Order.DATE;
    Predicate<Commit> isOnMain =
        commit -> {
          Parent tip = Parent.of(history.branch(main));
          return tip != null && ancestry.reaches(tip, new Parent.Existing(commit));
        };
    List<Entry> departed = tags.departed(takesAnyName, isOnMain, !dates.areAllTheSame());
    List<Entry> entries =
        own.stream()
            .map(found -> new Entry(found, dates.released(found.release(), wording.facts())))
            .toList();
    return new Graph(ordering.sort(entries, departed, history), history, main);
  }

  private void append(Graph graph, AppendChecks checks, Advice advice) {
    checks.requireUpToDate();
    checks.requireNewIfShallow();
    if (ordering.infers()) {
      checks.requireParentsIfShallow();
      BranchInference inference = new BranchInference(graph, graph.main);
      inference.advanceMain();
      inference.moveMaintenanceBranches();
      return;
    }
    if (options.shape().branch() == null) {
      checks.requireBranch();
    }
    new Lineage(graph).append(advice);

    // The order is checked unless a file lists the releases, or the order is mkrepo's default by
    // name, which is too often not meant.
    if (ordering.order() != null
        && (options.order() != null || options.defaults() == Defaults.SNAPREPO)) {
      checks.requireNewest(options.order() != null, advice);
    }
  }

  private void graft(Graph graph, String before, Advice advice) {
    Grafting grafting = new Grafting(graph, before);
    if (ordering.infers()) {
      grafting.requireNoneHigher();
      BranchInference inference = new BranchInference(graph, before);
      grafting.join(entry -> true);
      inference.moveMaintenanceBranches();
    } else {
      new Lineage(graph).linkBelow(grafting.shown(), advice);
      grafting.join(graph::isOnMain);
      grafting.requireAllJoined();
    }
  }

  private PlannedCommit commit(
      Entry entry, Header header, Graph graph, Wording wording, TagNames tags) {
    Release release = entry.release();
    String tag = entry.tag;
    if (tag != null && entry.isNew()) {
      tag = tags.assign(release, wording.tag(release, header.authored().time()).orElseThrow());
    } else if (tag != null) {
      tags.claim(release, tag);
    }
    List<Parent> parents = entry.isNew() ? graph.ancestry.parents(entry.commit()) : List.of();
    return new PlannedCommit(
        release,
        tag,
        entry.existing,
        parents,
        graph.branches.get(entry),
        header,
        wording.tagMessage(release, header.message()),
        release.metadata().has(Field.INFORMAL) && graph.repeatsParent(entry, wording.facts()));
  }

  private void warnOfOrder(Graph graph, boolean namesKnowBetter, Advice advice) {
    // File times raise no doubt about the order if they shape no commit, as when all commits get
    // one date and --branches is not given.
    Predicate<Entry> hasTrueDate =
        entry ->
            ordering.infers()
                || !dates.areAllTheSame()
                || (entry.isInInput()
                    && dates.written(entry.release(), Dating.Role.AUTHOR) != null);
    OrderWarnings checks = new OrderWarnings(graph, ordering.infers(), hasTrueDate, advice);
    // The user confirms an order by naming it. But --order decimal is a claim about the names,
    // which the dates may still refute under --branches, or in the trial of a remedy.
    boolean isOnlyClaimed =
        options.order() == HistoryOptions.Order.DECIMAL
            && (ordering.infers() || advice.equals(Advice.NONE));
    boolean isConfirmed = ordering.order() == null || (options.order() != null && !isOnlyClaimed);
    checks.warnOfReversals(isConfirmed, namesKnowBetter);
    if (ordering.infers()) {
      checks.warnOfLateArrival();
      checks.warnOfSeparateHistory();
    } else {
      checks.warnOfNewerTip(hasTrueDate);
    }
  }
}
