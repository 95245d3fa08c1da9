package snaprepo.repo;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.io.Scratch;
import snaprepo.core.os.Os;
import snaprepo.core.process.Programs;

/**
 * Decides, by git's rules, whether a repository may make us run programs. Its config and its hooks
 * can name any command, so git heeds them only in a repository that the user has vouched for.
 */
final class Trust {
  private Trust() {}

  /** Returns whether the user owns the repository, or {@code safe.directory} allows it. */
  static boolean isGiven(Environment env, GitDir dir) throws IOException {
    return isOwned(env, dir) || isListedAsSafe(env, dir.top());
  }

  private static boolean isOwned(Environment env, GitDir dir) throws IOException {
    List<Path> parts = new ArrayList<>(List.of(dir.common(), dir.path()));
    if (dir.isLinkedFrom(dir.top())) {
      parts.addAll(List.of(dir.top(), dir.top().resolve(Constants.DOT_GIT)));
    }
    if (Os.WINDOWS) {
      return areOwnedOnWindows(parts);
    }
    Path self = Path.of("/proc/self");
    String user =
        Files.exists(self) ? Files.getOwner(self).getName() : System.getProperty("user.name");
    for (Path part : parts) {
      // Under sudo, root also stands for the user who ran sudo.
      String ownerId = Files.getAttribute(part, "unix:uid", NOFOLLOW_LINKS).toString();
      boolean isSudoers = "root".equals(user) && ownerId.equals(env.get("SUDO_UID"));
      if (!isSudoers && !Files.getOwner(part, NOFOLLOW_LINKS).getName().equals(user)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns whether each folder belongs to the user, or to the owner of the files that this process
   * makes. For an administrator that is the group of administrators, which git accepts too.
   */
  private static boolean areOwnedOnWindows(List<Path> parts) throws IOException {
    try (Scratch own = Scratch.temporary()) {
      UserPrincipal maker = Files.getOwner(own.resolve(""));
      for (Path part : parts) {
        UserPrincipal owner = Files.getOwner(part, NOFOLLOW_LINKS);
        if (!owner.equals(maker)
            && !owner.equals(
                part.getFileSystem()
                    .getUserPrincipalLookupService()
                    .lookupPrincipalByName(System.getProperty("user.name")))) {
          return false;
        }
      }
      return true;
    } catch (FileSystemException | UserPrincipalNotFoundException ownerIsUnknown) {
      return false;
    }
  }

  private static boolean isListedAsSafe(Environment env, Path top) throws IOException {
    boolean safe = false;
    for (String entry : GitConfig.load(env, GitConfig.Scope.NONE).paths("safe.directory")) {
      if (entry.isEmpty()) {
        // An empty value cancels the entries before it.
        safe = false;
      } else if (allows(env, entry, top)) {
        safe = true;
      }
    }
    return safe;
  }

  /**
   * Returns whether one {@code safe.directory} entry allows the folder, with links resolved. Like
   * git, this ignores every relative entry except ".".
   */
  private static boolean allows(Environment env, String entry, Path top) throws IOException {
    if (entry.equals("*")) {
      return true;
    }
    String folder = entry.replaceFirst("/\\*$", "/");
    if (!entry.equals(".")
        && DiskPaths.ifLegal(Path.of(""), folder).filter(Path::isAbsolute).isEmpty()) {
      return false;
    }
    if (entry.endsWith("/*")) {
      Path above = DiskPaths.real(env.path(folder));
      return top.startsWith(above) && !top.equals(above);
    }
    return top.equals(DiskPaths.real(env.path(entry)));
  }

  /**
   * Refuses a bare repository that was found in this folder by searching, unless git would use it.
   * Anyone can hide a bare repository in a project, so git may accept only those that are named.
   */
  static void requireFindable(Environment env, GitDir dir, Path folder) throws IOException {
    boolean belongsToWorkTree =
        Os.slashes(DiskPaths.text(folder)).matches("(?s).*/\\.git(/(worktrees|modules)/.*)?");
    if (folder.equals(dir.path()) && !belongsToWorkTree && wantsBareNamed(env, folder)) {
      throw new Failure(
          "cannot use the bare repository "
              + DiskPaths.text(folder)
              + ", because safe.bareRepository is explicit",
          "name it with -r");
    }
  }

  private static boolean wantsBareNamed(Environment env, Path folder) throws IOException {
    String setting = GitConfig.load(env, GitConfig.Scope.NONE).get("safe.barerepository");
    if (setting != null) {
      return setting.equals("explicit");
    }
    // The default depends on the version and the build of git, so git itself is asked.
    try {
      Programs.Result found =
          Programs.run(
              UserGit.prepare(env, folder, List.of("rev-parse", "--git-dir")), new byte[0]);
      return !found.ok() && found.err().contains("safe.bareRepository");
    } catch (Failure gitIsNotInstalled) {
      return false;
    }
  }

  /** Says that the repository is another user's, what follows from that, and how to trust it. */
  static Failure refusal(GitDir dir, String consequence) {
    return new Failure(
        DiskPaths.text(dir.top()) + " belongs to another user, so " + consequence,
        "if you trust it, add that path to safe.directory in your global git config");
  }
}
