package snaprepo.repo;

import java.io.IOException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.eclipse.jgit.lib.ObjectReader;
import snaprepo.core.process.Workers;

/** Lends object readers to tasks. A reader keeps the delta bases that the next task will need. */
public final class ObjectReaderPool implements AutoCloseable {
  private final Repo repo;
  private final Deque<ObjectReader> idle = new ConcurrentLinkedDeque<>();

  public ObjectReaderPool(Repo repo) {
    this.repo = repo;
  }

  public <R> R use(Workers.Task<ObjectReader, R> task) throws IOException {
    ObjectReader free = idle.pollFirst();
    ObjectReader reader = free != null ? free : repo.jgit().newObjectReader();
    try {
      return task.apply(reader);
    } finally {
      idle.addFirst(reader);
    }
  }

  @Override
  public void close() {
    idle.forEach(ObjectReader::close);
  }
}
