package snaprepo.store;

import java.io.File;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.internal.storage.file.Pack;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;

/**
 * Tells which objects a repository has already. Thread-safe.
 *
 * <p>JGit lists the pack folder anew for each object that it does not find, and here most are new.
 * Missing one that another process adds meanwhile only stores it twice.
 */
public final class KnownObjects {
  private final ObjectDirectory database;
  private final Collection<Pack> packs;
  private final boolean hasAlternates;

  KnownObjects(Repository repository) {
    database = (ObjectDirectory) repository.getObjectDatabase();
    packs = database.getPacks();
    hasAlternates = new File(database.getDirectory(), "info/alternates").exists();
  }

  /** Those of the objects that the repository lacks at this moment. */
  public static List<ObjectId> missing(Repository repository, Collection<? extends ObjectId> ids) {
    ObjectDirectory database = (ObjectDirectory) repository.getObjectDatabase();
    return ids.stream().filter(id -> !database.has(id)).map(ObjectId::copy).toList();
  }

  boolean has(ObjectId id) {
    if (hasAlternates) {
      return database.has(id);
    }
    try {
      for (Pack pack : packs) {
        if (pack.hasObject(id)) {
          return true;
        }
      }
    } catch (IOException repackedMeanwhile) {
      return database.has(id);
    }
    return database.fileFor(id).exists();
  }
}
