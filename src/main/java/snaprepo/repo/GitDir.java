package snaprepo.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.text.Text;
import snaprepo.store.Reftables;

/**
 * Where a repository, or one worktree of it, lies on disk. The paths are absolute.
 *
 * @param path the folder with this worktree's HEAD and index
 * @param common the folder with the objects and refs, which all worktrees share
 * @param workTree null if the repository is bare, or if the folder that it names is gone or is
 *     another repository's
 */
public record GitDir(Path path, Path common, @Nullable Path workTree) {
  private static final String POINTER = "gitdir: ";

  /** Returns the given repository, or else the one that git would use from the working folder. */
  public static GitDir find(Environment env, @Nullable Path given) throws IOException {
    GitDir dir = search(env, given);
    if (dir == null) {
      throw new Failure(
          "this folder is not in a git repository", "name one with -r, or make one with git init");
    }
    return dir;
  }

  /** Searches as {@link #find} does, but returns null if the working folder is in no repository. */
  public static @Nullable GitDir search(Environment env, @Nullable Path given) throws IOException {
    if (given != null) {
      return at(env, given);
    }
    String named = env.get("GIT_DIR");
    if (named != null) {
      GitDir dir = at(env, env.path(named));
      String workTree = env.get("GIT_WORK_TREE");
      return workTree == null
          ? dir
          : new GitDir(dir.path, dir.common, DiskPaths.real(env.path(workTree)));
    }
    Set<Path> ceilings = new HashSet<>();
    for (String ceiling :
        Text.split(
            env.variables().getOrDefault("GIT_CEILING_DIRECTORIES", ""), File.pathSeparatorChar)) {
      ceilings.add(ceiling.isEmpty() ? Path.of("") : DiskPaths.real(env.path(ceiling)));
    }
    Path folder = DiskPaths.real(env.folder());
    do {
      GitDir dir = probe(env, folder);
      if (dir != null) {
        Trust.requireFindable(env, dir, folder);
        return dir;
      }
      folder = folder.getParent();
    } while (folder != null && !ceilings.contains(folder));
    return null;
  }

  /** Returns the repository at exactly this path, so that a typo cannot reach one further up. */
  public static GitDir at(Environment env, Path path) throws IOException {
    GitDir dir = probe(env, path);
    if (dir == null) {
      String state = Files.exists(path) ? " is not a git repository" : " does not exist";
      throw new Failure(DiskPaths.text(path) + state, "name the top folder of a git repository");
    }
    return dir;
  }

  /**
   * Returns the repository whose work tree, git folder or {@code .git} file is at the given path,
   * or null if the path is none of these.
   */
  static @Nullable GitDir probe(Environment env, Path given) throws IOException {
    Path folder = DiskPaths.real(given);
    Path dotGit = Os.isFile(folder) ? folder : folder.resolve(Constants.DOT_GIT);
    Path path = folder;
    Path holder = folder.endsWith(Constants.DOT_GIT) ? folder.getParent() : null;
    if (firstLine(dotGit).startsWith(POINTER)
        || Files.exists(dotGit.resolve(Constants.HEAD), NOFOLLOW_LINKS)) {
      holder = dotGit.getParent();
      path = target(dotGit);
    }
    Path common = DiskPaths.real(path.resolve(DiskPaths.of(firstLine(path.resolve("commondir")))));
    if (!Files.exists(path.resolve(Constants.HEAD), NOFOLLOW_LINKS)
        || !Files.isDirectory(common.resolve("objects"))) {
      return null;
    }
    if (path.equals(common)) {
      return main(env, common, holder);
    }
    // As in git, a worktree that was moved or copied by hand counts at the place where it was
    // found.
    return holder != null ? new GitDir(path, common, holder) : linked(path, common);
  }

