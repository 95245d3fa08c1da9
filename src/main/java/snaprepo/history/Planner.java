package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.git.Person;
import snaprepo.input.Defaults;
import snaprepo.input.Field;
import snaprepo.input.Input;
import snaprepo.input.Metadata;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;

/**
 * Decides what a series becomes. It reads no content and writes nothing: all that it knows comes
 * from the input, a survey, and the questions that it asks of the existing history.
 */
public final class Planner {
  private static final String DEFAULT_BRANCH = "master";

  private final Input input;
  private final HistoryOptions options;
  private final ReleaseDates dates;
  private final Listener listener;

  /** Null if a file gives the order. */
  private final HistoryOptions.@Nullable Order order;

  private final boolean infers;

  public Planner(Input input, HistoryOptions options, Environment env, Listener listener) {
    this.input = input;
    this.options = options;
    this.listener = listener;
    this.dates = new ReleaseDates(input.releases(), options, env);
    this.order =
        input.orderedBy() != null
            ? null
            : requireNonNullElse(
                options.order(),
                options.defaults() == Defaults.MKREPO
                    ? HistoryOptions.Order.NAME
                    : HistoryOptions.Order.VERSION);
    this.infers =
        options.shape().infers()
            && input.releases().stream().noneMatch(release -> release.metadata().has(Field.BRANCH));
  }

  /** Whether the release's place or tag depends on its file times. */
  public boolean needsTimes(Release release) {
    boolean placed = order == HistoryOptions.Order.DATE || infers;
    boolean named =
        options.tag().uses("date")
            || (options.message().uses("date")
                && Metadata.NONE.equals(release.metadata().get(Field.TAG)));
    return (placed && dates.written(release, Dating.Role.AUTHOR) == null)
        || (named && dates.fixed(release, Dating.Role.AUTHOR) == null);
  }

  /** Whether its commit's dates do. */
  public boolean isDatedByFiles(Release release) {
    return Stream.of(Dating.Role.values()).anyMatch(role -> dates.fixed(release, role) == null);
  }

  public boolean needsChecksums() {
    return options.tag().uses("sha256") || options.message().uses("sha256");
  }

  /**
   * Order, tags and the commits that exist, but no parents for the rest: all that a check needs.
   */
  public HistoryPlan recognise(Survey survey, ExistingHistory history) {
    List<PlannedCommit> commits =
        new Recognition(options, dates, survey, history).of(ordered(survey), listener);
    if (history.isShallow() && commits.stream().anyMatch(PlannedCommit::isNew)) {
      listener.warn(
          "tags",
          "the repository is a shallow clone, which may lack tags; run git fetch --unshallow"
              + " --tags");
    }
    return new HistoryPlan(commits, mainBranch(history), List.of(), null, Map.of(), List.of());
  }

  public HistoryPlan plan(Survey survey, ExistingHistory history) {
    input.releases().forEach(this::check);
    Recognition recognition = new Recognition(options, dates, survey, history);
    List<PlannedCommit> commits = recognition.of(ordered(survey), listener);
    SeriesTags tags = new SeriesTags(commits, options.tag(), input.stems(), history);
    Map<String, Commit> tagged = new TreeMap<>();
    tags.others().forEach(other -> tagged.put(other.tag(), other.commit()));
    commits.stream()
        .filter(commit -> !commit.isNew())
        .forEach(commit -> tagged.put(commit.name(), requireNonNull(commit.existing())));
    String main = mainBranch(history);
    String before = options.shape().before();
    if (before != null) {
      Underlay underlay = new Underlay(commits, tags, before, history);
      Graph older =
          link(
              underlay.older,
              new SeriesTags(List.of(), options.tag(), Set.of(), ExistingHistory.NONE),
              main,
              branch -> branch.equals(main) ? underlay.start : history.at(R_HEADS + branch),
              survey,
              history);
      RefChecks.check(older, main, history);
      return underlay.plan(older, main, tagged);
    }
    AppendChecks checks = new AppendChecks(commits, tags, tagged, main, history);
    checks.requireUpToDate();
    if (history.isShallow()) {
      checks.requireTags(recognition::message, listener);
    }
    Graph graph =
        link(commits, tags, main, branch -> history.at(R_HEADS + branch), survey, history);
    if (order == HistoryOptions.Order.VERSION && !infers) {
      checks.requireNewest();
    }
    RefChecks.check(graph, main, history);
    return new HistoryPlan(
        graph.commits(), main, graph.moves(), null, tagged, checks.untagged(recognition::message));
  }

