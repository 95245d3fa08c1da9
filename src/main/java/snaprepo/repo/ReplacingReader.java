package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;
import static snaprepo.core.git.RefNames.R_REPLACE;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.AbbreviatedObjectId;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Ref;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.store.PackedTrees;

/**
 * Reads objects as git's own commands see them: through {@code refs/replace}, which JGit ignores,
 * and from a partial clone's remote where they are missing.
 */
public final class ReplacingReader extends ObjectReader {
  /** The objects whose replacements are followed. */
  public enum Scope {
    ALL,
    COMMITS
  }

  /** Git's limit for replacements of replacements. */
  private static final int MAX_DEPTH = 5;

  private final Repo repo;
  private final ObjectReader stored;
  private @Nullable PackedTrees packedTrees;
  private final String prefix;
  private final Map<AnyObjectId, ObjectId> replacements = new HashMap<>();

  /** Opens a reader, which replaces nothing until {@link #readReplacements} is called. */
  public ReplacingReader(Repo repo) {
    this.repo = repo;
    this.stored = repo.jgit().newObjectReader();
    this.prefix = requireNonNullElse(repo.env().get("GIT_REPLACE_REF_BASE"), R_REPLACE);
  }

  /** Takes in the replacement refs that the repository has now, unless the user turned them off. */
  public void readReplacements() throws IOException {
    readReplacements(Scope.ALL);
  }

  /** Takes in only the replacements of some kinds of object. */
  public void readReplacements(Scope scope) throws IOException {
    GitConfig config = repo.config();
    if (repo.env().variables().containsKey("GIT_NO_REPLACE_OBJECTS")
        || (config.keys().contains("core.usereplacerefs")
            && !config.isTrue("core.usereplacerefs"))) {
      return;
    }
    for (Ref ref : repo.refs(prefix)) {
      ObjectId original = originalOf(ref.getName());
      if (original != null
          && ref.getObjectId() != null
          && (scope == Scope.ALL || repo.commit(ref.getObjectId()) != null)) {
        replacements.put(original, ref.getObjectId());
      }
    }
  }

  /** Returns the object that a ref of this name replaces, or null if it is no replacement ref. */
  public @Nullable ObjectId originalOf(String ref) {
    String id = ref.substring(ref.lastIndexOf('/') + 1);
    return ref.startsWith(prefix) && ObjectId.isId(id) ? ObjectId.fromString(id) : null;
  }

  /**
   * Returns the object that is read in place of this one, or the same id if nothing replaces it.
   */
  public ObjectId actual(AnyObjectId id) {
    ObjectId actual = id.copy();
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      ObjectId next = replacements.get(actual);
      if (next == null) {
        return actual;
      }
      actual = next;
    }
    throw new Failure(
        "the replacements of " + id.name() + " do not end", "delete one with git replace -d");
  }

  @Override
  public ObjectLoader open(AnyObjectId id, int typeHint) throws IOException {
    ObjectId actual = actual(id);
    try {
      return stored.open(actual, typeHint);
    } catch (MissingObjectException e) {
      repo.completeTrees(List.of(actual));
      return stored.open(actual, typeHint);
    }
  }

  /** Returns whether an object can be read without fetching it. */
  public boolean isAtHand(ObjectId id) throws IOException {
    return stored.has(actual(id));
  }

  /** Returns the bytes of a tree, faster than {@link #open} does if a whole history is walked. */
  public byte[] treeInHistory(ObjectId tree) throws IOException {
    if (packedTrees == null) {
      packedTrees = new PackedTrees(repo.jgit());
    }
    Optional<byte[]> packed = packedTrees.read(actual(tree));
    return packed.isPresent()
        ? packed.get()
        : open(tree, Constants.OBJ_TREE).getCachedBytes(Integer.MAX_VALUE);
  }

  @Override
  public Collection<ObjectId> resolve(AbbreviatedObjectId id) throws IOException {
    return stored.resolve(id);
  }

  @Override
  public Set<ObjectId> getShallowCommits() throws IOException {
    return stored.getShallowCommits();
  }

  @Override
  public ObjectReader newReader() {
    ReplacingReader other = new ReplacingReader(repo);
    other.replacements.putAll(replacements);
    return other;
  }

  @Override
  public void close() {
    stored.close();
    if (packedTrees != null) {
      packedTrees.close();
    }
  }
}
