package snaprepo.repo;

import static java.util.Objects.requireNonNullElse;
import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REFS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;
import snaprepo.core.DiskPaths;
import snaprepo.core.Failure;
import snaprepo.core.Text;

/** Resolves revisions. JGit knows no {@code @}, and takes the main worktree's refs for all. */
final class Revisions {
  /** The worktree if one is named, a ref that each worktree has for itself, and the rest. */
  private static final Pattern OF_WORKTREE =
      Pattern.compile(
          "(main-worktree/|worktrees/[^/.][^/]*/)?"
              + "(@|[A-Z_]*HEAD|(?:refs/)?(?:bisect|worktree|rewritten)/[^~^:@]+)([~^:].*)?",
          Pattern.DOTALL);

  private Revisions() {}

  /** Null if the revision names nothing. */
  static @Nullable ObjectId resolve(Repo repo, String revision) throws IOException {
    Matcher own = OF_WORKTREE.matcher(revision);
    String plain = revision;
    if (own.matches()) {
      String start = start(repo, own.group(1), own.group(2).replace("@", Constants.HEAD));
      if (start == null) {
        return null;
      }
      plain = start + requireNonNullElse(own.group(3), "");
    }
    String name = plain.split("[~^:]", 2)[0];
    if (Text.hasRawBytes(name)) {
      String ref = expand(repo, name);
      if (ref == null) {
        return null;
      }
      plain = ObjectId.toString(repo.read(ref)) + plain.substring(name.length());
    }
    try {
      return repo.jgit().resolve(plain);
    } catch (RevisionSyntaxException
        | IncorrectObjectTypeException
        | AmbiguousObjectException
        | MissingObjectException e) {
      return null;
    } catch (DateTimeException e) {
      // JGit takes the time zones that git writes into a reftable for minutes.
      throw new Failure(
          "cannot read the reflog for " + revision + "; pass the id from git rev-parse instead", e);
    }
  }

  /** An id, or the name of a ref that all worktrees share. */
  private static @Nullable String start(Repo repo, @Nullable String worktree, String ref)
      throws IOException {
    Path common = repo.dir().common();
    Path folder =
        worktree == null
            ? repo.dir().path()
            : worktree.startsWith("main") ? common : common.resolve(DiskPaths.of(worktree));
    String full = ref.contains("/") && !ref.startsWith(R_REFS) ? R_REFS + ref : ref;
    String value = Repository.isValidRefName(R_REFS + ref) ? GitDir.ownRef(folder, full) : "";
    if (!value.isEmpty()) {
      return value;
    }
    return worktree == null ? expand(repo, ref) : null;
  }

  /** The full name of the tag, branch or remote-tracking branch that a name stands for. */
  private static @Nullable String expand(Repo repo, String name) throws IOException {
    for (String kind : List.of(R_TAGS, R_HEADS, R_REMOTES)) {
      String ref = name.startsWith(kind) ? name : kind + name;
      if (Repository.isValidRefName(ref) && repo.read(ref) != null) {
        return ref;
      }
    }
    return null;
  }
}
