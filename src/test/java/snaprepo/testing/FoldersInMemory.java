package snaprepo.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * Puts the tests' folders into Linux's file system in memory, which makes and syncs their many
 * small files faster than a disk. Where that is unfit, as in most containers, they go into the
 * usual temporary folder.
 */
public final class FoldersInMemory implements TempDirFactory {
  private static final Path MEMORY = Path.of("/dev/shm");
  private static final long ROOM = 1L << 30;
  private static final Path PARENT =
      isFit(MEMORY) ? MEMORY : Path.of(System.getProperty("java.io.tmpdir"));

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext context)
      throws IOException {
    return Files.createTempDirectory(PARENT, "junit-");
  }

  /** Returns whether a folder has room, and allows the programs in it to run, as hooks must. */
  private static boolean isFit(Path folder) {
    try {
      Path probe = Files.createTempFile(folder, "probe", null);
      try {
        Files.setPosixFilePermissions(probe, PosixFilePermissions.fromString("rwx------"));
        return Files.isExecutable(probe) && folder.toFile().getUsableSpace() >= ROOM;
      } finally {
        Files.delete(probe);
      }
    } catch (IOException missingOrReadOnly) {
      return false;
    }
  }
}
