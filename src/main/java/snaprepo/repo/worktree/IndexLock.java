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
 * What our {@code index.lock} says, so that the next run can finish what {@code kill -9} cut short.
 *
 * @param base the commit whose files are other people's
 */
record IndexLock(RefMove move, @Nullable ObjectId base) {
  private static final Pattern OURS =
      Pattern.compile("snaprepo (\\p{XDigit}{40}) (\\p{XDigit}{40}) (\\S+)(?: (\\p{XDigit}{40}))?");

  /** Null unless the index has a lock of ours. */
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

  /** The lock appears whole, by way of a file at the spare path. */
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
