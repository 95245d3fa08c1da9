package snaprepo.rules;

import java.util.ArrayList;
import java.util.List;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.Text;

/** Patterns in the syntax of {@code .gitignore}, as {@code --ignore} gives them. Thread-safe. */
public final class IgnorePatterns {
  public static final IgnorePatterns NONE = new IgnorePatterns(new byte[0]);

  /** What the last pattern that matches a path says of it. */
  public enum Verdict {
    IGNORED,
    /** A pattern that starts with {@code !} takes the path back. */
    KEPT,
    /** No pattern matches. */
    UNNAMED
  }

  private record Rule(RulePattern pattern, Verdict verdict) {}

  private final List<Rule> rules = new ArrayList<>();

  /** Reads the content of a {@code .gitignore}. */
  public IgnorePatterns(byte[] file) {
    for (String line : RulePattern.lines(file)) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        boolean isNegated = line.startsWith("!");
        RulePattern pattern =
            new RulePattern(withoutTrailingSpaces(line.substring(isNegated ? 1 : 0)));
        rules.add(new Rule(pattern, isNegated ? Verdict.KEPT : Verdict.IGNORED));
      }
    }
  }

  /** Takes one pattern from each text. */
  public static IgnorePatterns of(List<String> patterns) {
    return new IgnorePatterns(Text.encode(String.join("\n", patterns)));
  }

  /** Drops the spaces at the end of a line, except one that follows a backslash. */
  private static String withoutTrailingSpaces(String line) {
    int end = 0;
    for (int at = 0; at < line.length(); ) {
      char c = line.charAt(at);
      at = Math.min(line.length(), at + (c == '\\' ? 2 : 1));
      end = c == ' ' ? end : at;
    }
    return line.substring(0, end);
  }

  public boolean isEmpty() {
    return rules.isEmpty();
  }

  /** Returns what the patterns say of this very path, whatever they say of the folders above it. */
  public Verdict verdict(TreePath path, boolean isFolder) {
    String text = rules.isEmpty() ? "" : path.latin1();
    for (int i = rules.size() - 1; i >= 0; i--) {
      if (rules.get(i).pattern().matches(text, isFolder)) {
        return rules.get(i).verdict();
      }
    }
    return Verdict.UNNAMED;
  }

  /** Returns whether the path is ignored, or lies in a folder that is. */
  public boolean covers(TreePath path, boolean isFolder) {
    for (TreePath at = path; !rules.isEmpty() && !at.isRoot(); at = at.parent()) {
      if (verdict(at, isFolder || !at.equals(path)) == Verdict.IGNORED) {
        return true;
      }
    }
    return false;
  }
}
