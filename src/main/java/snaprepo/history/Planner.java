package snaprepo.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.Person;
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
    return new HistoryPlan(commits, mainBranch(history), List.of(), null, Map.of());
  }

  public HistoryPlan plan(Survey survey, ExistingHistory history) {
    input.releases().forEach(this::check);
    Recognition recognition = new Recognition(options, dates, survey, history);
    List<PlannedCommit> commits = recognition.of(ordered(survey), listener);
    Map<String, Commit> others = Recognition.others(commits, history);
    String main = mainBranch(history);
    String before = options.shape().before();
    HistoryPlan.Join join = null;
    Graph graph;
    if (before == null) {
      if (history.isShallow()) {
        AppendChecks.requireTags(
            commits,
            others,
            recognition::message,
            history.at(R_HEADS + main) != null,
            history,
            listener);
      }
      graph = link(commits, others, main, branch -> history.at(R_HEADS + branch), survey, history);
      if (order == HistoryOptions.Order.VERSION && !infers) {
        AppendChecks.requireNewest(graph.commits(), others, main, history);
      }
    } else {
      Underlay underlay = new Underlay(commits, before, history);
      Graph older =
          link(
              underlay.older,
              Map.of(),
              main,
              branch -> branch.equals(main) ? underlay.start : history.at(R_HEADS + branch),
              survey,
              history);
      join =
          underlay.join(
              older.moves().stream()
                  .filter(move -> move.branch().equals(main))
                  .findFirst()
                  .map(HistoryPlan.BranchMove::to)
                  .orElse(null));
      graph =
          new Graph(
              Stream.concat(
                      older.commits().stream(),
                      commits.stream().filter(commit -> !underlay.older.contains(commit)))
                  .toList(),
              older.moves().stream().filter(move -> !move.branch().equals(main)).toList());
    }
    RefChecks.check(graph, main, join != null, history);
    Map<String, Commit> tagged = new HashMap<>(others);
    commits.stream()
        .filter(commit -> !commit.isNew())
        .forEach(commit -> tagged.put(commit.name(), requireNonNull(commit.existing())));
    return new HistoryPlan(
        graph.commits(), requireNonNullElse(before, main), graph.moves(), join, tagged);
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
      Map<String, Commit> others,
      String main,
      Function<String, @Nullable Commit> tips,
      Survey survey,
      ExistingHistory history) {
    return infers && !commits.isEmpty()
        ? new BranchInference(
                commits,
                others,
                order == HistoryOptions.Order.DECIMAL,
                main,
                tips,
                history,
                listener)
            .link(release -> dates.released(release, survey))
        : new Lineage(commits, main, tips, history).link();
  }

  private List<Release> ordered(Survey survey) {
    if (order == null) {
      if (options.order() != null) {
        listener.warn("order", input.orderedBy() + " decides the order, so --order has no effect");
      }
      return input.releases();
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

  /**
   * The one that the user named, else the table's first, else the one that a fresh repository is
   * on.
   */
  private String mainBranch(ExistingHistory history) {
    if (options.shape().branch() != null) {
      return options.shape().branch();
    }
    for (Release release : input.releases()) {
      String named = release.metadata().get(Field.BRANCH);
      if (Lineage.followsByDefault(release)) {
        break;
      } else if (named != null
          && !named.equals(Metadata.NONE)
          && !named.startsWith(BranchInference.PREFIX)) {
        return named;
      }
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
