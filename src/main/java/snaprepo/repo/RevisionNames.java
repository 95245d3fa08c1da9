package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REFS;
import static org.eclipse.jgit.lib.Constants.R_REMOTES;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.io.IOException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Collections;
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
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.text.Text;

/**
 * Finds the object that the name in a {@link Revision} stands for. JGit knows no {@code @}, and
 * takes the main worktree's refs for those of all worktrees.
 */
final class RevisionNames {
  /**
   * Matches a ref that each worktree has for itself, after an optional prefix that names a
   * worktree.
   */
  private static final Pattern OF_WORKTREE =
      Pattern.compile(
          "(main-worktree/|worktrees/[^/.][^/]*/)?"
              + "(@|[A-Z_]*HEAD|(?:refs/)?(?:bisect|worktree|rewritten)/[^@]+)");

  private RevisionNames() {}

  /** Returns the object that the name stands for, or null if there is none. */
  static @Nullable ObjectId resolve(Repo repo, String name) throws IOException {
    if (Revision.isSearch(name)) {
      return search(repo, name.substring(Revision.SEARCH.length()));
    }
    // Only a malformed step leaves these characters in a name, and JGit must not walk it.
    if (name.isEmpty() || name.matches("(?s).*[~^:].*")) {
      return null;
    }
    Matcher own = OF_WORKTREE.matcher(name);
    String plain = name;
    if (own.matches()) {
      plain = start(repo, own.group(1), own.group(2).replace("@", Constants.HEAD));
      if (plain == null) {
        return null;
      }
    }
    if (Text.hasRawBytes(plain)) {
      String ref = expand(repo, plain);
      return ref == null ? null : repo.read(ref);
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
          "cannot read the reflog for " + name, "pass the id from git rev-parse instead", e);
    }
  }

  /** Searches the messages from HEAD and all refs, in the order in which git breaks ties. */
  private static @Nullable ObjectId search(Repo repo, String text) throws IOException {
    List<@Nullable ObjectId> starts = new ArrayList<>();
    for (String ref : repo.refNames(R_REFS)) {
      starts.add(repo.read(ref));
    }
    starts.add(resolve(repo, Constants.HEAD));
    Collections.reverse(starts);
    try (ReplacingReader reader = new ReplacingReader(repo);
        RevWalk walk = new RevWalk(reader)) {
      reader.readReplacements();
      List<RevCommit> tips = new ArrayList<>();
      for (ObjectId start : starts) {
        RevCommit tip = repo.commit(start);
        if (tip != null) {
          tips.add(walk.parseCommit(tip));
        }
      }
      return MessageSearch.newest(walk, tips, text);
    }
  }

  /**
   * Reads a ref that belongs to one worktree, by default this one. Returns an id or the name of a
   * shared ref, or null if there is no such ref.
   */
  private static @Nullable String start(Repo repo, @Nullable String worktree, String ref)
      throws IOException {
    Path common = repo.dir().common();
    Path folder = repo.dir().path();
    if (worktree != null) {
      folder = worktree.startsWith("main") ? common : common.resolve(DiskPaths.of(worktree));
    }
    String full = ref.contains("/") && !ref.startsWith(R_REFS) ? R_REFS + ref : ref;
    String value = Repository.isValidRefName(R_REFS + ref) ? GitDir.ownRef(folder, full) : "";
    if (!value.isEmpty()) {
      return value;
    }
    return worktree == null ? expand(repo, ref) : null;
  }

  /** Returns the full name of the tag, branch or remote-tracking branch of this name, or null. */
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
