package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.git.Person;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.history.ContentFacts;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.history.Planner;
import snaprepo.history.Recognised;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Folder;
import snaprepo.tree.GitRules;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;
import snaprepo.tree.Trees;

/**
 * Makes the tree of every release, on all threads.
 *
 * <p>Trees come before the plan, so that each snapshot is read once even if its file times decide
 * its place. Only where a tree depends on another must the plan come first; see {@link Mode}.
 */
public final class SeriesTrees {
  /** A callback that is given each tree while it is still in memory, on the thread that made it. */
  @FunctionalInterface
  public interface Inspector {
    void inspect(Release release, TreeMaker.Draft draft) throws IOException;
  }

  /**
   * The trees that were made.
   *
   * @param byName a summary for each release
   * @param facts what planning needs to know of them
   */
  public record Made(Map<String, TreeSummary> byName, ContentFacts facts, long bytesRead) {
    public TreeSummary of(Release release) {
      return requireNonNull(byName.get(release.name()));
    }
  }

  /** Whether a release's tree depends on the tree of another release. */
  private enum Mode {
    /** The newest trees are made first and become the delta bases, since people check those out. */
    INDEPENDENT,
    /** The history is planned first, and the oldest trees are made first. */
    DEPENDENT;

    /** Under git's rules, what is ignored or converted depends on the parent. */
    static Mode of(@Nullable GitRules rules) {
      return rules == null ? INDEPENDENT : DEPENDENT;
    }
  }

  private final Series series;
  private final List<Release> order;
  private final ParentTrees parents;
  private final @Nullable GitRules rules;
  private final Listener listener;

  private SeriesTrees(
      Series series,
      List<Release> order,
      ParentTrees parents,
      @Nullable GitRules rules,
      Listener listener) {
    this.series = series;
    this.order = order;
    this.parents = parents;
    this.rules = rules;
    this.listener = listener;
  }

  /** Prepares the trees of an import. */
  static SeriesTrees forImport(
      Series series, Destination destination, @Nullable GitRules rules, Listener listener)
      throws IOException {
    Planner planner = series.planner();
    ExistingHistory history = destination.history();
    boolean needsTimes = series.input().releases().stream().anyMatch(planner::needsTimes);
    if (Mode.of(rules) == Mode.INDEPENDENT && (needsTimes || !history.equals(ExistingHistory.NONE))) {
      return new SeriesTrees(series, series.likelyOrder(), ParentTrees.NONE, null, listener);
    }
    // Where no tree depends on another, this plan only refuses a bad sidecar before anything is read.
    ContentFacts facts =
        series.scan(planner::needsTimes, destination instanceof Destination.DryRun, listener);
    List<PlannedCommit> commits =
        planner.plan(facts, history, role -> new Person("", "")).commits();
    Map<String, Parent> firstParents = new HashMap<>();
    for (PlannedCommit commit : commits) {
      Optional.ofNullable(commit.firstParent())
          .or(() -> ParentTrees.storedParent(commit.existing(), history))
          .ifPresent(parent -> firstParents.put(commit.name(), parent));
    }
    ParentTrees parents =
        rules == null ? ParentTrees.NONE : new ParentTrees(firstParents, destination.repo());
    return new SeriesTrees(
        series, commits.stream().map(PlannedCommit::release).toList(), parents, rules, listener);
  }

  /** Prepares the trees of a check against a repository. */
  public static SeriesTrees forCheck(
      Series series,
      Repo repo,
      ExistingHistory history,
      @Nullable GitRules rules,
      Listener listener)
      throws IOException {
    Map<String, Parent> firstParents = new HashMap<>();
    if (Mode.of(rules) == Mode.DEPENDENT) {
      for (Recognised found :
          series
              .planner()
              .compare(series.scan(series.planner()::needsTimes, true, listener), history)
              .releases()) {
        ParentTrees.storedParent(found.existing(), history)
            .ifPresent(parent -> firstParents.put(found.name(), parent));
      }
    }
    return new SeriesTrees(
        series,
        series.planner().ordered(series.unread()),
        new ParentTrees(firstParents, Optional.of(repo)),
        rules,
        listener);
  }

  /** Lists the releases whose tags the repository has already, in their order. */
  List<Recognised> tagged(ExistingHistory history) {
    return series.planner().tagged(order, series.unread(), history);
  }

