package snaprepo.store;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.RefCursor;
import org.eclipse.jgit.internal.storage.reftable.ReftableCompactor;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.internal.storage.reftable.ReftableWriter;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Text;
import snaprepo.core.TreePath;

/**
 * A locked folder of reftables, which gains one table for each change.
 *
 * <p>JGit's own stack knows no linked worktree, and compacts the tables that git wrote: it then
 * renames refs that are not UTF-8, and throws on the time zones in git's reflogs.
 */
public final class Reftables implements Closeable {
  private static final String LIST = "tables.list";
  private static final int ATTEMPTS = 100;

  /** JGit's way to name a table; git puts 0x before the numbers. */
  private static final Pattern OURS = Pattern.compile("\\p{XDigit}{12}-.*");

  /** A reflog entry. Git counts the zone as HHMM and JGit in minutes, so only UTC is right. */
  public record Log(String ref, ObjectId from, ObjectId to, PersonIdent who, String why) {}

  private final Path folder;
  private final Sharing sharing;
  private final LockedFile list;

  public Reftables(Path gitDir, Sharing sharing) throws IOException {
    this.folder = gitDir.resolve("reftable");
    this.sharing = sharing;
    this.list = LockedFile.acquire(listOf(gitDir), sharing);
  }

  /** The file that names the tables; it exists only if the refs are stored this way. */
  public static Path listOf(Path gitDir) {
    return gitDir.resolve("reftable").resolve(LIST);
  }

  /** What a file for the ref would hold: "ref: NAME" or an id; empty if there is no such ref. */
  public static String read(Path gitDir, String name) {
    for (int attempt = 1; ; attempt++) {
      List<String> tables = names(listOf(gitDir));
      try {
        return read(gitDir.resolve("reftable"), tables, name);
      } catch (IOException e) {
        // Compacting deletes tables, but not before the list has changed.
        if (attempt == ATTEMPTS || tables.equals(names(listOf(gitDir)))) {
          throw Failure.damaged(DiskPaths.text(listOf(gitDir)), e);
        }
      }
    }
  }

  private static String read(Path folder, List<String> tables, String name) throws IOException {
    for (int i = tables.size() - 1; i >= 0; i--) {
      try (ReftableReader table = open(folder.resolve(tables.get(i)))) {
        table.setIncludeDeletes(true);
        try (RefCursor cursor = table.seekRef(name)) {
          if (cursor.next()) {
            Ref ref = cursor.getRef();
            return ref.isSymbolic()
                ? "ref: " + ref.getTarget().getName()
                : cursor.wasDeleted() ? "" : ObjectId.toString(ref.getObjectId());
          }
        }
      }
    }
    return "";
  }

  private static List<String> names(Path list) {
    return Text.decode(DiskPaths.readIfExists(list)).lines().filter(it -> !it.isEmpty()).toList();
  }

  private static ReftableReader open(Path table) throws IOException {
    return new ReftableReader(BlockSource.from(FileChannel.open(table)));
  }

  /** Writes the refs, which must be peeled, and the entries in one step. That ends the lock. */
  public void commit(List<Ref> refs, List<Log> logs) throws IOException {
    List<String> tables = new ArrayList<>(names(folder.resolve(LIST)));
    long index = 1;
    if (!tables.isEmpty()) {
      try (ReftableReader last = open(folder.resolve(tables.get(tables.size() - 1)))) {
        index = last.maxUpdateIndex() + 1;
      }
    }
    byte[] table = format(index, refs, logs);
    List<Path> merged = new ArrayList<>();
    // Each table is kept over twice the size of the next, as git keeps them, so that they stay few.
    while (!tables.isEmpty() && canMerge(tables.get(tables.size() - 1), table.length)) {
      merged.add(folder.resolve(tables.remove(tables.size() - 1)));
      table = merge(Files.readAllBytes(merged.get(merged.size() - 1)), table);
    }
    String name =
        String.format(
            Locale.ROOT,
            "%012x-%012x-%08x.ref",
            new ReftableReader(BlockSource.from(table)).minUpdateIndex(),
            index,
            ThreadLocalRandom.current().nextInt());
    tables.add(name);
    try {
      DiskPaths.sync(sharing.apply(Files.write(folder.resolve(name), table)));
      list.commit(Text.encode(String.join("\n", tables) + "\n"));
    } catch (IOException e) {
      Files.deleteIfExists(folder.resolve(name));
      throw e;
    }
    for (Path old : merged) {
      Files.deleteIfExists(old);
    }
  }

  private static byte[] format(long index, List<Ref> refs, List<Log> logs) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ReftableWriter writer =
        new ReftableWriter(out).setMinUpdateIndex(index).setMaxUpdateIndex(index).begin();
    for (Ref ref : inByteOrder(refs, Ref::getName)) {
      writer.writeRef(ref, index);
    }
    for (Log log : inByteOrder(logs, Log::ref)) {
      writer.writeLog(log.ref(), index, log.who(), log.from(), log.to(), log.why() + "\n");
    }
    writer.finish();
    return out.toByteArray();
  }

  private static <T> List<T> inByteOrder(List<T> items, Function<T, String> name) {
    return items.stream()
        .sorted(Comparator.comparing(item -> TreePath.of(name.apply(item)).latin1()))
        .toList();
  }

  /** Git locks the tables that it is compacting. */
  private boolean canMerge(String name, long sizeOfNext) throws IOException {
    return OURS.matcher(name).matches()
        && Files.size(folder.resolve(name)) <= 2 * sizeOfNext
        && !Files.exists(LockedFile.lockOf(folder.resolve(name)));
  }

  private static byte[] merge(byte[] older, byte[] newer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ReftableCompactor compactor = new ReftableCompactor(out).setIncludeDeletes(true);
    compactor.addAll(
        List.of(
            new ReftableReader(BlockSource.from(older)),
            new ReftableReader(BlockSource.from(newer))));
    compactor.compact();
    return out.toByteArray();
  }

  @Override
  public void close() throws IOException {
    list.close();
  }
}
