package snaprepo.repo;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.GitConfig;
import snaprepo.core.Scratch;
import snaprepo.core.Shutdown;

/** A repository that is built in a scratch folder, and appears under its name only when whole. */
public final class NewRepo implements Closeable {
  private final Scratch scratch;
  private final Path top;
  private final Repo repo;

  /** Takes over the scratch folder. */
  public NewRepo(Scratch scratch, Environment env, GitConfig config, String branch, boolean bare)
      throws IOException {
    this.scratch = scratch;
    try {
      top = DiskPaths.real(Files.createDirectory(scratch.resolve("repo")));
      JGitSetup.install();
      File folder = DiskPaths.file(top);
      FileRepositoryBuilder builder = new FileRepositoryBuilder();
      try (Repository created =
          (bare ? builder.setGitDir(folder).setBare() : builder.setWorkTree(folder)).build()) {
        created.create(bare);
      }
      Path path = bare ? top : top.resolve(Constants.DOT_GIT);
      Files.writeString(path.resolve(Constants.HEAD), "ref: " + R_HEADS + branch + "\n");
      Files.createDirectories(path.resolve("info"));
      repo = new Repo(env, new GitDir(path, path, bare ? null : top), config);
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  /** The configuration that a repository would have at that place, {@code includeIf} considered. */
  public static GitConfig configAt(Environment env, Path target, String branch, boolean bare)
      throws IOException {
    Path path = bare ? target : target.resolve(Constants.DOT_GIT);
    List<Path> spellings = List.of(DiskPaths.real(path), path.toAbsolutePath().normalize());
    return GitConfig.load(env, new GitConfig.Scope(spellings, branch, List.of()));
  }

  public Repo repo() {
    return repo;
  }

  /**
   * Renames the repository to the target; false if something other than an empty folder is there.
   */
  public boolean moveTo(Path target) throws IOException {
    repo.close();
    DiskPaths.sync(repo.dir().path().resolve("config"));
    DiskPaths.sync(repo.dir().path().resolve(Constants.HEAD));
    DiskPaths.sync(repo.dir().path());
    Path real = DiskPaths.real(target);
    return Shutdown.whole(
        () -> {
          Path parent = Files.createDirectories(requireNonNull(real.getParent()));
          try {
            Files.move(top, real, ATOMIC_MOVE);
          } catch (FileSystemException e) {
            if (Files.exists(real) && !DiskPaths.isEmptyFolder(real)) {
              return false;
            }
            throw e;
          }
          DiskPaths.sync(parent);
          return true;
        });
  }

  @Override
  public void close() {
    repo.close();
    scratch.close();
  }
}
