package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REFS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;
import static snaprepo.core.git.RefNames.R_REPLACE;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Failure;
import snaprepo.core.git.RefNames;

/**
 * The checks that every change of refs must pass, whichever command asks for it.
 *
 * <p>{@link Refs} moves nothing without them. A {@link Transaction} also runs them before it pushes
 * or stores anything, and so does a dry run.
 */
public final class RefGate {

  /** The refs that keep a commit in the repository for good. */
  private static final List<String> KEEPERS = List.of(R_HEADS, R_TAGS, R_REPLACE);

  private final Repo repo;
  private final List<RefMove> moves;
  private final Map<ObjectId, List<ObjectId>> written;

  private RefGate(Repo repo, List<RefMove> moves, Map<ObjectId, List<ObjectId>> written) {
    this.repo = repo;
    this.moves = moves;
    this.written = written;
  }

  /**
   * Refuses a name that git would refuse, a graft that closes a loop, and a move that drops commits
   * without being forced.
   *
   * @param written what {@link CommitWriter#written} says of objects that are not published yet
   */
  static void check(Repo repo, List<RefMove> moves, Map<ObjectId, List<ObjectId>> written)
      throws IOException {
    RefGate gate = new RefGate(repo, moves, written);
    if (moves.stream().anyMatch(move -> move.from() == null)) {
      checkNames(moves, repo.refNames(R_REFS));
    }
    for (RefMove move : moves) {
      if (move.ref().startsWith(R_REPLACE) && !move.deletes()) {
        gate.requireNoLoop(move);
      }
      if (move.from() != null && !move.isForced()) {
        gate.requireNothingDropped(move, move.from());
      }
    }
  }

  /**
   * Makes the checks of {@link #check} for the objects of one run, before they are published. It
   * also refuses to build on a commit that lacks some of its files or ancestors.
   */
  public static void checkUnpublished(Repo repo, List<RefMove> moves, CommitWriter writer)
      throws IOException {
    Map<ObjectId, List<ObjectId>> written = writer.written();
    check(repo, moves, written);
    Set<ObjectId> bases = new HashSet<>();
    Set<ObjectId> seen = new HashSet<>();
    Deque<ObjectId> waiting = new ArrayDeque<>();
    moves.stream().filter(move -> !move.deletes()).map(RefMove::to).forEach(waiting::add);
    while (!waiting.isEmpty()) {
      ObjectId id = waiting.pop();
      List<ObjectId> below = written.get(id);
      if (below == null) {
        bases.add(id);
      } else if (seen.add(id)) {
        waiting.addAll(below);
      }
    }
    // A ref holds the commit that a move starts from, which usually leaves nothing to look at.
    moves.forEach(move -> bases.remove(move.from()));
    if (!repo.areWhole(bases)) {
      for (ObjectId base : bases) {
        if (!repo.isWhole(base)) {
          throw new Failure(
              "the parent " + base.name() + " lacks some of its files or ancestors",
              "fetch it again");
        }
      }
    }
  }

  /** Checks the moves for a repository that is yet to be made, where only a name can be wrong. */
  public static void checkNew(List<RefMove> moves) {
    checkNames(moves, List.of());
  }

  private static void checkNames(List<RefMove> moves, List<String> existing) {
    NavigableSet<String> all = new TreeSet<>(existing);
    Set<String> created = new HashSet<>();
    for (RefMove move : moves) {
      if (move.from() != null) {
        continue;
      }
      String ref = move.ref();
      if (!RefNames.isValid(ref)) {
        throw new Failure("git does not allow a ref named '" + ref + "'", "choose another name");
      }
      Optional<String> other = created.add(ref) ? RefNames.clash(ref, all) : Optional.of(ref);
      if (other.isPresent()) {
        String state = created.contains(other.get()) ? " is being created too" : " exists";
        throw new Failure(
            "cannot create " + ref + " because " + other.get() + state, "choose another name");
      }
      all.add(ref);
    }
  }

  /**
   * Refuses a graft that makes a commit its own ancestor. Its parents are followed as git will
   * follow them, through every other graft.
   */
  private void requireNoLoop(RefMove graft) throws IOException {
    Map<String, ObjectId> refs = refsAfterwards(List.of(R_REPLACE));
    Set<ObjectId> seen = new HashSet<>();
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.setRetainBody(false);
      Deque<ObjectId> waiting = new ArrayDeque<>(parents(graft.to(), walk));
      while (!waiting.isEmpty()) {
        ObjectId commit = waiting.pop();
        if (graft.ref().equals(R_REPLACE + commit.name())) {
          throw new Failure(
              "the graft " + graft.ref() + " would make that commit its own ancestor",
              "give only releases that are older than it");
        } else if (seen.add(commit)) {
          waiting.addAll(parents(refs.getOrDefault(R_REPLACE + commit.name(), commit), walk));
        }
      }
    }
  }

  /**
   * Refuses a move after which no branch, tag or graft would reach the commit that the ref held.
   */
  private void requireNothingDropped(RefMove move, ObjectId from) throws IOException {
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      walk.setRetainBody(false);
      // A graft's own commit is only a stand-in. What it holds on to are its parents.
      List<ObjectId> commits =
          move.ref().startsWith(R_REPLACE) ? parents(from, walk) : List.of(from);
      for (ObjectId held : commits) {
        if ((move.deletes() || !reaches(List.of(move.to()), held, walk))
            && !reaches(refsAfterwards(KEEPERS).values(), held, walk)) {
          throw wouldDrop(move, held);
        }
      }
    }
  }

  private static Failure wouldDrop(RefMove move, ObjectId commit) {
    return new Failure(
        String.format(
            "changing %s would drop the commit %s, which no other branch or tag holds",
            move.ref(), commit.name()),
        "put a branch or tag on it first");
  }

  private Map<String, ObjectId> refsAfterwards(List<String> prefixes) throws IOException {
    Map<String, ObjectId> refs = new HashMap<>();
    for (Ref ref : repo.refs(prefixes.toArray(String[]::new))) {
      // A symbolic ref is left out, because it will follow the ref that it points to.
      if (!ref.isSymbolic() && ref.getObjectId() != null) {
        refs.put(ref.getName(), ref.getObjectId());
      }
    }
    for (RefMove move : moves) {
      if (move.deletes()) {
        refs.remove(move.ref());
      } else if (prefixes.stream().anyMatch(move.ref()::startsWith)) {
        refs.put(move.ref(), move.to());
      }
    }
    return refs;
  }

  /**
   * Returns whether a tip reaches the commit. The search is breadth first, as the commit is usually
   * near.
   */
  private boolean reaches(Collection<ObjectId> tips, ObjectId commit, RevWalk walk)
      throws IOException {
    Set<ObjectId> seen = new HashSet<>(tips);
    Deque<ObjectId> waiting = new ArrayDeque<>(tips);
    while (!waiting.isEmpty() && !seen.contains(commit)) {
      parents(waiting.remove(), walk).stream().filter(seen::add).forEach(waiting::add);
    }
    return seen.contains(commit);
  }

  /**
   * Returns the parents of a commit or the target of a tag. Other and missing objects have none.
   */
  private List<ObjectId> parents(ObjectId id, RevWalk walk) throws IOException {
    List<ObjectId> known = written.get(id);
    if (known != null) {
      return known;
    }
    try {
      RevObject object = walk.parseAny(id);
      if (object instanceof RevCommit commit) {
        return List.<ObjectId>of(commit.getParents());
      }
      return object instanceof RevTag tag ? List.of(tag.getObject()) : List.of();
    } catch (MissingObjectException e) {
      return List.of();
    }
  }
}
