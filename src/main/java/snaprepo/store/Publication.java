package snaprepo.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.lib.ObjectIdOwnerMap;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;

/** Moves finished objects into a repository, durably, so that refs may then point at them. */
final class Publication {
  /** Git's own threshold: below it, years of small commits leave no pile of packs. */
  private static final int FEW_OBJECTS = 100;

  /** Above this, deflating the objects a second time costs more than one pack does. */
  private static final long FEW_BYTES = 64 << 20;

  private final PackFile pack;
  private final List<Packed> objects;
  private final Path objectsFolder;

  /** The objects are those of the pack that are wanted, in its order. */
  Publication(PackFile pack, List<Packed> objects, Path objectsFolder) {
    this.pack = pack;
    this.objects = objects;
    this.objectsFolder = objectsFolder;
  }

  /** A new repository, for which {@code existing} is null, always gets a pack. */
  void complete(@Nullable Repository existing, Zlib zlib) throws IOException {
    if (existing != null
        && objects.size() < FEW_OBJECTS
        && objects.stream().mapToLong(Packed::getFullSize).sum() < FEW_BYTES) {
      writeLoose(existing);
    } else if (objects.size() == pack.objects().size()) {
      install(pack);
    } else {
      try (PackFile copy = new PackFile(pack.path().resolveSibling("copy.pack"))) {
        copyInto(copy, zlib);
        install(copy);
      }
    }
  }

  private void writeLoose(Repository repository) throws IOException {
    Set<Path> written = new LinkedHashSet<>();
    try (ObjectInserter loose = repository.newObjectInserter()) {
      for (Packed object : objects) {
        if (object.base == null) {
          try (InputStream in = new InflaterInputStream(pack.stored(object).deflated())) {
            loose.insert(object.getType(), object.getFullSize(), in);
          }
        } else {
          loose.insert(object.getType(), pack.read(object));
        }
        Path folder = objectsFolder.resolve(object.name().substring(0, 2));
        written.addAll(List.of(folder.resolve(object.name().substring(2)), folder, objectsFolder));
      }
    }
    // All at the end: the file system then commits once, not once for each object.
    for (Path path : written) {
      // JGit writes nothing for an object that another process has packed meanwhile.
      if (Files.exists(path)) {
        DiskPaths.sync(path);
      }
    }
  }

  /** Reuses the deflated data, except of deltas whose base is being dropped. */
  private void copyInto(PackFile copy, Zlib zlib) throws IOException {
    ObjectIdOwnerMap<Packed> copies = new ObjectIdOwnerMap<>();
    objects.forEach(
        object -> copies.add(new Packed(object, object.getType(), object.getFullSize())));
    for (Packed object : objects) {
      Packed base = object.base == null ? null : copies.get(object.base);
      if (object.base != null && base == null) {
        copy.append(
            copies.get(object), null, object.getFullSize(), zlib.deflate(pack.read(object)));
      } else {
        PackFile.Stored stored = pack.stored(object);
        copy.append(copies.get(object), base, stored.size(), stored.deflated());
      }
    }
  }

  /** Git finds a pack by its index, so the index goes last. */
  private void install(PackFile finished) throws IOException {
    Path folder = Files.createDirectories(objectsFolder.resolve("pack"));
    Path target = folder.resolve("pack-" + finished.seal().name() + ".pack");
    move(finished.path(), target);
    move(PackFile.indexOf(finished.path()), PackFile.indexOf(target));
    DiskPaths.sync(folder);
  }

  private static void move(Path from, Path to) throws IOException {
    DiskPaths.sync(from);
    if (DiskPaths.POSIX) {
      Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(from);
      permissions.removeAll(PosixFilePermissions.fromString("-w--w--w-"));
      Files.setPosixFilePermissions(from, permissions);
    }
    Files.move(from, to, ATOMIC_MOVE);
  }
}
