package snaprepo.core.git;

import static org.eclipse.jgit.lib.Constants.R_HEADS;
import static org.eclipse.jgit.lib.Constants.R_REFS;
import static org.eclipse.jgit.lib.Constants.R_TAGS;

import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import snaprepo.core.Failure;
import snaprepo.core.text.Text;

/** Git's rules for the names of refs. */
public final class RefNames {
  /** The prefix of the refs that replace one object with another, as a graft does. */
  public static final String R_REPLACE = "refs/replace/";

  /** Matches each character for which {@code git check-ref-format} refuses a name. */
  private static final Pattern FORBIDDEN =
      Pattern.compile(
          "[\\x00-\\x20\\x7f~:^?*\\[\\\\]|(?<=@)\\{|(?<=^|[/.])\\.|\\.(?=lock(/|\\z))|[./]\\z|(?<=^|/)/");

  /** On a drive that ignores case, a ref that ends in {@code .LOCK} is another ref's lock. */
  private static final Pattern LOCK_ENDING = Pattern.compile("\\.(?=(?i:lock)(/|\\z))");

  private RefNames() {}

  /** Returns whether git would create a ref of this full name, such as {@code refs/tags/v1}. */
  public static boolean isValid(String ref) {
    for (String prefix : List.of(R_HEADS, R_TAGS)) {
      if (ref.startsWith(prefix) && isReserved(ref.substring(prefix.length()))) {
        return false;
      }
    }
    return ref.startsWith(R_REFS) && !FORBIDDEN.matcher(ref).find();
  }

  /**
   * Returns whether {@code git tag} and {@code git branch} refuse this short name because a command
   * line would take it for an option or for the current commit.
   */
  public static boolean isReserved(String name) {
    return name.startsWith("-") || name.equals(Constants.HEAD);
  }

  /** Replaces the characters that git forbids in the short name of a tag or branch. */
  public static String escape(String name) {
    String spelt = name.replace('~', '_').replace(':', '%');
    return LOCK_ENDING.matcher(FORBIDDEN.matcher(spelt).replaceAll("-")).replaceAll("-");
  }

  /** Returns the short name that the user gave for a tag or branch, or refuses it. */
  public static String require(String name) {
    if (!isValid(R_TAGS + name) || Text.hasRawBytes(name) || !escape(name).equals(name)) {
      throw new Failure(
          "git does not allow the name '" + name + "'",
          "choose one without spaces, '..' or any of ~^:?*[\\");
    }
    return name;
  }

  /**
   * Finds a name that cannot exist beside this one. Git keeps refs as files, so {@code a} and
   * {@code a/b} exclude each other.
   */
  public static Optional<String> clash(String name, NavigableSet<String> others) {
    for (int slash = name.indexOf('/'); slash > 0; slash = name.indexOf('/', slash + 1)) {
      if (others.contains(name.substring(0, slash))) {
        return Optional.of(name.substring(0, slash));
      }
    }
    return Optional.ofNullable(others.ceiling(name + "/"))
        .filter(below -> below.startsWith(name + "/"));
  }

  /** Lists the refs that a name in a revision may stand for, in the order that git tries them. */
  public static List<String> expansions(String name) {
    return List.of(
        name,
        "refs/" + name,
        "refs/tags/" + name,
        "refs/heads/" + name,
        "refs/remotes/" + name,
        "refs/remotes/" + name + "/HEAD");
  }
}
