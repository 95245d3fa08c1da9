package snaprepo.store;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.AbbreviatedObjectId;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.io.Content;

/**
 * Reads the objects that an inserter has yet to publish, and those of the repository if there is
 * one.
 */
public final class PendingReader extends ObjectReader {
  private final Inserter inserter;
  private final @Nullable Repository repository;
  private final @Nullable ObjectReader stored;

  public PendingReader(Inserter inserter, @Nullable Repository repository) {
    this.inserter = inserter;
    this.repository = repository;
    this.stored = repository == null ? null : repository.newObjectReader();
  }

  /** Returns an object's content, of which nothing is read before it is opened. */
  public Content content(AnyObjectId id, int type) throws IOException {
    Content pending = inserter.pending(id);
    ObjectReader reader = stored;
    if (pending != null) {
      return pending;
    } else if (reader == null) {
      throw new MissingObjectException(id.copy(), type);
    }
    return Content.of(reader.getObjectSize(id, type), () -> reader.open(id, type).openStream());
  }

  @Override
  public ObjectLoader open(AnyObjectId id, int type) throws IOException {
    return new ObjectLoader.SmallObject(type, content(id, type).bytes());
  }

  @Override
  public ObjectReader newReader() {
    return new PendingReader(inserter, repository);
  }

  @Override
  public Collection<ObjectId> resolve(AbbreviatedObjectId id) {
    return List.of();
  }

  @Override
  public Set<ObjectId> getShallowCommits() {
    return Set.of();
  }

  @Override
  public void close() {
    if (stored != null) {
      stored.close();
    }
  }
}
