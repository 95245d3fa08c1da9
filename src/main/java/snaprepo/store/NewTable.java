package snaprepo.store;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.internal.storage.io.BlockSource;
import org.eclipse.jgit.internal.storage.reftable.LogCursor;
import org.eclipse.jgit.internal.storage.reftable.RefCursor;
import org.eclipse.jgit.internal.storage.reftable.ReftableReader;
import org.eclipse.jgit.internal.storage.reftable.ReftableWriter;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.ReflogEntry;
import snaprepo.core.git.TreePath;

/**
 * A reftable that is being put together from one change and the tables that it absorbs.
 *
 * <p>A table is sorted by the bytes of its names. JGit's compactor sorts by UTF-16, which differs
 * where a name has a character beyond U+FFFF, and its writer then rejects the result.
 */
final class NewTable {
  private static final Comparator<String> BY_BYTES =
      Comparator.comparing(name -> TreePath.of(name).latin1());

  private record Update(Ref ref, long index) {}

  private record LogKey(String ref, long index) {}

  private final Map<String, Update> refs = new TreeMap<>(BY_BYTES);

  /** An empty value deletes the reflog entry that an older table has under that key. */
  private final Map<LogKey, Optional<Reftables.Log>> logs =
      new TreeMap<>(
          Comparator.comparing(LogKey::ref, BY_BYTES)
              .thenComparing(LogKey::index, Comparator.reverseOrder()));

  private final long lastIndex;
  private long firstIndex;

  /**
   * Starts a table for the change with this update index, which must be above all other tables'.
   */
  NewTable(long index) {
    this.firstIndex = index;
    this.lastIndex = index;
  }

  long firstIndex() {
    return firstIndex;
  }

  void add(Ref ref) {
    refs.put(ref.getName(), new Update(ref, lastIndex));
  }

  void add(Reftables.Log log) {
    logs.put(new LogKey(log.ref(), lastIndex), Optional.of(log));
  }

  void deleteLogEntry(String ref, long index) {
    logs.put(new LogKey(ref, index), Optional.empty());
  }

  /** Takes in whatever the table just below this one has and this one does not override. */
  void absorb(byte[] older) throws IOException {
    try (ReftableReader table = new ReftableReader(BlockSource.from(older))) {
      table.setIncludeDeletes(true);
      firstIndex = table.minUpdateIndex();
      try (RefCursor cursor = table.allRefs()) {
        while (cursor.next()) {
          Ref ref = cursor.getRef();
          refs.putIfAbsent(ref.getName(), new Update(ref, ref.getUpdateIndex()));
        }
      }
      try (LogCursor cursor = table.allLogs()) {
        while (cursor.next()) {
          String ref = cursor.getRefName();
          logs.putIfAbsent(
              new LogKey(ref, cursor.getUpdateIndex()),
              Optional.ofNullable(cursor.getReflogEntry()).map(entry -> logOf(ref, entry)));
        }
      }
    }
  }

  private static Reftables.Log logOf(String ref, ReflogEntry entry) {
    String why = entry.getComment().replaceFirst("\n\\z", "");
    return new Reftables.Log(ref, entry.getOldId(), entry.getNewId(), entry.getWho(), why);
  }

  byte[] bytes() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ReftableWriter writer =
        new ReftableWriter(out).setMinUpdateIndex(firstIndex).setMaxUpdateIndex(lastIndex).begin();
    for (Update update : refs.values()) {
      writer.writeRef(update.ref(), update.index());
    }
    for (Map.Entry<LogKey, Optional<Reftables.Log>> entry : logs.entrySet()) {
      LogKey key = entry.getKey();
      if (entry.getValue().isPresent()) {
        Reftables.Log log = entry.getValue().get();
        writer.writeLog(key.ref(), key.index(), log.who(), log.from(), log.to(), log.why() + "\n");
      } else {
        writer.deleteLog(key.ref(), key.index());
      }
    }
    writer.finish();
    return out.toByteArray();
  }
}
