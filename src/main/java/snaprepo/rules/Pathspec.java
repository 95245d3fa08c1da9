package snaprepo.rules;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.eclipse.jgit.attributes.Attribute;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.util.StringUtils;
import snaprepo.core.Failure;
import snaprepo.core.git.Glob;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/**
 * A pathspec as git reads it: a path or pattern, which may start with "magic" words such as {@code
 * :(exclude,icase)}.
 */
public final class Pathspec {
  private static final Set<String> MAGIC = Set.of("top", "literal", "glob", "icase", "exclude");

  private final String text;
  private final Set<String> magic = new HashSet<>();
  private final List<Attribute> required = new ArrayList<>();
  private final String pattern;
  private final Glob glob;

  /** Parses a pathspec that was given in that folder of the tree. */
  public Pathspec(String text, TreePath folder) {
    this.text = text;
    String rest = takeMagic();
    if (text.isEmpty()) {
      throw Failure.usage("an empty pathspec matches nothing; write . for everything");
    } else if (magic.contains("glob") && magic.contains("literal")) {
      throw Failure.usage("the pathspec '" + text + "' cannot be both glob and literal");
    }
    String start = magic.contains("top") ? "" : folder.toString();
    pattern = resolve(start, rest);
    // Only what the user typed is a pattern. The folder's own name may hold characters such as [.
    String wildcards = resolve(Glob.literal(start), rest);
    glob = magic.contains("glob") ? Glob.byFolder(wildcards) : Glob.anywhere(wildcards);
  }

  /**
   * Joins a folder and a path below it, resolves . and .., and returns one character for each byte.
   */
  private String resolve(String folder, String path) {
    Deque<String> names = new ArrayDeque<>();
    for (String name : Text.split(folder + "/" + path, '/')) {
      if (name.equals("..")) {
        if (names.pollLast() == null) {
          throw Failure.usage("the pathspec '" + text + "' is outside the repository");
        }
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    String slash = path.endsWith("/") && !names.isEmpty() ? "/" : "";
    return fold(TreePath.of(String.join("/", names) + slash).latin1());
  }

  /** Records the magic at the start of the pathspec, and returns the text after it. */
  private String takeMagic() {
    if (text.startsWith(":(")) {
      return takeLongMagic();
    }
    return text.startsWith(":") ? takeShortMagic() : text;
  }

  private String takeLongMagic() {
    int close = text.indexOf(')');
    if (close < 0) {
      throw Failure.usage("the pathspec '" + text + "' lacks a )");
    }
    for (String word :
        Pattern.compile("(?<!\\\\),").splitAsStream(text.substring(2, close)).toList()) {
      if (word.startsWith("attr:")) {
        required.addAll(
            AttributeRules.parseList(word.substring("attr:".length()).replaceAll("\\\\(.)", "$1")));
      } else if (MAGIC.contains(word) || word.isEmpty()) {
        magic.add(word);
      } else {
        throw unknown(word);
      }
    }
    return text.substring(close + 1);
  }

  private String takeShortMagic() {
    int at = 1;
    for (; at < text.length() && "!^/\"#%&',-;<=>@_`~".indexOf(text.charAt(at)) >= 0; at++) {
      if ("!^/".indexOf(text.charAt(at)) < 0) {
        throw unknown(text.substring(at, at + 1));
      }
      magic.add(text.charAt(at) == '/' ? "top" : "exclude");
    }
    return text.substring(text.startsWith(":", at) ? at + 1 : at);
  }

  private Failure unknown(String word) {
    return Failure.usage(
        String.format(
            "unknown pathspec magic '%s' in '%s'; known are top, literal, glob, icase, exclude and"
                + " attr",
            word, text));
  }

  /**
   * Says whether the pathspecs, taken together, select the path. An empty list selects everything.
   */
  public static boolean selects(
      List<Pathspec> all, TreePath path, boolean isFolder, AttributeRules rules) {
    Predicate<Pathspec> matches = spec -> spec.matches(path, isFolder, rules);
    return (all.stream().allMatch(Pathspec::excludes)
            || all.stream().filter(spec -> !spec.excludes()).anyMatch(matches))
        && all.stream().filter(Pathspec::excludes).noneMatch(matches);
  }

  public boolean excludes() {
    return magic.contains("exclude");
  }

  /**
   * Says whether the pathspec names the whole tree, in which case even an empty tree matches it.
   */
  public boolean isEverything() {
    return pattern.isEmpty() && required.isEmpty();
  }

  /** Says whether the pathspec could match something in a folder whose content is unknown. */
  public boolean reachesInto(TreePath folder) {
    String below = fold(folder.latin1()) + "/";
    String fixed = magic.contains("literal") ? pattern : pattern.split("[*?\\[]", 2)[0];
    boolean isOpenEnded = !fixed.equals(pattern) || fixed.isEmpty() || fixed.endsWith("/");
    return fixed.startsWith(below) || below.startsWith(isOpenEnded ? fixed : fixed + "/");
  }

  public boolean matches(TreePath path, boolean isFolder, AttributeRules rules) {
    String name = fold(path.latin1());
    boolean literally =
        pattern.isEmpty()
            || name.equals(pattern)
            || (isFolder ? name + "/" : name)
                .startsWith(pattern.endsWith("/") ? pattern : pattern + "/");
    if (!literally && (magic.contains("literal") || !glob.matches(name))) {
      return false;
    }
    Attributes attributes = required.isEmpty() ? new Attributes() : rules.of(path, isFolder);
    return required.stream()
        .allMatch(
            wanted ->
                attributes.getState(wanted.getKey()) == wanted.getState()
                    && Objects.equals(attributes.getValue(wanted.getKey()), wanted.getValue()));
  }

  /**
   * Lowers the case of the text if the magic {@code icase} is given. Like git, it changes only
   * ASCII letters.
   */
  private String fold(String latin1) {
    return magic.contains("icase") ? StringUtils.toLowerCase(latin1) : latin1;
  }

  @Override
  public String toString() {
    return text;
  }
}
