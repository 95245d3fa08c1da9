package snaprepo.repo;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Environment;
import snaprepo.core.Listener;
import snaprepo.core.git.TreePath;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;

/**
 * Finds the repositories that hold the commits of submodules, and keeps them open until it is
 * closed.
 *
 * <p>A commit's id vouches for its content, so any repository that has the commit will do. That
 * makes {@code .gitmodules} needless, and finds a submodule that has been renamed or moved.
 */
public final class Submodules implements Closeable {
  /** An open repository, with a reader that follows its replacements. */
  public record Opened(Repo repo, ReplacingReader reader) {}

  private final Listener listener;
  private final ReplacingReader.Scope replaced;
  private final Map<GitDir, Opened> opened = new HashMap<>();
  private final Map<GitDir, List<Path>> modules = new HashMap<>();

  public Submodules(Listener listener, ReplacingReader.Scope replaced) {
    this.replaced = replaced;
    this.listener = listener;
  }

  /**
   * Looks for a commit in the checkout at that path of the parent, and in the parent's {@code
   * .git/modules}.
   */
  public Optional<Opened> holding(Repo parent, TreePath path, ObjectId commit) throws IOException {
    List<Path> places = new ArrayList<>();
    Path workTree = parent.dir().workTree();
    if (workTree != null && path.equals(TreePath.normalize(path.bytes()))) {
      DiskPaths.ifLegal(workTree, path.toString()).ifPresent(places::add);
    }
    places.addAll(modulesOf(parent.dir()));
    for (Path place : places) {
      GitDir dir = GitDir.probe(parent.env(), place);
      if (dir == null) {
        continue;
      }
      Opened candidate = open(parent.env(), dir);
      if (candidate.repo().commit(commit) != null) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  private Opened open(Environment env, GitDir dir) throws IOException {
    Opened known = opened.get(dir);
    if (known == null) {
      Repo repo = Repo.open(env, dir, listener);
      known = new Opened(repo, new ReplacingReader(repo));
      opened.put(dir, known);
      known.reader().readReplacements(replaced);
    }
    return known;
  }

  /**
   * Lists the git folders in {@code modules}, which a linked worktree has beside the main one's.
   */
  private List<Path> modulesOf(GitDir dir) throws IOException {
    List<Path> found = modules.get(dir);
    if (found == null) {
      found = new ArrayList<>();
      addGitFolders(dir.path().resolve("modules"), found);
      if (dir.isLinked()) {
        addGitFolders(dir.common().resolve("modules"), found);
      }
      modules.put(dir, found);
    }
    return found;
  }

  private static void addGitFolders(Path folder, List<Path> found) throws IOException {
    if (Os.isFile(folder.resolve(Constants.HEAD))) {
      found.add(folder);
      return;
    }
    for (Path name : DiskPaths.namesIfFolder(folder)) {
      addGitFolders(folder.resolve(name), found);
    }
  }

  @Override
  public void close() {
    for (Opened submodule : opened.values()) {
      submodule.reader().close();
      submodule.repo().close();
    }
  }
}
