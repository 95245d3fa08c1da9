package snaprepo.repo;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevWalk;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.store.LockedFile;

/**
 * Stores refs as files. A single ref is written to its own file, and several refs move at once
 * through packed-refs.
 */
final class FileRefStore implements RefStore {
  private final Repo repo;
  private final Reason reason;
  private final Listener listener;
  private final Path packedRefs;

  FileRefStore(Repo repo, Reason reason, Listener listener) {
    this.repo = repo;
    this.reason = reason;
    this.listener = listener;
    this.packedRefs = repo.dir().common().resolve(Constants.PACKED_REFS);
  }

  private Path file(RefMove move) {
    return repo.dir().common().resolve(DiskPaths.of(move.ref()));
  }

  private static boolean needPacking(List<RefMove> moves) {
    return moves.size() > 1 || moves.stream().anyMatch(RefMove::deletes);
  }

  @Override
  public List<Path> filesToLock(List<RefMove> moves) {
    List<Path> files = new ArrayList<>(moves.stream().map(this::file).sorted().toList());
    if (needPacking(moves)) {
      files.add(packedRefs);
    }
    return files;
  }

  @Override
  public Landing move(List<RefMove> moves, Expectation expectation) throws IOException {
    requireDistinctFiles(moves);
    Deque<LockedFile> locks = new ArrayDeque<>();
    try {
      for (Path file : filesToLock(moves)) {
        locks.add(LockedFile.acquire(file, repo.sharing()));
      }
      if (!expectation.holds()) {
        return Landing.LOST_RACE;
      }
      List<RefMove> loose = moves.stream().filter(this::isLoose).toList();
      if (!needPacking(moves)) {
        DiskPaths.removeEmptyFolders(file(moves.get(0)));
        locks.getLast().commit(Text.encode(moves.get(0).to().name() + "\n"));
      } else {
        movePacked(moves, loose, locks.getLast());
      }
      moves.stream().filter(move -> move.isLogged() || move.deletes()).forEach(this::log);
      return Landing.LANDED;
    } finally {
      for (LockedFile lock : locks) {
        lock.close();
      }
    }
  }

  /**
   * Refuses refs such as v1 and V1 on a drive that ignores case. They would share a lock, and the
   * file of one would hide the other in packed-refs.
   */
  private void requireDistinctFiles(List<RefMove> moves) throws IOException {
    if (!Drive.ignoresCase(repo.dir().common().resolve(Constants.HEAD))) {
      return;
    }
    Map<String, String> byFolded = new HashMap<>();
    if (!needPacking(moves)) {
      repo.refNames(Constants.R_REFS).forEach(name -> byFolded.put(Drive.fold(name), name));
    }
    for (RefMove move : moves) {
      String other = byFolded.put(Drive.fold(move.ref()), move.ref());
      if (other != null && !other.equals(move.ref())) {
        throw new Failure(Drive.clash(move.ref(), other), "choose another name or drive");
      }
    }
  }

  /**
   * Returns whether the ref has a file of its own. Refuses a file that JGit takes for no ref, such
   * as an empty one or a loop of symbolic refs.
   */
  private boolean isLoose(RefMove move) {
    boolean loose = Os.isFile(file(move));
    if (loose
        && (move.from() == null
            || !GitDir.firstLine(file(move)).equalsIgnoreCase(move.from().name()))) {
      throw new Failure(
          DiskPaths.text(file(move)) + " holds no object id", "repair or remove it, see git fsck");
    }
    return loose;
  }

  private void movePacked(List<RefMove> moves, List<RefMove> loose, LockedFile packed)
      throws IOException {
    PackedRefs entries = new PackedRefs(repo.dir().common());
    try (RevWalk walk = new RevWalk(repo.jgit())) {
      // A loose ref would hide its new packed value, so it is first packed with its old value.
      if (!loose.isEmpty()) {
        for (RefMove move : loose) {
          entries.put(move.ref(), requireNonNull(move.from()), walk);
        }
        packed.replace(entries.bytes());
        Os.sync(repo.dir().common());
        for (RefMove move : loose) {
          Files.delete(file(move));
        }
      }
      for (RefMove move : moves) {
        entries.put(move.ref(), move.to(), walk);
      }
    }
    packed.replace(entries.bytes());
  }

  private void log(RefMove move) {
    Path log = repo.dir().common().resolve("logs").resolve(DiskPaths.of(move.ref()));
    try {
      if (move.deletes()) {
        Files.deleteIfExists(log);
      } else {
        append(log, move);
      }
    } catch (IOException e) {
      RefStore.warnOfLog(move.ref(), e, listener);
    }
  }

  @Override
  public void logHead(GitDir worktree, RefMove move) throws IOException {
    append(worktree.path().resolve("logs").resolve(Constants.HEAD), move);
  }

  private void append(Path log, RefMove move) throws IOException {
    repo.sharing().createFolders(requireNonNull(log.getParent()));
    boolean isNew = DiskPaths.removeEmptyFolders(log);
    String ids = ObjectId.toString(move.from()) + " " + move.to().name();
    String line = ids + " " + reason.who().toExternalString() + "\t" + reason.why() + "\n";
    Files.write(log, Text.encode(line), CREATE, APPEND);
    if (isNew) {
      repo.sharing().apply(log);
    }
  }
}
