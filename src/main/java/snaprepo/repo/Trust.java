package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import snaprepo.core.DiskPaths;
import snaprepo.core.Environment;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;

/** A repository's config and hooks can name commands to run, so git heeds only the user's own. */
final class Trust {
  private Trust() {}

  /** Whether the user owns the repository, or {@code safe.directory} allows it. */
  static boolean isGiven(Environment env, GitDir dir) throws IOException {
    Path self = Path.of("/proc/self");
    String user =
        Files.exists(self) ? Files.getOwner(self).getName() : System.getProperty("user.name");
    if (!DiskPaths.POSIX || Files.getOwner(dir.common()).getName().equals(user)) {
      return true;
    }
    String top = DiskPaths.text(dir.top());
    boolean safe = false;
    for (String entry : GitConfig.load(env, GitConfig.Scope.NONE).all("safe.directory")) {
      String allowed = env.expandHome(entry);
      safe =
          !entry.isEmpty()
              && (safe
                  || allowed.equals("*")
                  || allowed.equals(top)
                  || (allowed.endsWith("/*")
                      && top.startsWith(allowed.substring(0, allowed.length() - 1))));
    }
    return safe;
  }

  static void require(Environment env, GitDir dir) throws IOException {
    if (!isGiven(env, dir)) {
      throw new Failure(refusal(dir, "git cannot be run in it"));
    }
  }

  /** Anyone can hide a bare repository in a project, so the user may want only named ones used. */
  static void requireFindable(Environment env, GitDir dir, Path folder) {
    if (folder.equals(dir.path())
        && !(folder + "/").contains("/.git/")
        && "explicit"
            .equals(GitConfig.load(env, GitConfig.Scope.NONE).get("safe.barerepository"))) {
      throw new Failure(
          "cannot use the bare repository "
              + DiskPaths.text(folder)
              + ", because safe.bareRepository is explicit; name it with -r");
    }
  }

  static String refusal(GitDir dir, String consequence) {
    return DiskPaths.text(dir.common())
        + " belongs to another user, so "
        + consequence
        + "; safe.directory in your git config allows it";
  }
}