  /** Describes the main worktree. The holder is the folder that has its {@code .git}, if known. */
  private static GitDir main(Environment env, Path common, @Nullable Path holder)
      throws IOException {
    GitConfig own =
        GitConfig.of(env, List.of(common.resolve("config"), common.resolve("config.worktree")));
    String named = own.get("core.worktree");
    Path workTree = named != null ? DiskPaths.real(common.resolve(DiskPaths.of(named))) : holder;
    // The copy of a repository may still name the work tree of the original.
    boolean usable =
        workTree != null
            && !own.isTrue("core.bare")
            && Files.isDirectory(workTree)
            && (!Files.exists(workTree.resolve(Constants.DOT_GIT))
                || common.equals(target(workTree.resolve(Constants.DOT_GIT))));
    return new GitDir(common, common, usable ? workTree : null);
  }

  private static GitDir linked(Path path, Path common) throws IOException {
    Path dotGit = path.resolve(DiskPaths.of(firstLine(path.resolve("gitdir"))));
    boolean pointsBack = Os.isFile(dotGit) && path.equals(target(dotGit));
    return new GitDir(path, common, pointsBack ? DiskPaths.real(dotGit).getParent() : null);
  }

  /** Returns the folder in which git runs, and from which its relative paths start. */
  public Path top() {
    return workTree != null && Files.isDirectory(workTree) ? workTree : path;
  }

  /** Returns a path at which {@link #at} finds this repository again. */
  public Path location() throws IOException {
    return isLinkedFrom(top()) ? top() : path;
  }

  /** Returns the worktree that this one was copied from and shares its index with, or null. */
  public @Nullable Path original() throws IOException {
    Path registered = isLinked() ? linked(path, common).workTree : null;
    return Objects.equals(registered, workTree) ? null : registered;
  }

  /** Returns whether this is a linked worktree, as {@code git worktree add} makes them. */
  public boolean isLinked() {
    return !path.equals(common);
  }

  /** Lists all worktrees of the repository, this one first. JGit has no way to do so. */
  List<GitDir> worktrees(Environment env) throws IOException {
    List<GitDir> all = new ArrayList<>(List.of(this));
    if (isLinked()) {
      all.add(main(env, common, common.endsWith(Constants.DOT_GIT) ? common.getParent() : null));
    }
    Path folder = common.resolve("worktrees");
    for (Path name : DiskPaths.namesIfFolder(folder)) {
      if (!folder.resolve(name).equals(path)
          && Files.exists(folder.resolve(name).resolve("gitdir"))) {
        all.add(linked(folder.resolve(name), common));
      }
    }
    return all;
  }

  /** Returns whether the {@code .git} in that folder is this one, or points to it. */
  boolean isLinkedFrom(Path top) throws IOException {
    return path.equals(target(top.resolve(Constants.DOT_GIT)));
  }

  /**
   * Returns the git folder that a {@code .git} file points to, or the {@code .git} folder itself.
   */
  private static Path target(Path dotGit) throws IOException {
    String pointer = firstLine(dotGit);
    return DiskPaths.real(
        pointer.startsWith(POINTER)
            ? dotGit.resolveSibling(DiskPaths.of(pointer.substring(POINTER.length())))
            : dotGit);
  }

  /** Returns the full name of the branch that HEAD is on, or the id of a detached HEAD. */
  public String head() throws IOException {
    return ownRef(path, Constants.HEAD);
  }

  /**
   * Returns whether this worktree has a ref of its own by that name, such as {@code MERGE_HEAD}.
   */
  public boolean has(String ref) {
    return !ownRef(path, ref).isEmpty();
  }

  /**
   * Reads a ref from that git folder alone, without packed-refs. Returns the name of the ref that
   * it points to, its id, or an empty string if it does not exist.
   */
  static String ownRef(Path folder, String ref) {
    // With reftables, the file HEAD is a dummy, but FETCH_HEAD and MERGE_HEAD are still files.
    String value = Reftables.areUsedIn(folder) ? Reftables.read(folder, ref) : "";
    return (value.isEmpty()
            ? DiskPaths.ifLegal(folder, ref).map(GitDir::firstLine).orElse("")
            : value)
        .replaceFirst("^ref:\\s*", "")
        .split("\\s", 2)[0];
  }

  public Path objects() {
    return common.resolve("objects");
  }

  /** Reads the first line of a file, stripped. The result is empty if there is no such file. */
  public static String firstLine(Path file) {
    return Text.split(Text.decode(DiskPaths.readIfExists(file)), '\n').get(0).strip();
  }
}
