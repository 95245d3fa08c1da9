package snaprepo.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.eclipse.jgit.lib.ObjectIdOwnerMap;
import snaprepo.core.os.Os;

/** Moves finished objects into a repository, durably, so that refs may then point at them. */
final class Publication {
  /**
   * Fewer objects than this are stored loose, as in git, so that small commits leave no pile of
   * packs.
   */
  private static final int FEW_OBJECTS = 100;

  /** More bytes than this stay in a pack, because storing them loose would deflate them again. */
  private static final long FEW_BYTES = 64 << 20;

  private final PackFile pack;
  private final List<Packed> objects;
  private final Path objectsFolder;
  private final Sharing sharing;

  /** Prepares to publish these objects of the pack, which must be in the pack's order. */
  Publication(PackFile pack, List<Packed> objects, Path objectsFolder, Sharing sharing) {
    this.sharing = sharing;
    this.pack = pack;
    this.objects = objects;
    this.objectsFolder = objectsFolder;
  }

  /**
   * Publishes the objects, loose or as a pack, and returns about how many bytes they take. A new
   * repository always gets a pack.
   */
  long complete(boolean isNew, Zlib zlib) throws IOException {
    if (!isNew
        && objects.size() < FEW_OBJECTS
        && objects.stream().mapToLong(Packed::getFullSize).sum() < FEW_BYTES) {
      writeLoose();
      return objects.stream().mapToLong(object -> object.length).sum();
    } else if (objects.size() == pack.objects().size()) {
      return install(pack);
    }
    try (PackFile copy = new PackFile(pack.path().resolveSibling("copy.pack"))) {
      copyInto(copy, zlib);
      return install(copy);
    }
  }

  /**
   * Writes each object as a loose file. JGit's inserter would look each one up again, and ignores
   * {@code core.sharedRepository}.
   */
  private void writeLoose() throws IOException {
    Path staging = pack.path().resolveSibling("");
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      for (Packed object : objects) {
        deflater.reset();
        try (OutputStream out =
                new DeflaterOutputStream(
                    Files.newOutputStream(staging.resolve(object.name())), deflater, 1 << 14);
            InputStream in =
                object.base == null
                    ? new InflaterInputStream(pack.stored(object).deflated())
                    : new ByteArrayInputStream(pack.read(object))) {
          out.write(Sha1.header(object.getType(), object.getFullSize()));
          in.transferTo(out);
        }
      }
    } finally {
      deflater.end();
    }
    // The files are synced after all are written, so that one journal commit covers them all.
    for (Packed object : objects) {
      finish(staging.resolve(object.name()));
    }
    // A file goes in before its tree, and a tree before its commit. So a run that is cut short
    // leaves no object that names a missing one.
    for (Packed object : Reachability.namedFirst(pack, objects)) {
      Path folder = sharing.createFolders(objectsFolder.resolve(object.name().substring(0, 2)));
      Os.move(
          staging.resolve(object.name()), folder.resolve(object.name().substring(2)), ATOMIC_MOVE);
    }
  }

  /**
   * Copies the wanted objects into another pack. Their deflated data is reused, except for a delta
   * whose base is dropped.
   */
  private void copyInto(PackFile copy, Zlib zlib) throws IOException {
    ObjectIdOwnerMap<Packed> copies = new ObjectIdOwnerMap<>();
    objects.forEach(
        object -> copies.add(new Packed(object, object.getType(), object.getFullSize())));
    for (Packed object : objects) {
      Packed base = object.base == null ? null : copies.get(object.base);
      if (object.base != null && base == null) {
        zlib.deflate(
            pack.read(object),
            deflated -> copy.append(copies.get(object), null, object.getFullSize(), deflated));
      } else {
        PackFile.Stored stored = pack.stored(object);
        copy.append(copies.get(object), base, stored.size(), stored.deflated());
      }
    }
  }

  /**
   * Moves a pack into the repository and returns its size. The index goes last, because git finds a
   * pack by its index.
   */
  private long install(PackFile finished) throws IOException {
    Path folder = sharing.createFolders(objectsFolder.resolve("pack"));
    Path target = folder.resolve("pack-" + finished.seal().name() + ".pack");
    Os.move(finish(finished.path()), target, ATOMIC_MOVE);
    Os.move(finish(PackFile.indexOf(finished.path())), PackFile.indexOf(target), ATOMIC_MOVE);
    Os.sync(folder);
    return Files.size(target);
  }

  /** Makes a file durable and, as git does, read-only. */
  private Path finish(Path file) throws IOException {
    if (!Os.WINDOWS) {
      Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(file);
      permissions.removeAll(PosixFilePermissions.fromString("-w--w--w-"));
      Files.setPosixFilePermissions(file, permissions);
    }
    Os.sync(sharing.apply(file));
    return file;
  }
}
