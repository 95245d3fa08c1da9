package snaprepo.repo;

import snaprepo.core.Failure;

/** Refuses repositories with SHA-256 object ids, which JGit can neither read nor write. */
public final class Sha256 {
  private static final String CONVERSION =
      """
      git init --object-format=sha256 -b "$(git -C OUTPUT branch --show-current)" NEW
      git -C OUTPUT fast-export --all | git -C NEW fast-import
      git -C NEW reset --hard
      """;

  private Sha256() {}

  /** Makes the refusal for a repository or remote, given as "the remote origin" or the like. */
  public static Failure refusal(String repository) {
    return new Failure(
            repository + " uses SHA-256 (sha256) object ids, which snaprepo does not support",
            "use a SHA-1 repository, and if you need SHA-256, convert a fresh import in OUTPUT like"
                + " this:")
        .withDetails(CONVERSION);
  }
}
