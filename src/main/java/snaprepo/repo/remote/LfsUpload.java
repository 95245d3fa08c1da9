package snaprepo.repo.remote;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.ObjectId;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.os.Os;
import snaprepo.core.process.Programs;
import snaprepo.repo.RefMove;
import snaprepo.repo.Repo;
import snaprepo.repo.UserGit;

/**
 * Uploads Git LFS objects before a push. That is the job of the pre-push hook of Git LFS, but the
 * hook may be missing or belong to another tool.
 */
final class LfsUpload {
  private static final String SKIP = "GIT_LFS_SKIP_PUSH";

  private LfsUpload() {}

  /**
   * Uploads the objects of the pointers that the push holds, or fails.
   *
   * @param address a remote's name, a URL or a path
   * @param urls those that a remote of that name pushes to
   * @return the git to push with, whose hook will not do the same again
   */
  static UserGit run(Repo repo, UserGit git, String address, List<String> urls, RefMove push)
      throws IOException {
    boolean hasOwnServer =
        Stream.of(".lfsurl", ".lfspushurl")
            .anyMatch(key -> repo.config().get("remote." + address + key) != null);
    String id = push.to().name();
    String input = String.join(" ", id, id, push.ref(), ObjectId.toString(push.from())) + "\n";
    UserGit strict = git.with(SKIP, "0").withSetting("lfs.allowIncompletePush", "false");
    // Given a remote's name, Git LFS uploads to only one of its URLs.
    List<String> targets = urls.size() > 1 && !hasOwnServer ? urls : List.of(address);
    for (String target : targets) {
      String url = asUrl(target, repo.dir().top());
      Programs.Result result = strict.run(List.of("lfs", "pre-push", "--", url, url), input);
      if (!result.ok()) {
        throw new Failure(
                "nothing is pushed, because Git LFS could not upload its objects to "
                    + Remote.label(target),
                "check that it is installed and has them")
            .withDetails(result.out() + result.err());
      }
    }
    return git.with(SKIP, "1");
  }

  /** Turns a path into a file URL, the only form in which Git LFS takes one. Other targets stay. */
  private static String asUrl(String target, Path top) {
    if (!Os.slashes(target).matches("(?s)(\\.\\.|[A-Za-z]:)?/.*")) {
      return target;
    }
    return top.resolve(DiskPaths.of(target)).normalize().toUri().toString().replaceFirst("/$", "");
  }
}
