package snaprepo.series;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.jgit.lib.ObjectReader;
import org.jspecify.annotations.Nullable;
import snaprepo.core.process.Workers;
import snaprepo.history.Commit;
import snaprepo.history.ExistingHistory;
import snaprepo.history.Parent;
import snaprepo.input.Release;
import snaprepo.repo.Repo;
import snaprepo.tree.Folder;
import snaprepo.tree.Trees;

/**
 * The tree of each release's first parent, which git's rules look at. The tree of a new commit is
 * kept only while a child needs it.
 */
final class ParentTrees {
  static final ParentTrees NONE = new ParentTrees(Map.of(), Optional.empty());

  private final Map<String, Parent> parents;
  private final Optional<Repo> repo;
  private final Map<String, CompletableFuture<Folder>> planned = new ConcurrentHashMap<>();
  private final Map<String, AtomicInteger> waitingChildren = new HashMap<>();

  /**
   * Takes each release's first parent, by the release's name. The trees of parents that exist
   * already are read from the repository.
   */
  ParentTrees(Map<String, Parent> parents, Optional<Repo> repo) {
    this.parents = parents;
    this.repo = repo;
    for (Parent parent : parents.values()) {
      if (parent instanceof Parent.Planned fresh) {
        planned.putIfAbsent(fresh.release(), new CompletableFuture<>());
        waitingChildren
            .computeIfAbsent(fresh.release(), name -> new AtomicInteger())
            .incrementAndGet();
      }
    }
  }

  /** Returns the first parent that a commit of the repository has. */
  static Optional<Parent> storedParent(@Nullable Commit commit, ExistingHistory history) {
    return Optional.ofNullable(commit)
        .flatMap(child -> child.parents().stream().findFirst())
        .map(id -> Parent.of(history.resolve(id.name())));
  }

  /**
   * Returns the tree of the release's parent, and waits for it if it is still being made. A release
   * without a parent gets an empty tree.
   */
  Folder of(Release release) throws IOException {
    Parent parent = parents.get(release.name());
    if (parent instanceof Parent.Planned fresh) {
      return Workers.await(requireNonNull(planned.get(fresh.release())));
    } else if (parent instanceof Parent.Existing existing) {
      Repo holder = repo.orElseThrow();
      synchronized (this) {
        holder.complete(List.of(existing.commit().id()));
      }
      try (ObjectReader reader = holder.jgit().newObjectReader()) {
        return Trees.read(reader, existing.commit().tree());
      }
    }
    return new Folder();
  }

  /**
   * Hands a finished tree to its children, and lets go of the parent's if this was the last child.
   */
  void done(Release release, Folder root) {
    CompletableFuture<Folder> awaited = planned.get(release.name());
    if (awaited != null) {
      awaited.complete(root);
    }
    if (parents.get(release.name()) instanceof Parent.Planned parent
        && requireNonNull(waitingChildren.get(parent.release())).decrementAndGet() == 0) {
      planned.remove(parent.release());
    }
  }
}