  /** Finds a bad date in the environment or in a name before any snapshot is read. */
  private void check(Release release) {
    if (!release.first().isArchive() && needsChecksums()) {
      listener.warn("checksums", release.name() + " is no archive, so its {sha256} is empty");
    }
    for (Dating.Role role : Dating.Role.values()) {
      dates.fixed(release, role);
    }
  }

  private Graph link(
      List<PlannedCommit> commits,
      SeriesTags tags,
      String main,
      Function<String, @Nullable Commit> tips,
      Survey survey,
      ExistingHistory history) {
    return infers && !commits.isEmpty()
        ? new BranchInference(
                commits, tags, order == HistoryOptions.Order.DECIMAL, main, tips, history, listener)
            .link(release -> dates.released(release, survey), !dates.areAllTheSame())
        : new Lineage(commits, main, tips, history).link();
  }

  private List<Release> ordered(Survey survey) {
    if (order == null) {
      if (options.order() != null) {
        listener.warn("order", input.orderedBy() + " decides the order, so --order has no effect");
      }
      return input.releases().stream().map(this::onChosenBranch).toList();
    }
    List<Release> ordered =
        Ordering.sort(
            input.releases(), order, release -> dates.released(release, survey), listener);
    String unsettled = order == HistoryOptions.Order.VERSION ? dates.inNames.unsettled() : null;
    if (options.order() == null && order == HistoryOptions.Order.NAME) {
      Ordering.warnIfVersionsDiffer(ordered, listener);
    } else if (unsettled != null) {
      listener.warn(
          "order",
          "day or month could come first in names such as "
              + unsettled
              + ", and the day is taken to; if that is wrong, pass --order date, or write "
              + OrderFile.NAME);
    }
    if (!input.isChosen() && options.defaults() == Defaults.SNAPREPO) {
      Ordering.warnOfSeveralProjects(ordered, listener);
    }
    return ordered;
  }

  /** A table says master unless it was told otherwise, so {@code -b} may still do that. */
  private Release onChosenBranch(Release release) {
    Metadata metadata = release.metadata();
    String chosen = options.shape().branch();
    if (chosen == null
        || !DEFAULT_BRANCH.equals(metadata.get(Field.BRANCH))
        || input.releases().stream()
            .anyMatch(other -> chosen.equals(other.metadata().get(Field.BRANCH)))) {
      return release;
    }
    return new Release(
        release.name(),
        release.matchedVersion(),
        release.artifacts(),
        release.otherFormats(),
        metadata.with(Field.BRANCH, chosen, metadata.origin(Field.BRANCH)));
  }

  /**
   * The one that the user named, else the table's first, else the one that a fresh repository is
   * on.
   */
  private String mainBranch(ExistingHistory history) {
    if (options.shape().branch() != null) {
      return options.shape().branch();
    }
    List<String> named =
        input.releases().stream()
            .takeWhile(release -> !Lineage.followsByDefault(release))
            .map(release -> requireNonNullElse(release.metadata().get(Field.BRANCH), Metadata.NONE))
            .filter(branch -> !branch.equals(Metadata.NONE))
            .toList();
    boolean hasDefault =
        input.releases().stream().anyMatch(Lineage::followsByDefault)
            || history.at(R_HEADS + DEFAULT_BRANCH) != null;
    for (String branch : named) {
      if (!branch.startsWith(BranchInference.PREFIX)) {
        return branch;
      }
    }
    if (!named.isEmpty() && !hasDefault) {
      return named.get(named.size() - 1);
    }
    String unborn = history.unbornBranch();
    return unborn != null && history.at(R_HEADS + DEFAULT_BRANCH) == null ? unborn : DEFAULT_BRANCH;
  }

  /**
   * The people, dates and messages of the plan's commits, by name, with a warning where the dates
   * raise a doubt.
   *
   * @param survey with the file times of every release that {@link #isDatedByFiles}
   */
  public Map<String, Header> headers(
      HistoryPlan plan, Survey survey, Function<Dating.Role, Person> identity) {
    Map<String, Header> headers =
        Headers.of(plan, options, input.shared(), dates, survey, identity);
    new Doubts(plan, headers, dates, listener)
        .report(order == null || options.order() != null || infers);
    return headers;
  }

  /** Null if its tag is a lightweight one. */
  public @Nullable String tagMessage(Release release, Header header) {
    return options.annotate() || release.metadata().has(Field.TAG_MESSAGE)
        ? Headers.written(release, Field.TAG_MESSAGE, header.message())
        : null;
  }
}
