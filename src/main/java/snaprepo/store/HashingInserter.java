package snaprepo.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.git.TreePath;

/** Stores nothing and only gives ids, for {@code verify} and {@code --dry-run}. */
public class HashingInserter extends Inserter {
  @Override
  public ObjectId insert(int type, TreePath path, long size, InputStream in) throws IOException {
    return idFor(type, size, in);
  }

  @Override
  public ObjectId insert(int type, TreePath path, byte[] content) {
    return idFor(type, content);
  }

  @Override
  public boolean probablyHas(TreePath path, long size) {
    return false;
  }

  @Override
  public boolean has(ObjectId id) {
    return true;
  }

  @Override
  public void buildOn(ObjectId commit) {}

  @Override
  public List<Path> preview() {
    return List.of();
  }

  @Override
  public long publish(Collection<ObjectId> tips, Sharing sharing) {
    return 0;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
