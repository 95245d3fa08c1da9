package snaprepo.core.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.eclipse.jgit.lib.AnyObjectId;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.MutableObjectId;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.treewalk.CanonicalTreeParser;

/** Reads git's tree objects. */
public final class TreeReader {
  private TreeReader() {}

  /** One entry of a tree. Its name is not checked. */
  public record Child(TreePath name, FileMode mode, ObjectId id) {}

  /** Lists the entries of a tree, in the tree's own order. */
  public static List<Child> children(ObjectReader reader, ObjectId tree) throws IOException {
    List<Child> children = new ArrayList<>();
    for (CanonicalTreeParser entry = new CanonicalTreeParser(null, reader, tree);
        !entry.eof();
        entry.next(1)) {
      byte[] name = Arrays.copyOf(entry.getEntryPathBuffer(), entry.getEntryPathLength());
      children.add(
          new Child(new TreePath(name), entry.getEntryFileMode(), entry.getEntryObjectId()));
    }
    return children;
  }

  /** Visits the id of each entry. One object is reused for all, so the visitor must not keep it. */
  public static void forEachId(byte[] tree, Consumer<AnyObjectId> visitor) {
    MutableObjectId id = new MutableObjectId();
    CanonicalTreeParser entry = new CanonicalTreeParser();
    for (entry.reset(tree); !entry.eof(); entry.next(1)) {
      entry.getEntryObjectId(id);
      visitor.accept(id);
    }
  }
}
