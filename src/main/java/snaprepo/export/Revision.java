package snaprepo.export;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectReader;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevTree;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.Text;
import snaprepo.core.TreePath;
import snaprepo.core.TreeReader;

/**
 * A TREE-ISH in its parts, as in {@code v1.0~2:docs}. JGit's own parser would walk past replaced
 * commits and trees, and a remote can only be asked for the name.
 *
 * @param name of a ref or an object
 * @param steps such as {@code ~2} and {@code ^{tree}}
 * @param path null if there is none
 */
record Revision(String name, List<String> steps, @Nullable String path) {
  private static final Pattern STEP =
      Pattern.compile("\\^\\{(?:commit|tree|tag|object)?\\}|[~^]\\d{0,9}");
  private static final Pattern PARTS =
      Pattern.compile("([^~^:]++)((?:" + STEP + ")*+)(?::(.*))?", Pattern.DOTALL);

  /**
   * What a revision names.
   *
   * @param commit null if it names a tree
   * @param through the last commit on the way, if any
   */
  record Target(ObjectId tree, @Nullable RevCommit commit, @Nullable RevCommit through) {}

  static Revision parse(String text) {
    Matcher parts = PARTS.matcher(text);
    if (!parts.matches()) {
      throw unknown(text);
    }
    List<String> steps = STEP.matcher(parts.group(2)).results().map(MatchResult::group).toList();
    return new Revision(parts.group(1), steps, parts.group(3));
  }

  boolean needsAncestors() {
    return steps.stream().anyMatch(step -> !step.matches("\\^\\{.*|.0"));
  }

  /** Follows the steps and the path from the object that has the name. */
  Target follow(RevWalk walk, @Nullable ObjectId named) throws IOException {
    RevObject at = named == null ? null : walk.peel(walk.parseAny(named));
    RevCommit through = at instanceof RevCommit commit ? commit : null;
    for (String step : steps) {
      if (at instanceof RevCommit commit) {
        through = step.startsWith("^{") ? commit : ancestor(walk, commit, step);
        at = step.equals("^{tree}") ? commit.getTree() : through;
      } else if (!step.matches("\\^\\{(tree|tag|object)?\\}")) {
        at = null;
      }
    }
    ObjectId tree =
        at instanceof RevCommit commit ? commit.getTree() : at instanceof RevTree ? at : null;
    if (tree != null && path != null) {
      tree = subtree(walk.getObjectReader(), tree, path);
    }
    if (tree == null) {
      throw unknown(toString());
    }
    return new Target(tree, path == null && at instanceof RevCommit ? through : null, through);
  }

  private static @Nullable RevCommit ancestor(RevWalk walk, RevCommit commit, String step)
      throws IOException {
    int number = step.length() == 1 ? 1 : Integer.parseInt(step.substring(1));
    int generations = step.startsWith("~") ? number : Math.min(number, 1);
    int parent = step.startsWith("~") ? 0 : number - 1;
    RevCommit at = commit;
    for (int i = 0; i < generations; i++) {
      if (parent >= at.getParentCount()) {
        return null;
      }
      at = walk.parseCommit(at.getParent(parent));
    }
    return at;
  }

  private static @Nullable ObjectId subtree(ObjectReader reader, ObjectId root, String path)
      throws IOException {
    TreePath folder = TreePath.normalize(Text.encode(path));
    if (folder == null) {
      return null;
    }
    ObjectId tree = root;
    for (TreePath name : folder.names()) {
      Optional<TreeReader.Child> found =
          TreeReader.children(reader, tree).stream()
              .filter(child -> child.name().equals(name) && child.mode().equals(FileMode.TREE))
              .findFirst();
      if (found.isEmpty()) {
        return null;
      }
      tree = found.get().id();
    }
    return tree;
  }

  private static Failure unknown(String text) {
    return new Failure(
        "'" + text + "' is not a commit, tag or tree of the repository; check the name");
  }

  @Override
  public String toString() {
    return name + String.join("", steps) + (path == null ? "" : ":" + path);
  }
}
