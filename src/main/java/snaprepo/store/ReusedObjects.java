package snaprepo.store;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.internal.storage.file.ObjectDirectory;
import org.eclipse.jgit.internal.storage.file.Pack;
import org.eclipse.jgit.internal.storage.file.PackMidx;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectIdSubclassMap;
import org.eclipse.jgit.lib.Repository;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;

/**
 * The objects that need no storing because the repository has them. Thread-safe.
 *
 * <p>No ref may reach such an object yet, and {@code git gc} prunes those that are old. So, as git
 * does, this refreshes the time of its file, and has it stored again where that is impossible.
 *
 * <p>JGit would check the pack folder for changes after each miss, and here most objects are new.
 * Missing one that another process adds meanwhile only stores it twice.
 */
final class ReusedObjects implements AutoCloseable {
  private final List<ObjectDirectory> folders = new ArrayList<>();
  private final List<Pack> packs = new ArrayList<>();
  private final Map<File, Boolean> refreshed = new ConcurrentHashMap<>();
  private final ObjectIdSubclassMap<ObjectId> reused = new ObjectIdSubclassMap<>();
  private final Set<ObjectId> required = ConcurrentHashMap.newKeySet();

  ReusedObjects(Repository repository, Path objects) throws IOException {
    folders.add((ObjectDirectory) repository.getObjectDatabase());
    for (Path other : Alternates.of(objects)) {
      folders.add(
          new ObjectDirectory(
              repository.getConfig(),
              DiskPaths.file(other),
              new File[0],
              repository.getFS(),
              null));
    }
    for (Pack pack : currentPacks()) {
      // A cruft pack is left out. It keeps each object's time in a table, which cannot be
      // refreshed.
      if (!new File(pack.getPackFile().getPath().replaceFirst("pack$", "mtimes")).exists()) {
        packs.add(pack);
      }
    }
  }

  /**
   * Returns whether the repository has the object. If so, its time is refreshed, so that git gc
   * keeps it.
   */
  boolean claim(ObjectId id) {
    boolean found =
        isPacked(id, packs, this::refresh) || isLoose(id, file -> isIntact(file) && refresh(file));
    if (found) {
      synchronized (reused) {
        reused.addIfAbsent(id);
      }
    }
    return found;
  }

  /** Claims an object that cannot be stored again, and may have been fetched a moment ago. */
  void require(ObjectId id) {
    if (required.add(id.copy()) && !claim(id)) {
      isPacked(id, currentPacks(), this::refresh);
    }
  }

  private List<Pack> currentPacks() {
    return folders.stream()
        .flatMap(folder -> folder.getPacks().stream())
        .flatMap(ReusedObjects::realPacks)
        .toList();
  }

  /**
   * Returns the packs behind an entry of JGit's list, in which a multi-pack index counts as one
   * pack.
   */
  static Stream<Pack> realPacks(Pack pack) {
    if (pack instanceof PackMidx index) {
      return index.getCoveredPacks().stream().flatMap(ReusedObjects::realPacks);
    }
    return Stream.of(pack);
  }

  private static boolean isPacked(ObjectId id, List<Pack> packs, Predicate<File> counts) {
    for (Pack pack : packs) {
      try {
        if (pack.hasObject(id) && counts.test(pack.getPackFile())) {
          return true;
        }
      } catch (IOException e) {
        // A pack that cannot be read has been replaced meanwhile, and is passed over.
      }
    }
    return false;
  }

  private boolean isLoose(ObjectId id, Predicate<File> counts) {
    for (ObjectDirectory folder : folders) {
      File file = folder.fileFor(id);
      if (file.length() > 0 && counts.test(file)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Checks a loose object's sum. A power cut leaves cut files, which the new copy then replaces.
   */
  private boolean isIntact(File file) {
    if (refreshed.containsKey(file)) {
      return true;
    }
    try (InputStream in =
        new InflaterInputStream(new BufferedInputStream(new FileInputStream(file)))) {
      in.transferTo(OutputStream.nullOutputStream());
      return true;
    } catch (IOException damaged) {
      return false;
    }
  }

  private boolean refresh(File file) {
    return refreshed.computeIfAbsent(file, it -> it.setLastModified(System.currentTimeMillis()));
  }

  /**
   * Fails if git gc has pruned a reused object. A refreshed time does not protect it from {@code
   * --prune=now}, or from a gc that had looked already.
   */
  void requireStillThere() {
    requireAll(required);
    if (refreshed.entrySet().stream().anyMatch(it -> it.getValue() && !it.getKey().exists())) {
      requireAll(reused);
    }
  }

  private void requireAll(Iterable<ObjectId> ids) {
    List<Pack> known = packs;
    for (ObjectId id : ids) {
      // JGit's "has" would answer from what it remembers, even of deleted files.
      if (isPacked(id, known, File::exists) || isLoose(id, File::exists)) {
        continue;
      }
      // A gc may have moved the object into a new pack. The packs are listed again only now,
      // because that can take seconds where a multi-pack index covers a refreshed pack.
      known = currentPacks();
      if (!isPacked(id, known, File::exists)) {
        throw new Failure(
            "git gc pruned the object " + id.name() + " while it was being used again",
            "run the command again");
      }
    }
  }

  @Override
  public void close() {
    folders.subList(1, folders.size()).forEach(ObjectDirectory::close);
  }
}
