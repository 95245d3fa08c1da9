package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Warning;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Workers;
import snaprepo.core.text.Text;
import snaprepo.history.Commit;
import snaprepo.history.HistoryPlan;
import snaprepo.history.PlannedCommit;
import snaprepo.input.Artifact;
import snaprepo.input.OrderFile;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.FileTimes;
import snaprepo.tree.Folder;
import snaprepo.tree.GitRules;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.TreeSummary;

/** Makes the tree of every planned commit, on all threads. */
public final class SeriesTrees {
  /** Is given each tree while it is still in memory, on the thread that made it. */
  @FunctionalInterface
  public interface Inspector {
    void inspect(PlannedCommit commit, TreeMaker.Draft draft) throws IOException;
  }

  /**
   * The outcome.
   *
   * @param byName a summary for each release
   */
  public record Made(Map<String, TreeSummary> byName, long bytesRead) {
    public TreeSummary of(PlannedCommit commit) {
      return requireNonNull(byName.get(commit.name()));
    }

    public Map<String, FileTimes> times() {
      return byName.entrySet().stream()
          .collect(Collectors.toMap(Map.Entry::getKey, tree -> tree.getValue().times()));
    }
  }

  /** Readers overtake each other, so with more of them a delta's base lies further from it. */
  private static final int MOST_READERS = 6;

  private final SeriesOptions options;
  private final HistoryPlan plan;
  private final @Nullable GitRules rules;
  private final ParentTrees parents;
  private final Listener listener;

  /** The repository is null if it is new. */
  public SeriesTrees(
      SeriesOptions options,
      HistoryPlan plan,
      @Nullable Repo repo,
      @Nullable GitRules rules,
      Listener listener) {
    this.options = options;
    this.plan = plan;
    this.rules = rules;
    this.parents = new ParentTrees(rules == null ? List.of() : plan.commits(), repo);
    this.listener = listener;
  }

  /** How many snapshots are read at once. The other threads help the inserter. */
  public static int readers(ReadOptions options, HistoryPlan plan) {
    return Math.min(
        Math.min(plan.commits().size(), MOST_READERS), Limits.threadsWithinHeap(options.threads()));
  }

  /** Stores the new trees. What the repository has already is only hashed. */
  public Made store(Inserter inserter, boolean dryRun, Inspector inspector) throws IOException {
    return make(inserter, new Faults(dryRun), false, inspector);
  }

  /** Stores nothing, and lists what each tree lacks of its sources. */
  public Made audit(Inspector inspector) throws IOException {
    return make(new HashingInserter(), new Faults(true), true, inspector);
  }

  private Made make(Inserter inserter, Faults faults, boolean audits, Inspector inspector)
      throws IOException {
    int count = plan.commits().size();
    Progress progress = listener.begin("Reading " + Text.count(count, "snapshot"), count);
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    // Only git's rules need a tree's parent. Otherwise the newest go first and become the delta
    // bases, since those are what people check out.
    if (rules == null && count > 1) {
      Collections.reverse(order);
      listener.finished(
          "Reading "
              + Text.count(count, "snapshot")
              + ", the newest first; the numbers give their order in the history");
    }
    Map<String, TreeSummary> trees = new HashMap<>();
    Workers.forEach(
        order,
        readers(options.read(), plan),
        index -> {
          PlannedCommit commit = plan.commits().get(index);
          TreeMaker maker =
              new TreeMaker(commit.isNew() ? inserter : new HashingInserter(), rules, progress);
          Folder root = new Folder();
          try {
            Optional<TreeMaker.Draft> draft =
                faults.attempt(
                    commit.release(),
                    release -> {
                      TreeMaker.Draft made = draft(commit, maker, audits);
                      inspector.inspect(commit, made);
                      return made;
                    });
            root = draft.map(TreeMaker.Draft::root).orElse(root);
            return draft.map(TreeMaker.Draft::tree);
          } finally {
            parents.done(commit, root);
          }
        },
        (index, made) ->
            made.ifPresent(
                tree -> {
                  String name = plan.commits().get(index).name();
                  trees.put(name, tree);
                  listener.finished(
                      "["
                          + (index + 1)
                          + "/"
                          + count
                          + "] "
                          + name
                          + ": "
                          + Text.count(tree.files(), "file")
                          + (tree.stripped() == null ? "" : ", stripped " + tree.stripped() + "/"));
                }));
    faults.throwIfAny();
    return new Made(Map.copyOf(trees), progress.bytes());
  }

  private TreeMaker.Draft draft(PlannedCommit commit, TreeMaker maker, boolean audits)
      throws IOException {
    Release release = commit.release();
    TreeMaker.Draft draft = draft(commit, release, maker, audits);
    Commit existing = commit.existing();
    if (existing == null
        || existing.tree().equals(draft.tree().id())
        || release.artifacts().stream()
            .noneMatch(artifact -> artifact.kind() == Artifact.Kind.COMPONENT)) {
      return draft;
    }
    // The first release of snaprepo took Debian's components for releases of their own.
    TreeMaker.Draft alone = draft(commit, release.only(release.first()), maker, audits);
    if (!existing.tree().equals(alone.tree().id())) {
      return draft;
    }
    String why = "the tag " + commit.tag() + " was made without it";
    List<Warning> warnings = new ArrayList<>(alone.tree().warnings());

    for (Artifact component : release.artifacts().subList(1, release.artifacts().size())) {
      warnings.add(
          new Warning(
              "components",
              "left out "
                  + DiskPaths.text(component.path())
                  + ": "
                  + why
                  + "; list it in "
                  + OrderFile.NAME
                  + " if it has a tag of its own"));
    }
    TreeSummary tree = alone.tree();
    return new TreeMaker.Draft(
        alone.root(),
        new TreeSummary(
            tree.id(),
            tree.files(),
            tree.stripped(),
            tree.topFolders(),
            tree.packed(),
            tree.times(),
            warnings),
        draft.ledger());
  }

  /** Audits another format of the commit's release, as if that had been taken. */
  public TreeMaker.Draft audit(PlannedCommit commit, Artifact other) throws IOException {
    return draft(
        commit,
        commit.release().only(other),
        new TreeMaker(new HashingInserter(), rules, new Progress(1)),
        true);
  }

  /** Makes the tree of the commit's release, or of one that stands in for it. */
  private TreeMaker.Draft draft(
      PlannedCommit commit, Release release, TreeMaker maker, boolean audits) throws IOException {
    TreeMaker.Recipe recipe = options.recipe(release);
    TreeMaker.ParentTree parent = () -> parents.of(commit);
    return audits ? maker.audit(recipe, parent) : maker.make(recipe, parent);
  }
}
