package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.GitConfig;
import snaprepo.core.Listener;
import snaprepo.core.Programs;

/** Runs {@code git gc --auto}, as git does after a commit, but only if it will find work. */
final class Housekeeping {
  private Housekeeping() {}

  /** The refs have moved by now, so a failure is only a warning. */
  static void runIfDue(Repo repo, Listener listener) {
    String problem;
    try {
      if (!isDue(repo.config(), repo.dir().objects())) {
        return;
      }
      listener.begin("Packing", 1);
      listener.note("Packing the repository with git gc --auto");
      Programs.Result result =
          repo.git()
              .withSetting("gc.autoDetach", "false")
              .withSetting("maintenance.autoDetach", "false")
              .run("gc", "--auto", "--quiet");
      if (result.ok()) {
        return;
      }
      problem = String.join(" ", result.err().strip().lines().toList());
    } catch (IOException | Failure e) {
      problem = Failure.reason(e);
    }
    listener.warn(
        "housekeeping",
        "all is stored, but the repository is due for git gc, which failed: " + problem);
  }

  /** Git's own test, which estimates the loose objects from one of their 256 folders. */
  private static boolean isDue(GitConfig config, Path objects) throws IOException {
    long looseLimit = config.number("gc.auto", 6700);
    long packLimit = config.number("gc.autopacklimit", 50);
    if (looseLimit <= 0 || config.isFalse("maintenance.auto")) {
      return false;
    }
    Set<String> inPack = names(objects.resolve("pack"));
    long packs =
        inPack.stream()
            .filter(name -> name.endsWith(".idx"))
            .filter(name -> !inPack.contains(name.replace(".idx", ".keep")))
            .count();
    return (packLimit > 0 && packs > packLimit)
        || names(objects.resolve("17")).size() > (looseLimit + 255) / 256;
  }

  private static Set<String> names(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? DiskPaths.names(folder).stream().map(Path::toString).collect(Collectors.toSet())
        : Set.of();
  }
}
