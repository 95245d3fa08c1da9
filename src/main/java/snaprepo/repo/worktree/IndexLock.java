package snaprepo.repo.worktree;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;
import snaprepo.repo.GitDir;
import snaprepo.repo.RefMove;
import snaprepo.store.LockedFile;

/**
 * The content of an {@code index.lock} that snaprepo holds. It records the update in progress, so
 * that the next run can finish one that {@code kill -9} cut short.
 *
 * @param base the commit that the new one builds on, whose files are written as git would
 */
record IndexLock(RefMove move, @Nullable ObjectId base) {
  private static final Pattern OURS =
      Pattern.compile("snaprepo (\\p{XDigit}{40}) (\\p{XDigit}{40}) (\\S+)(?: (\\p{XDigit}{40}))?");

  /** Reads the index's lock. Returns null if there is none, or if another program holds it. */
  static @Nullable IndexLock read(Path index) {
    Matcher ours = OURS.matcher(GitDir.firstLine(LockedFile.lockOf(index)));
    if (!ours.matches()) {
      return null;
    }
    RefMove move =
        new RefMove(ours.group(3), idOf(ours.group(1)), ObjectId.fromString(ours.group(2)));
    return new IndexLock(move, idOf(ours.group(4)));
  }

  private static @Nullable ObjectId idOf(@Nullable String name) {
    return name == null || name.equals(ObjectId.zeroId().name()) ? null : ObjectId.fromString(name);
  }

  /**
   * Locks the index. The content is written to the spare path first and then linked, so that no
   * lock is ever seen half written.
   */
  void acquire(Path index, Path spare) throws IOException {
    String from = ObjectId.toString(move.from());
    Files.write(
        spare,
        Text.encode(
            String.join(
                    " ", "snaprepo", from, move.to().name(), move.ref(), ObjectId.toString(base))
                + "\n"));
    LockedFile.acquire(
        index,
        lock -> {
          try {
            Files.createLink(lock, spare);
          } catch (FileSystemException | UnsupportedOperationException heldOrNoHardLinks) {
            Files.copy(spare, lock);
          }
        });
  }

  static void release(Path index) throws IOException {
    Files.deleteIfExists(LockedFile.lockOf(index));
  }
}
