package snaprepo.repo;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import snaprepo.core.Failure;
import snaprepo.core.Listener;
import snaprepo.core.Topic;
import snaprepo.core.git.GitConfig;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;

/** Runs {@code git maintenance run --auto}, as git does after a commit. */
final class Housekeeping {
  private static final int LOOSE_LIMIT = 6700;
  private static final int PACK_LIMIT = 50;

  private Housekeeping() {}

  /**
   * Lets git decide which tasks are due under the user's strategy.
   *
   * <p>The refs have moved by now, so a failure is only a warning. Git may be missing, or too old
   * for the repository, so the warning waits until the repository needs packing.
   */
  static void runIfDue(Repo repo, Listener listener) {
    if (!repo.isTrusted() || !isWanted(repo.config())) {
      return;
    }
    boolean needsPacking = false;
    String problem;
    try {
      needsPacking = needsPacking(repo.config(), repo.dir().objects());
      if (needsPacking) {
        listener.begin("Packing", 1);
        listener.note("Packing is due, so git maintenance run --auto may take a while");
      }
      Programs.Result result =
          repo.git()
              .withSetting("gc.autoDetach", "false")
              .withSetting("maintenance.autoDetach", "false")
              .run("maintenance", "run", "--auto", "--quiet");
      if (result.ok()) {
        return;
      }
      problem = String.join(" ", result.err().strip().lines().toList());
    } catch (IOException | Failure e) {
      problem = Failure.reason(e);
    }
    if (needsPacking) {
      listener.warn(
          Topic.HOUSEKEEPING,
          "all is stored, but the repository is due for git gc, and git maintenance failed: "
              + problem);
    }
  }

  /**
   * Returns whether the user's config allows automatic maintenance. Git leaves that check to
   * whoever starts {@code git maintenance}.
   */
  private static boolean isWanted(GitConfig config) {
    if (config.get("maintenance.auto") != null) {
      return config.isTrue("maintenance.auto");
    }
    return config.number("gc.auto", LOOSE_LIMIT) > 0;
  }

  /**
   * Returns whether git's gc task would find work. Like git, this estimates the number of loose
   * objects from one of their 256 folders.
   */
  private static boolean needsPacking(GitConfig config, Path objects) throws IOException {
    long looseLimit = config.number("gc.auto", LOOSE_LIMIT);
    long packLimit = config.number("gc.autopacklimit", PACK_LIMIT);
    if (looseLimit <= 0 || config.isFalse("maintenance.gc.enabled")) {
      return false;
    }
    Set<String> inPack =
        DiskPaths.namesIfFolder(objects.resolve("pack")).stream()
            .map(Path::toString)
            .collect(Collectors.toSet());
    long packs =
        inPack.stream()
            .filter(name -> name.endsWith(".idx"))
            .filter(name -> !inPack.contains(name.replace(".idx", ".keep")))
            .count();
    return (packLimit > 0 && packs > packLimit)
        || DiskPaths.namesIfFolder(objects.resolve("17")).size() > (looseLimit + 255) / 256;
  }
}
