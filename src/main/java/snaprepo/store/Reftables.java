package snaprepo.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.LogCursor;
import org.eclipse.jgit.internal.storage.reftable.RefCursor;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.PersonIdent;
import org.eclipse.jgit.lib.Ref;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;

/**
 * A locked folder of reftables, which gains one table for each change.
 *
 * <p>JGit's own stack knows no linked worktree, and compacts the tables that git wrote: it then
 * renames refs that are not UTF-8, and throws on the time zones in git's reflogs.
 */
public final class Reftables implements Closeable {
  private static final String LIST = "tables.list";
  private static final int ATTEMPTS = 100;

  /**
   * Matches the names of the tables that snaprepo and JGit write. Git puts 0x before the numbers.
   */
  private static final Pattern OURS = Pattern.compile("\\p{XDigit}{12}-.*");

  /**
   * A reflog entry. Its time must be in UTC, because git stores a zone as HHMM and JGit in minutes.
   */
  public record Log(String ref, ObjectId from, ObjectId to, PersonIdent who, String why) {}

  private final Path folder;
  private final Sharing sharing;
  private final LockedFile list;

  public Reftables(Path gitDir, Sharing sharing) throws IOException {
    this.folder = gitDir.resolve("reftable");
    this.sharing = sharing;
    this.list = LockedFile.acquire(listOf(gitDir), sharing);
  }

  /** Returns the path of the file that lists the tables. */
  public static Path listOf(Path gitDir) {
    return gitDir.resolve("reftable").resolve(LIST);
  }

  /** Returns whether the git folder stores its refs as reftables, and not as files. */
  public static boolean areUsedIn(Path gitDir) {
    return Files.exists(listOf(gitDir));
  }

  /**
   * Reads a ref as its loose file would spell it: "ref: NAME" or an id, or empty if it is missing.
   */
  public static String read(Path gitDir, String name) {
    for (int attempt = 1; ; attempt++) {
      List<String> tables = names(listOf(gitDir));
      try {
        return read(gitDir.resolve("reftable"), tables, name);
      } catch (IOException e) {
        // Git may have compacted the table away. If so, the list has changed, and is read again.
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
            if (ref.isSymbolic()) {
              return "ref: " + ref.getTarget().getName();
            }
            return cursor.wasDeleted() ? "" : ObjectId.toString(ref.getObjectId());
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

  /**
   * Writes the refs, which must be peeled, and the entries in one step. That ends the lock. A ref
   * with no value is deleted, together with its reflog.
   */
  public void commit(List<Ref> refs, List<Log> logs) throws IOException {
    List<String> tables = new ArrayList<>(names(folder.resolve(LIST)));
    long index = 1;
    if (!tables.isEmpty()) {
      try (ReftableReader last = open(folder.resolve(tables.get(tables.size() - 1)))) {
        index = last.maxUpdateIndex() + 1;
      }
    }
    NewTable change = new NewTable(index);
    logs.forEach(change::add);
    for (Ref ref : refs) {
      change.add(ref);
      if (!ref.isSymbolic() && ref.getObjectId() == null) {
        for (String older : tables) {
          deleteLog(ref.getName(), folder.resolve(older), change);
        }
      }
    }
    byte[] table = change.bytes();
    List<Path> merged = new ArrayList<>();
    // Each table is kept over twice the size of the next, as git keeps them, so that they stay few.
    while (!tables.isEmpty() && canMerge(tables.get(tables.size() - 1), table.length)) {
      merged.add(folder.resolve(tables.remove(tables.size() - 1)));
      change.absorb(Files.readAllBytes(merged.get(merged.size() - 1)));
      table = change.bytes();
    }
    String name =
        String.format(
            Locale.ROOT,
            "%012x-%012x-%08x.ref",
            change.firstIndex(),
            index,
            ThreadLocalRandom.current().nextInt());
    tables.add(name);
    try {
      Os.sync(sharing.apply(Files.write(folder.resolve(name), table)));
      list.commit(Text.encode(String.join("\n", tables) + "\n"));
    } catch (IOException e) {
      Files.deleteIfExists(folder.resolve(name));
      throw e;
    }
    for (Path old : merged) {
      try {
        Files.deleteIfExists(old);
      } catch (FileSystemException heldOpenOnWindows) {
        // The refs have moved, and git gc removes a table that is not listed.
      }
    }
  }

  /** Has the change delete each entry that an older table has in the reflog of this ref. */
  private static void deleteLog(String ref, Path older, NewTable change) throws IOException {
    try (ReftableReader table = open(older)) {
      long newest = table.maxUpdateIndex();
      while (newest >= 0) {
        try (LogCursor cursor = table.seekLog(ref, newest)) {
          if (!advance(cursor)) {
            return;
          }
          change.deleteLogEntry(ref, cursor.getUpdateIndex());
          newest = cursor.getUpdateIndex() - 1;
        }
      }
    }
  }

  /**
   * Moves to the next log entry, and tells whether there is one. JGit throws on some of git's time
   * zones, but only after it has read the entry's key, which is all that the caller needs.
   */
  private static boolean advance(LogCursor cursor) throws IOException {
    try {
      return cursor.next();
    } catch (DateTimeException e) {
      return true;
    }
  }

  /**
   * Returns whether the next table should absorb this one. It must be one of ours, small enough,
   * and not locked, as git locks the tables that it is compacting.
   */
  private boolean canMerge(String name, long sizeOfNext) throws IOException {
    return OURS.matcher(name).matches()
        && Files.size(folder.resolve(name)) <= 2 * sizeOfNext
        && !Files.exists(LockedFile.lockOf(folder.resolve(name)));
  }

  @Override
  public void close() throws IOException {
    list.close();
  }
}
