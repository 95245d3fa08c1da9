package snaprepo.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.util.Objects.requireNonNull;
import static org.eclipse.jgit.lib.Constants.R_HEADS;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.storage.file.FileRepositoryBuilder;
import snaprepo.core.Environment;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Drive;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.core.process.Shutdown;

/** A repository that is built in a scratch folder, and appears under its name only when whole. */
public final class NewRepo implements Closeable {
  /**
   * The name under which a finished repository waits in an existing folder, while its contents are
   * moved up into that folder.
   */
  private static final String FINISHED = ".snaprepo-finished";

  private final Scratch scratch;
  private final Path top;
  private final Repo repo;

  /** Creates an empty repository in the scratch folder, which this object will close. */
  public NewRepo(Scratch scratch, Environment env, GitConfig config, String branch, boolean bare)
      throws IOException {
    this.scratch = scratch;
    try {
      top = DiskPaths.real(Files.createDirectory(scratch.resolve("repo")));
      JGitSetup.install();
      File folder = DiskPaths.file(top);
      Path path = bare ? top : top.resolve(Constants.DOT_GIT);
      FileRepositoryBuilder builder = new FileRepositoryBuilder();
      try (Repository created =
          (bare ? builder.setGitDir(folder).setBare() : builder.setWorkTree(folder)).build()) {
        // JGit probes the drive for core.filemode and core.symlinks, but not for this setting.
        created.create(bare);
        if (Drive.ignoresCase(path.resolve(Constants.HEAD))) {
          created.getConfig().setBoolean("core", null, "ignorecase", true);
          if (Os.WINDOWS && !config.makesLinks()) {
            created.getConfig().setBoolean("core", null, "symlinks", false);
          }
          created.getConfig().save();
        }
      }
      Files.writeString(path.resolve(Constants.HEAD), "ref: " + R_HEADS + branch + "\n");
      Files.createDirectories(path.resolve("info"));
      repo = new Repo(env, new GitDir(path, path, bare ? null : top), config);
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  /**
   * Returns whether a repository can be made at the target, which must be missing or an empty
   * folder.
   */
  public static boolean isVacant(Path target) throws IOException {
    if (!Files.isDirectory(target)) {
      return !Files.exists(target, NOFOLLOW_LINKS);
    }
    return DiskPaths.names(target).stream().allMatch(Scratch::isHidden);
  }

  /**
   * Finishes what a killed run has left in a folder that it was filling, and returns whether there
   * was any such thing.
   */
  public static boolean finishInterrupted(Path target) throws IOException {
    if (!Files.isDirectory(target)) {
      return false;
    }
    moveUp(target);
    return Scratch.clearAbandoned(target);
  }

  /**
   * Makes the scratch folder for a repository at the target. It lies inside the target if that
   * exists, because the target may be a mount point, or the only place where the user can write.
   */
  public static Scratch scratchFor(Path target) throws IOException {
    return Files.isDirectory(target) ? Scratch.in(target) : Scratch.beside(target);
  }

  /**
   * Loads the configuration that a repository at the target would have, with its {@code
   * includeIf}s.
   */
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
   * Puts the repository in place. The race is lost if more than an empty folder is there by now.
   */
  public Landing moveTo(Path target) throws IOException {
    repo.close();
    Os.sync(repo.dir().path().resolve("config"));
    Os.sync(repo.dir().path().resolve(Constants.HEAD));
    Os.sync(repo.dir().path());
    Path real = DiskPaths.real(target);
    return Shutdown.whole(() -> rename(real));
  }

  private Landing rename(Path target) throws IOException {
    // Someone's shell may be in a folder that exists, so that is filled and not replaced.
    boolean fills = Files.isDirectory(target);
    Path parent = fills ? target : Files.createDirectories(requireNonNull(target.getParent()));
    if (!isVacant(target)) {
      return Landing.LOST_RACE;
    }
    try {
      Os.move(top, fills ? target.resolve(FINISHED) : target, ATOMIC_MOVE);
    } catch (FileSystemException e) {
      if (!isVacant(target)) {
        return Landing.LOST_RACE;
      }
      throw e;
    }
    if (fills) {
      moveUp(target);
    }
    Os.sync(parent);
    return Landing.LANDED;
  }

  /**
   * Moves the contents of a finished repository up into the target. HEAD or {@code .git} goes last,
   * so that git sees no repository before it is whole. Several processes may do this at once.
   */
  private static void moveUp(Path target) throws IOException {
    Path finished = target.resolve(FINISHED);
    try {
      List<Path> names =
          Files.isDirectory(finished, NOFOLLOW_LINKS)
              ? DiskPaths.names(finished)
              : new ArrayList<>();
      names.sort(
          Comparator.comparing(
              name -> List.of(Constants.HEAD, Constants.DOT_GIT).indexOf(name.toString())));
      for (Path name : names) {
        try {
          Os.move(finished.resolve(name), target.resolve(name));
        } catch (FileSystemException e) {
          if (Files.exists(finished.resolve(name), NOFOLLOW_LINKS)) {
            throw e;
          }
        }
      }
      Files.deleteIfExists(finished);
    } catch (NoSuchFileException e) {
      // Another process has finished it.
    }
  }

  @Override
  public void close() {
    repo.close();
    scratch.close();
  }
}
