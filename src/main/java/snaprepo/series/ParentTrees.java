package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.jspecify.annotations.Nullable;
import snaprepo.core.process.Workers;
import snaprepo.history.Parent;
import snaprepo.history.PlannedCommit;
import snaprepo.repo.Repo;
import snaprepo.tree.Folder;
import snaprepo.tree.Trees;

/**
 * The tree of each commit's first parent, which git's rules look at. It is kept only while a child
 * needs it.
 */
final class ParentTrees {
  private final @Nullable Repo repo;
  private final Set<String> served = new HashSet<>();
  private final Map<String, CompletableFuture<Folder>> planned = new ConcurrentHashMap<>();
  private final Map<String, AtomicInteger> children = new HashMap<>();

  /** For these commits; any other is told of an empty parent. */
  ParentTrees(List<PlannedCommit> commits, @Nullable Repo repo) {
    this.repo = repo;
    for (PlannedCommit commit : commits) {
      served.add(commit.name());
      if (commit.firstParent() instanceof Parent.Planned parent) {
        planned.putIfAbsent(parent.release(), new CompletableFuture<>());
        children.computeIfAbsent(parent.release(), name -> new AtomicInteger()).incrementAndGet();
      }
    }
  }

  /** Waits if the parent is still being made. */
  Folder of(PlannedCommit commit) throws IOException {
    if (!served.contains(commit.name())) {
      return new Folder();
    } else if (commit.firstParent() instanceof Parent.Planned parent) {
      return Workers.await(requireNonNull(planned.get(parent.release())));
    }
    List<ObjectId> parents =
        commit.firstParent() instanceof Parent.Existing parent
            ? List.of(parent.commit().id())
            : commit.existing() == null ? List.of() : commit.existing().parents();
    RevCommit parent = repo == null || parents.isEmpty() ? null : repo.commit(parents.get(0));
    if (repo == null || parent == null) {
      return new Folder();
    }
    synchronized (this) {
      repo.complete(List.of(parent));
    }
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      return Trees.read(reader, parent.getTree());
    }
  }

  void done(PlannedCommit commit, Folder root) {
    CompletableFuture<Folder> awaited = planned.get(commit.name());
    if (awaited != null) {
      awaited.complete(root);
    }
    if (commit.firstParent() instanceof Parent.Planned parent
        && served.contains(commit.name())
        && requireNonNull(children.get(parent.release())).decrementAndGet() == 0) {
      planned.remove(parent.release());
    }
  }
}
