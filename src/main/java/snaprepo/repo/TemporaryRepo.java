package snaprepo.repo;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.io.Scratch;
import snaprepo.core.text.Text;

/** An empty bare repository for work with a remote. Closing it deletes it. */
public final class TemporaryRepo implements Closeable {
  /** The content of HEAD in a new temporary repository. */
  public static final String UNBORN = "ref: refs/heads/unborn";

  private static final String BARE = "[core]\n\trepositoryformatversion = 0\n\tbare = true\n";

  private final Scratch scratch;
  private final Repo repo;

  /**
   * Creates the repository, and appends the settings, in git's config syntax, to its config file.
   */
  public TemporaryRepo(String settings, Environment env, Listener listener) throws IOException {
    this.scratch = Scratch.temporary();
    try {
      Path folder = scratch.resolve("repo.git");
      Files.createDirectories(folder.resolve("objects/pack"));
      Files.createDirectory(folder.resolve("refs"));
      Files.writeString(folder.resolve(Constants.HEAD), UNBORN + "\n");
      Files.write(folder.resolve("config"), Text.encode(BARE + settings));
      this.repo = Repo.open(env, GitDir.at(env, folder), listener);
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  public Repo repo() {
    return repo;
  }

  /** Marks the repository as shallow, so that only a branch's tip is fetched, and returns it. */
  public Repo asShallow() throws IOException {
    Files.createFile(repo.dir().common().resolve("shallow"));
    return repo;
  }

  @Override
  public void close() {
    repo.close();
    scratch.close();
  }
}
