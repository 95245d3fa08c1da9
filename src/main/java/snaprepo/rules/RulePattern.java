package snaprepo.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import snaprepo.core.git.Glob;
import snaprepo.core.text.Text;

/**
 * The pattern of one line of {@code .gitignore} or {@code .gitattributes}.
 *
 * <p>Patterns and paths hold one character for each byte, as git compares bytes. JGit's matchers
 * are not used because they differ from git on doubled slashes, and on classes beyond ASCII.
 */
final class RulePattern {
  private final Glob glob;
  private final boolean foldersOnly;
  private final boolean nameOnly;

  RulePattern(String pattern) {
    foldersOnly = pattern.endsWith("/");
    String body = foldersOnly ? pattern.substring(0, pattern.length() - 1) : pattern;
    nameOnly = !body.contains("/");
    glob = Glob.byFolder(body.startsWith("/") ? body.substring(1) : body);
  }

  /**
   * Says whether the pattern matches a path, which is relative to the folder of the rule's file.
   */
  boolean matches(String path, boolean isFolder) {
    return (isFolder || !foldersOnly) && (nameOnly ? glob.matchesName(path) : glob.matches(path));
  }

  /** Splits a rule file into lines, without a byte-order mark or line ends. */
  static List<String> lines(byte[] file) {
    String text = new String(file, ISO_8859_1);
    String body = text.startsWith("\u00ef\u00bb\u00bf") ? text.substring(3) : text;
    return Text.split((body + "\n").replace("\r\n", "\n"), '\n');
  }
}
