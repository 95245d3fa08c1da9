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
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.git.Person;
import snaprepo.core.io.Scratch;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.history.ContentFacts;
import snaprepo.history.ExistingHistory;
import snaprepo.history.HistoryPlan;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.history.Planner;
import snaprepo.history.PossibleBases;
import snaprepo.history.Recognised;
import snaprepo.input.Release;
import snaprepo.input.ReleaseKind;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.store.PackInserter;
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

    /**
     * Under git's rules, what is ignored or converted depends on the parent. A patch or a partial
     * drop depends on its base.
     */
    static Mode of(Series series, @Nullable GitRules rules) {
      return rules == null && !series.input().hasChanges() ? INDEPENDENT : DEPENDENT;
    }
  }

  /** Work that puts objects into an inserter. */
  @FunctionalInterface
  private interface Work {
    Made with(Inserter inserter) throws IOException;
  }

  private final Series series;
  private final List<Release> order;
  private final ParentTrees parents;
  private final ChangedTrees changes;
  private final @Nullable GitRules rules;
  private final Listener listener;

  /** Holds the trees of this run while they are being made, for the changes that build on them. */
  private Inserter pending = new HashingInserter();

  private SeriesTrees(
      Series series,
      List<Release> order,
      ParentTrees parents,
      ChangedTrees changes,
      @Nullable GitRules rules,
      Listener listener) {
    this.series = series;
    this.order = order;
    this.parents = parents;
    this.changes = changes;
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
    if (Mode.of(series, rules) == Mode.INDEPENDENT
        && (needsTimes || !history.equals(ExistingHistory.NONE))) {
      ChangedTrees none =
          new ChangedTrees(
              series.options(), PossibleBases.NONE, Optional.empty(), null, () -> false);
      return new SeriesTrees(series, series.likelyOrder(), ParentTrees.NONE, none, null, listener);
    }
    // Where no tree depends on another, this plan only refuses a bad sidecar before anything is
    // read.
    ContentFacts facts =
        series.scan(planner::needsTimes, destination instanceof Destination.DryRun, listener);
    HistoryPlan plan = planner.plan(facts, history, role -> new Person("", ""));
    Map<String, Parent> firstParents = new HashMap<>();
    for (PlannedCommit commit : plan.commits()) {
      Optional.ofNullable(commit.firstParent())
          .or(() -> ParentTrees.storedParent(commit.existing(), history))
          .ifPresent(parent -> firstParents.put(commit.name(), parent));
    }
    ParentTrees parents =
        rules == null ? ParentTrees.NONE : new ParentTrees(firstParents, destination.repo());
    Destination nowhere = Destination.DryRun.of(destination);
    BooleanSupplier cumulativeWorks =
        trial(
            series,
            history,
            other ->
                forImport(other, nowhere, rules, Listener.SILENT)
                    .store(new HashingInserter(), nowhere));
    return new SeriesTrees(
        series,
        plan.commits().stream().map(PlannedCommit::release).toList(),
        parents,
        new ChangedTrees(
            series.options(), plan.bases(), destination.repo(), rules, cumulativeWorks),
        rules,
        listener);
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
    PossibleBases bases = PossibleBases.NONE;
    List<Release> order = series.planner().ordered(series.unread());
    if (Mode.of(series, rules) == Mode.DEPENDENT) {
      Planner.Comparison known =
          series
              .planner()
              .compare(series.scan(series.planner()::needsTimes, true, listener), history);
      for (Recognised found : known.releases()) {
        ParentTrees.storedParent(found.existing(), history)
            .ifPresent(parent -> firstParents.put(found.name(), parent));
      }
      bases = known.bases();
      order = known.releases().stream().map(Recognised::release).toList();
    }
    BooleanSupplier cumulativeWorks =
        trial(
            series,
            history,
            other ->
                forCheck(other, repo, history, rules, Listener.SILENT)
                    .audit((release, draft) -> {}));
    return new SeriesTrees(
        series,
        order,
        new ParentTrees(firstParents, Optional.of(repo)),
        new ChangedTrees(series.options(), bases, Optional.of(repo), rules, cumulativeWorks),
        rules,
        listener);
  }

  /**
   * Returns a test of whether {@code --cumulative} would work: all trees can then be made, and
   * those that the repository has come out the same. Two patches that give one tree are rather the
   * same patch twice.
   */
  private static BooleanSupplier trial(
      Series series, ExistingHistory history, Workers.Task<Series, Made> run) {
    return () -> {
      if (series.input().changes().cumulative()) {
        return false;
      }
      try {
        Made made = run.apply(series.cumulative());
        List<ObjectId> patched =
            series.input().releases().stream()
                .filter(release -> release.kind() == ReleaseKind.PATCH)
                .map(release -> made.of(release).id())
                .toList();
        return Set.copyOf(patched).size() == patched.size()
            && series.planner().recognise(made.facts(), history).stream()
                .allMatch(
                    found ->
                        found.existing() == null
                            || found.existing().tree().equals(made.of(found.release()).id()));
      } catch (Failure | IOException failsToo) {
        return false;
      }
    };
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
    boolean isDry = destination instanceof Destination.DryRun;
    Work work =
        target ->
            makeAll(
                target,
                progress,
                new FailureCollector(isDry),
                release -> {
                  TreeMaker.Draft draft =
                      make(
                          release,
                          tagged.contains(release.name()) ? new HashingInserter() : target,
                          progress,
                          false);
                  if (listener.wantsDetails()) {
                    Trees.forEachBlob(
                        draft.root(), (path, id) -> listener.detail(release.name() + ": " + path));
                  }
                  return draft;
                });
    return isDry ? withoutWriting(work) : work.with(inserter);
  }

  /** Reads one release that the repository has, and stores its tree. */
  void storeAgain(Release release, Inserter inserter) throws IOException {
    make(release, inserter, new Progress(1), false);
  }

  /** Stores nothing, and shows the inspector each tree with the ledger of its sources. */
  public Made audit(Inspector inspector) throws IOException {
    Progress progress = begin();
    return withoutWriting(
        target ->
            makeAll(
                target,
                progress,
                new FailureCollector(true),
                release -> {
                  TreeMaker.Draft draft = make(release, target, progress, true);
                  inspector.inspect(release, draft);
                  return draft;
                }));
  }

  /**
   * Reads one release that the repository has, or a variant of it such as another format, and
   * stores nothing.
   */
  public TreeMaker.Draft auditAgain(Release release) throws IOException {
    return make(release, new HashingInserter(), new Progress(1), true);
  }

  /** Only hashes the trees, unless changes must read them back, which a temporary pack allows. */
  private Made withoutWriting(Work work) throws IOException {
    if (!changes.needsNewTrees()) {
      return work.with(new HashingInserter());
    }
    try (Scratch folder = Scratch.temporary();
        Inserter pack = new PackInserter(folder.resolve(""), null, PackInserter.Load.ONE_TREE, 0)) {
      return work.with(pack);
    }
  }

  private TreeMaker.Draft make(
      Release release, Inserter inserter, Progress progress, boolean audits) throws IOException {
    TreeMaker maker = new TreeMaker(inserter, rules, progress);
    if (release.isChange()) {
      boolean isWhole = audits || rules != null || listener.wantsDetails();
      return changes.make(
          release, pending, isWhole, (recipe, base) -> maker.makeOver(recipe, base, audits));
    }
    TreeMaker.Recipe recipe = series.options().recipe(release);
    return audits
        ? maker.audit(recipe, () -> parents.of(release))
        : maker.make(recipe, () -> parents.of(release));
  }

  private Progress begin() {
    return listener.begin("Reading " + Text.count(order.size(), "snapshot"), order.size());
  }

  private Made makeAll(
      Inserter target,
      Progress progress,
      FailureCollector failures,
      Workers.Task<Release, TreeMaker.Draft> maker)
      throws IOException {
    pending = target;
    int count = order.size();
    List<Integer> places = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    if (Mode.of(series, rules) == Mode.INDEPENDENT && count > 1) {
      Collections.reverse(places);
      listener.finished("Reading " + Text.count(count, "snapshot") + ", the newest first");
    }
    Map<String, TreeSummary> trees = new HashMap<>();
    Map<String, ReleaseFacts> readings = new ConcurrentHashMap<>();
    Workers.Task<Release, TreeMaker.Draft> reader =
        release -> {
          try {
            TreeMaker.Draft draft = maker.apply(release);
            readings.put(release.name(), ReleaseFacts.of(release, draft.findings()));
            changes.done(release, draft.tree().id());
            return draft;
          } catch (Failure e) {
            changes.failed(release, e);
            throw e;
          }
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
    pending = new HashingInserter();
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
