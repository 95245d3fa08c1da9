package snaprepo.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import snaprepo.core.git.TreePath;

/** Tells which paths the {@code .gitignore} files of one tree ignore. It is not thread-safe. */
public final class IgnoreRules {
  public static final TreePath FILE_NAME = TreePath.of(".gitignore");

  private record Rule(RulePattern pattern, boolean negated) {}

  private final Function<TreePath, byte[]> files;
  private final Map<TreePath, List<Rule>> byFolder = new HashMap<>();

  /**
   * Prepares the rules. {@code files} returns the content of the tree's file at a path, or no bytes
   * if there is none.
   */
  public IgnoreRules(Function<TreePath, byte[]> files) {
    this.files = files;
  }

  /**
   * Says whether the rules ignore this path itself. The caller must check the folders above it,
   * since all that lies in an ignored folder is ignored too.
   */
  public boolean ignores(TreePath path, boolean isFolder) {
    for (TreePath folder = path; !folder.isRoot(); ) {
      folder = folder.parent();
      List<Rule> rules = byFolder.computeIfAbsent(folder, this::parse);
      String relative = rules.isEmpty() ? "" : path.strip(folder.depth()).latin1();
      for (int i = rules.size() - 1; i >= 0; i--) {
        if (rules.get(i).pattern().matches(relative, isFolder)) {
          return !rules.get(i).negated();
        }
      }
    }
    return false;
  }

  private List<Rule> parse(TreePath folder) {
    List<Rule> rules = new ArrayList<>();
    for (String line : RulePattern.lines(files.apply(folder.resolve(FILE_NAME)))) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        boolean negated = line.startsWith("!");
        rules.add(
            new Rule(
                new RulePattern(withoutTrailingSpaces(line.substring(negated ? 1 : 0))), negated));
      }
    }
    return rules;
  }

  /** Removes the spaces at the end of a line, except one that a backslash escapes. */
  private static String withoutTrailingSpaces(String line) {
    int end = 0;
    for (int at = 0; at < line.length(); ) {
      char c = line.charAt(at);
      at = Math.min(line.length(), at + (c == '\\' ? 2 : 1));
      if (c != ' ') {
        end = at;
      }
    }
    return line.substring(0, end);
  }
}
