package snaprepo.job;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Limits;
import snaprepo.core.Listener;
import snaprepo.core.Progress;
import snaprepo.core.Text;
import snaprepo.core.Workers;
import snaprepo.repo.Repo;
import snaprepo.store.HashingInserter;
import snaprepo.store.Inserter;
import snaprepo.tree.Folder;
import snaprepo.tree.GitRules;
import snaprepo.tree.ReadOptions;
import snaprepo.tree.TreeMaker;
import snaprepo.tree.Trees;

/** Makes the tree of every snapshot in a series, on as many threads as that allows. */
final class SeriesReader {
  /** Is given each tree while it is still in memory, on the thread that made it. */
  @FunctionalInterface
  interface Inspector {
    void inspect(Step step, Folder root) throws IOException;
  }

  private final Series series;
  private final @Nullable Repo repo;
  private final Listener listener;

  SeriesReader(Series series, @Nullable Repo repo, Listener listener) {
    this.series = series;
    this.repo = repo;
    this.listener = listener;
  }

  /** How many snapshots are read at once. The other threads help the inserter. */
  static int readers(ReadOptions options, int snapshots) {
    return options.rules().isEmpty()
        ? Math.min(snapshots, Limits.threadsWithinHeap(options.threads()))
        : 1;
  }

  /** Fills in each step's tree, and returns how many bytes of content were read. */
  long read(Inserter inserter, @Nullable GitRules rules, int readers, Inspector inspector)
      throws IOException {
    Progress progress =
        listener.begin(
            "Reading " + Text.count(series.steps.size(), "snapshot"), series.steps.size());

    List<Step> order = new ArrayList<>(series.steps);
    // Only git's rules need a tree's parent. Otherwise the newest go first and become the delta
    // bases, since those are what people check out.
    if (rules == null) {
      Collections.reverse(order);
    }
    Map<Step, Step> lastChild = new HashMap<>();
    order.stream()
        .filter(step -> rules != null && !step.parents.isEmpty())
        .forEach(step -> lastChild.put(step.parents.get(0).step(), step));
    Map<Step, Folder> inMemory = new ConcurrentHashMap<>();
    AtomicInteger done = new AtomicInteger();
    Workers.forEach(
        order,
        readers,
        step -> {
          // What is tagged already is only compared.
          TreeMaker maker =
              new TreeMaker(
                  step.existing == null ? inserter : new HashingInserter(), rules, progress);
          TreeMaker.Draft draft =
              maker.make(step.recipe, rules == null ? new Folder() : parent(step, inMemory));
          if (lastChild.containsKey(step)) {
            inMemory.put(step, draft.root());
          }
          inMemory.keySet().removeIf(parent -> step.equals(lastChild.get(parent)));
          inspector.inspect(step, draft.root());
          return draft.tree();
        },
        (step, tree) -> {
          step.tree = tree;
          String wrapper = tree.stripped() == null ? "" : ", stripped " + tree.stripped() + "/";
          listener.finished(
              "["
                  + done.incrementAndGet()
                  + "/"
                  + order.size()
                  + "] "
                  + step.snapshot.name()
                  + ": "
                  + Text.count(tree.files(), "file")
                  + wrapper);
        });
    series.reportReading();
    if (rules != null) {
      rules.report();
    }
    return progress.bytes();
  }

  private Folder parent(Step step, Map<Step, Folder> inMemory) throws IOException {
    RevCommit commit = null;
    if (step.existing != null && step.existing.getParentCount() > 0) {
      commit = requireNonNull(repo).commit(step.existing.getParent(0));
    } else if (!step.parents.isEmpty()) {
      Step.Parent parent = step.parents.get(0);
      if (parent.step() != null) {
        return requireNonNull(inMemory.get(parent.step()));
      }
      commit = parent.commit();
    }
    if (commit == null) {
      return new Folder();
    }
    try (ObjectReader reader = requireNonNull(repo).jgit().newObjectReader()) {
      return Trees.read(reader, commit.getTree());
    }
  }
}