  /** Stores the trees. A release whose tag the repository has already is only hashed. */
  Made store(Inserter inserter, Destination destination) throws IOException {
    Set<String> tagged =
        tagged(destination.history()).stream().map(Recognised::name).collect(Collectors.toSet());
    Progress progress = begin();
    return makeAll(
        progress,
        new FailureCollector(destination instanceof Destination.DryRun),
        release -> {
          TreeMaker maker =
              new TreeMaker(
                  tagged.contains(release.name()) ? new HashingInserter() : inserter,
                  rules,
                  progress);
          TreeMaker.Draft draft =
              maker.make(series.options().recipe(release), () -> parents.of(release));
          if (listener.wantsDetails()) {
            Trees.forEachBlob(
                draft.root(), (path, id) -> listener.detail(release.name() + ": " + path));
          }
          return draft;
        });
  }

  /** Reads one release that the repository has, and stores its tree. */
  void storeAgain(Release release, Inserter inserter) throws IOException {
    new TreeMaker(inserter, rules, new Progress(1))
        .make(series.options().recipe(release), () -> parents.of(release));
  }

  /** Stores nothing, and shows the inspector each tree with the ledger of its sources. */
  public Made audit(Inspector inspector) throws IOException {
    Progress progress = begin();
    return makeAll(
        progress,
        new FailureCollector(true),
        release -> {
          TreeMaker.Draft draft = audit(release, progress);
          inspector.inspect(release, draft);
          return draft;
        });
  }

  /**
   * Reads one release that the repository has, or a variant of it such as another format, and
   * stores nothing.
   */
  public TreeMaker.Draft auditAgain(Release release) throws IOException {
    return audit(release, new Progress(1));
  }

  private TreeMaker.Draft audit(Release release, Progress progress) throws IOException {
    return new TreeMaker(new HashingInserter(), rules, progress)
        .audit(series.options().recipe(release), () -> parents.of(release));
  }

  private Progress begin() {
    return listener.begin("Reading " + Text.count(order.size(), "snapshot"), order.size());
  }

  private Made makeAll(
      Progress progress, FailureCollector failures, Workers.Task<Release, TreeMaker.Draft> maker)
      throws IOException {
    int count = order.size();
    List<Integer> places = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    if (Mode.of(rules) == Mode.INDEPENDENT && count > 1) {
      Collections.reverse(places);
      listener.finished("Reading " + Text.count(count, "snapshot") + ", the newest first");
    }
    Map<String, TreeSummary> trees = new HashMap<>();
    Map<String, ReleaseFacts> readings = new ConcurrentHashMap<>();
    Workers.Task<Release, TreeMaker.Draft> reader =
        release -> {
          TreeMaker.Draft draft = maker.apply(release);
          readings.put(release.name(), ReleaseFacts.of(release, draft.findings()));
          return draft;
        };
    Workers.forEach(
        places,
        series.readers(),
        place -> makeOne(order.get(place), failures, reader),
        (place, made) ->
            made.ifPresent(
                tree -> {
                  String name = order.get(place).name();
                  trees.put(name, tree);
                  String stripped =
                      tree.stripped() == null ? "" : ", stripped " + tree.stripped() + "/";
                  listener.finished(
                      "["
                          + (place + 1)
                          + "/"
                          + count
                          + "] "
                          + name
                          + ": "
                          + Text.count(tree.files(), "file")
                          + stripped);
                }));
    failures.throwIfAny();
    Map<String, ObjectId> ids = new HashMap<>();
    trees.forEach((name, tree) -> ids.put(name, tree.id()));
    return new Made(trees, series.facts(readings, ids), progress.bytes());
  }

  private Optional<TreeSummary> makeOne(
      Release release, FailureCollector failures, Workers.Task<Release, TreeMaker.Draft> maker)
      throws IOException {
    Optional<TreeMaker.Draft> draft = Optional.empty();
    try {
      draft = failures.attempt(release, maker);
      return draft.map(TreeMaker.Draft::tree);
    } finally {
      // If this tree has failed, its children get an empty one, since they are waiting for it.
      parents.done(release, draft.map(TreeMaker.Draft::root).orElseGet(Folder::new));
    }
  }
}
