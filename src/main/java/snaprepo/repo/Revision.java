package snaprepo.repo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevObject;
import org.eclipse.jgit.revwalk.RevTag;
import org.eclipse.jgit.revwalk.RevTree;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Failure;
import snaprepo.core.git.AncestorStep;
import snaprepo.core.git.TreePath;
import snaprepo.core.git.TreeReader;
import snaprepo.core.text.Text;

/**
 * A revision in its parts, as in {@code v1.0~2:docs}, and the walk from its name to its object.
 *
 * <p>JGit's own parser would walk past replaced commits and trees, and cannot search messages. The
 * name is kept apart because a remote can be asked for nothing else.
 *
 * @param name the name of a ref or an object, or a search of all refs such as {@code :/text}
 * @param steps such as {@code ~2}, {@code ^{tree}} and {@code ^{/text}}
 * @param path null if there is none
 */
public record Revision(String name, List<String> steps, @Nullable String path) {
  static final String SEARCH = ":/";

  /**
   * Splits off the last step. Git reads steps from the right, so the text of a search may hold any
   * brace except one that starts a step.
   */
  private static final Pattern LAST_STEP =
      Pattern.compile("(.+)(" + AncestorStep.SYNTAX + "|\\^\\{.*\\})", Pattern.DOTALL);

  /**
   * The object that a revision names.
   *
   * @param through the last commit on the way there, if any
   */
  public record Target(RevObject object, @Nullable RevCommit through) {}

  /** Splits the text. Whatever is not a step or a path counts as part of the name. */
  public static Revision parse(String text) {
    if (isSearch(text)) {
      return new Revision(text, List.of(), null);
    }
    int colon = startOfPath(text);
    String name = colon < 0 ? text : text.substring(0, colon);
    Deque<String> steps = new ArrayDeque<>();
    Matcher last = LAST_STEP.matcher(name);
    while (last.reset(name).matches()) {
      steps.addFirst(last.group(2));
      name = last.group(1);
    }
    return new Revision(name, List.copyOf(steps), colon < 0 ? null : text.substring(colon + 1));
  }

  /** Returns whether the path starts in the current folder, as in {@code HEAD:../docs}. */
  public boolean isRelative() {
    return path != null && path.matches("(?s)\\.\\.?(/.*)?");
  }

  /** Returns the same revision with its path from the top, given the current folder. */
  public Revision from(TreePath folder) {
    if (!isRelative()) {
      return this;
    }
    TreePath at = folder;
    for (String part : Text.split(requireNonNull(path), '/')) {
      if (part.equals("..") && at.isRoot()) {
        throw new Failure("the path " + path + " leads out of the repository", "check the path");
      } else if (part.equals("..")) {
        at = at.parent();
      } else if (!part.isEmpty() && !part.equals(".")) {
        at = at.resolve(TreePath.of(part));
      }
    }
    return withPath(at.toString());
  }

  /** Returns the same name and steps with another path, or with none. */
  public Revision withPath(@Nullable String other) {
    return new Revision(name, steps, other);
  }

  /** Returns the revision as the user would write it. */
  public String text() {
    return name + String.join("", steps) + (path == null ? "" : ":" + path);
  }

  /** Returns the position of the first colon outside braces, or -1. */
  private static int startOfPath(String text) {
    int depth = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '{' && i > 0 && "^@".indexOf(text.charAt(i - 1)) >= 0) {
        depth++;
      } else if (c == '}' && depth > 0) {
        depth--;
      } else if (c == ':' && depth == 0) {
        return i;
      }
    }
    return -1;
  }

  /** Returns whether this name asks for the newest commit whose message matches. */
  public static boolean isSearch(String name) {
    return name.startsWith(SEARCH) && name.length() > SEARCH.length();
  }

  /** Returns whether a step may lead from the named commit to an older one. */
  public boolean needsAncestors() {
    return steps.stream().anyMatch(step -> !step.matches("\\^\\{\\w*\\}|.0"));
  }

  /** Follows the steps and the path from the object that has the name; empty at a dead end. */
  public Optional<Target> follow(RevWalk walk, ObjectId named) throws IOException {
    RevObject at = walk.parseAny(named);
    RevCommit through = walk.peel(at) instanceof RevCommit commit ? commit : null;
    for (String step : steps) {
      at = take(walk, at, step);
      if (at == null) {
        return Optional.empty();
      }
      if (at instanceof RevCommit commit) {
        through = commit;
      }
    }
    if (path != null) {
      at = entry(walk, at, path);
    }
    return at == null ? Optional.empty() : Optional.of(new Target(at, through));
  }

  private static @Nullable RevObject take(RevWalk walk, RevObject from, String step)
      throws IOException {
    RevObject peeled = peel(walk, from);
    return switch (step) {
      case "^{object}" -> from;
      case "^{}" -> peeled;
      case "^{tag}" -> from instanceof RevTag ? from : null;
      case "^{commit}" -> peeled instanceof RevCommit ? peeled : null;
      case "^{blob}" -> peeled.getType() == Constants.OBJ_BLOB ? peeled : null;
      case "^{tree}" -> treeOf(walk, from);
      default -> peeled instanceof RevCommit commit ? ancestor(walk, commit, step) : null;
    };
  }

  /**
   * Follows a tag to its object. Other objects are not given to JGit's {@code peel}, which would
   * read a tree that a partial clone may have to fetch.
   */
  private static RevObject peel(RevWalk walk, RevObject object) throws IOException {
    return object instanceof RevTag ? walk.peel(object) : object;
  }

  /** Returns the tree that an object is or that its commit has, or null for a blob. */
  public static @Nullable RevTree treeOf(RevWalk walk, RevObject object) throws IOException {
    RevObject peeled = peel(walk, object);
    if (peeled instanceof RevCommit commit) {
      return commit.getTree();
    }
    return peeled instanceof RevTree tree ? tree : null;
  }

  private static @Nullable RevCommit ancestor(RevWalk walk, RevCommit commit, String step)
      throws IOException {
    if (step.startsWith("^{/")) {
      return MessageSearch.newest(walk, List.of(commit), step.substring(3, step.length() - 1));
    }
    if (step.startsWith("^{")) {
      return null;
    }
    AncestorStep.Parents<RevCommit, IOException> parents =
        (child, index) ->
            index < child.getParentCount()
                ? Optional.of(walk.parseCommit(child.getParent(index)))
                : Optional.empty();
    return AncestorStep.parse(step).from(commit, parents).orElse(null);
  }

  private static @Nullable RevObject entry(RevWalk walk, RevObject top, String path)
      throws IOException {
    TreePath wanted = TreePath.normalize(Text.encode(path));
    if (wanted == null) {
      return null;
    }
    RevObject at = treeOf(walk, top);
    for (TreePath name : wanted.names()) {
      if (!(at instanceof RevTree)) {
        return null;
      }
      at =
          TreeReader.children(walk.getObjectReader(), at).stream()
              .filter(child -> child.name().equals(name))
              .filter(child -> child.mode().getObjectType() != Constants.OBJ_BAD)
              .findFirst()
              .map(child -> walk.lookupAny(child.id(), child.mode().getObjectType()))
              .orElse(null);
    }
    return at;
  }
}
