package snaprepo.repo;

import static org.eclipse.jgit.lib.Constants.R_REFS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.AbbreviatedObjectId;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Topic;
import snaprepo.core.git.RefNames;
import snaprepo.core.io.DiskPaths;
import snaprepo.core.process.Programs;

/**
 * Finds the object that the name in a {@link Revision} stands for.
 *
 * <p>Refs, ids and searches are read here. Reflogs and upstreams, as in {@code HEAD@{1}} and {@code
 * main@{u}}, have many rules that JGit reads otherwise than git, so the user's git is asked for
 * those.
 */
final class RevisionNames {
  /**
   * Matches a ref that each worktree has for itself, after an optional prefix that names a
   * worktree.
   */
  private static final Pattern OF_WORKTREE =
      Pattern.compile(
          "(main-worktree/|worktrees/[^/.][^/]*/)?"
              + "(@|[A-Z_]+|(?:refs/)?(?:bisect|worktree|rewritten)/[^@]+)");

  private static final Pattern SHORT_ID = Pattern.compile("(.+-g)?(\\p{XDigit}{4,40})");

  private RevisionNames() {}

  /** Returns the object that the name stands for, or null if there is none. */
  static @Nullable ObjectId resolve(Repo repo, String name) throws IOException {
    if (Revision.isSearch(name)) {
      return search(repo, name.substring(Revision.SEARCH.length()));
    }
    if (name.contains("@{")) {
      return askGit(repo, name);
    }
    // Only a malformed step leaves these characters in a name.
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
    if (ObjectId.isId(plain)) {
      return ObjectId.fromString(plain);
    }
    String ref = expand(repo, plain);
    return ref == null ? shortId(repo, plain) : repo.read(ref);
  }

  /** Reads a short id, alone or at the end of a name from {@code git describe}. */
  private static @Nullable ObjectId shortId(Repo repo, String name) throws IOException {
    Matcher id = SHORT_ID.matcher(name);
    if (!id.matches()) {
      return null;
    }
    List<ObjectId> found = new ArrayList<>();
    try (ObjectReader reader = repo.jgit().newObjectReader()) {
      for (ObjectId object : reader.resolve(AbbreviatedObjectId.fromString(id.group(2)))) {
        if (id.group(1) == null || reader.open(object).getType() == Constants.OBJ_COMMIT) {
          found.add(object);
        }
      }
    }
    if (found.size() > 1) {
      throw new Failure(
          "several objects have the short id " + id.group(2), "give more of its digits");
    }
    return found.isEmpty() ? null : found.get(0);
  }

  private static @Nullable ObjectId askGit(Repo repo, String name) throws IOException {
    Programs.Result answer;
    try {
      // Git would take a name with a leading dash for an option.
      answer = repo.git().run("rev-parse", "--verify", name.replaceFirst("^-", "refs/heads/-"));
    } catch (Failure e) {
      throw new Failure(
          "only git can read the revision " + name + ", but " + e.problem(),
          e.remedy() + ", or give the commit's id",
          e);
    }
    if (!answer.ok() || !ObjectId.isId(answer.out().strip())) {
      throw new Failure("git cannot read the revision " + name, "check it with git rev-parse")
          .withDetails(answer.err());
    }
    // Git warns if the reflog does not go back as far as a date, and gives its oldest entry.
    answer
        .err()
        .lines()
        .forEach(
            line ->
                repo.listener()
                    .warn(
                        Topic.REFLOGS,
                        name + ": git says: " + line.replaceFirst("^warning: ", "")));
    return ObjectId.fromString(answer.out().strip());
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

  /** Returns the full name of the shared ref that git takes this name for, or null. */
  private static @Nullable String expand(Repo repo, String name) throws IOException {
    for (String ref : RefNames.expansions(name)) {
      boolean isShared = ref.startsWith(R_REFS) && !OF_WORKTREE.matcher(ref).matches();
      if (isShared && Repository.isValidRefName(ref) && repo.read(ref) != null) {
        return ref;
      }
    }
    return null;
  }
}
