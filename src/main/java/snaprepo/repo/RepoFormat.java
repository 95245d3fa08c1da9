package snaprepo.repo;

import java.util.List;
import java.util.Set;
import snaprepo.core.Failure;
import snaprepo.core.git.GitConfig;

/**
 * Refuses repositories in a format that JGit would misread or damage. JGit does not check this
 * itself: it would open a SHA-256 repository and write SHA-1 objects into it.
 */
final class RepoFormat {
  /** The extensions that JGit handles, or that change nothing that snaprepo reads or writes. */
  private static final Set<String> KNOWN_EXTENSIONS =
      Set.of(
          "noop",
          "noop-v1",
          "objectformat",
          "refstorage",
          "worktreeconfig",
          "partialclone",
          "preciousobjects",
          "relativeworktrees",
          "submodulepathconfig");

  private RepoFormat() {}

  /** Checks the repository's own config. The name stands for the repository in the refusal. */
  static void requireSupported(GitConfig own, String name) {
    String hash = own.get("extensions.objectformat", "sha1");
    if (hash.equals("sha256")) {
      throw Sha256.refusal("the repository " + name);
    }
    if (!hash.equals("sha1")) {
      throw unsupported(name, "uses " + hash + " object ids");
    }
    String storage = own.get("extensions.refstorage", "files");
    if (!storage.equals("files") && !storage.equals("reftable")) {
      throw unsupported(name, "stores its refs as " + storage);
    }
    List<String> unknown = own.keys().stream().filter(RepoFormat::isUnknownExtension).toList();
    if (!unknown.isEmpty()) {
      throw unsupported(name, "uses the unknown setting " + unknown.get(unknown.size() - 1));
    }
    String version = own.get("core.repositoryformatversion", "0");
    if (!version.equals("0") && !version.equals("1")) {
      throw unsupported(name, "has format version " + version);
    }
  }

  private static boolean isUnknownExtension(String key) {
    return key.startsWith("extensions.")
        && !KNOWN_EXTENSIONS.contains(key.substring("extensions.".length()));
  }

  private static Failure unsupported(String name, String problem) {
    return new Failure(
        "the repository " + name + " " + problem + ", which snaprepo does not support",
        "use an ordinary SHA-1 repository");
  }
}
