package snaprepo.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.RefCursor;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;

/** Reads HEAD from a reftable folder. JGit only knows the main one, not a linked worktree's. */
public final class Reftables {
  private Reftables() {}

  /** What a HEAD file would hold: "ref: NAME" or an id; empty if there is no HEAD. */
  public static String head(Path folder) throws IOException {
    List<String> tables = Files.readAllLines(folder.resolve("tables.list"));
    for (int i = tables.size() - 1; i >= 0; i--) {
      try (ReftableReader table =
              new ReftableReader(
                  BlockSource.from(FileChannel.open(folder.resolve(tables.get(i)))));
          RefCursor cursor = table.seekRef(Constants.HEAD)) {
        if (cursor.next()) {
          Ref head = cursor.getRef();
          return head.isSymbolic()
              ? "ref: " + head.getTarget().getName()
              : ObjectId.toString(head.getObjectId());
        }
      }
    }
    return "";
  }
}
