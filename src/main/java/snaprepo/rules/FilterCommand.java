package snaprepo.rules;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;

/**
 * The command line of a {@code clean} or {@code smudge} driver for one file.
 *
 * <p>Git puts the path in single quotes and that in the place of {@code %f}, so inside the user's
 * own quotes the path becomes shell text. That is done here only for a harmless path. Any other
 * goes through a variable, named in the way that the quotes around {@code %f} call for.
 */
final class FilterCommand {
  private static final Pattern PLACEHOLDER = Pattern.compile("%[%f]");
  private static final Pattern HARMLESS = Pattern.compile("[\\w./+,@-]+");

  /** What comes before a word that a further shell will run. */
  private static final Pattern RUNS_NEXT_WORD =
      Pattern.compile(
          "(?:sh(?:\\s+[-+]?\\w[\\w-]*|\\s+--[\\w-]+)*?\\s+-[a-z]*c[a-z]*|\\beval)\\s+$");

  /** Sets the variables from printf escapes, which reach the shell intact in any locale. */
  private static final String PROLOGUE =
      """
      snaprepo_path=$(printf "${1}x"); snaprepo_path=${snaprepo_path%x}
      snaprepo_quoted=$(printf "$2"); export snaprepo_path snaprepo_quoted; set --
      """;

  private FilterCommand() {}

  static List<String> of(String template, TreePath path) {
    String quoted = "'" + path.latin1().replace("'", "'\\''") + "'";
    boolean harmless = HARMLESS.matcher(path.latin1()).matches();
    String script =
        PLACEHOLDER
            .matcher(template)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group().equals("%%")
                            ? "%"
                            : harmless
                                ? quoted
                                : reference(template.substring(0, found.start()), false)));
    return List.of("sh", "-c", PROLOGUE + script, "sh", escaped(path.latin1()), escaped(quoted));
  }

  private static String escaped(String bytes) {
    StringBuilder escaped = new StringBuilder();
    bytes.chars().forEach(b -> escaped.append('\\').append(Integer.toOctalString(01000 | b), 1, 4));
    return escaped.toString();
  }

  /** What stands for the path after this start of a script. */
  private static String reference(String before, boolean nested) {
    int open = openQuote(before);
    if (open < 0) {
      return "\"${snaprepo_path}\"";
    }
    boolean single = before.charAt(open) == '\'';
    if (RUNS_NEXT_WORD.matcher(before.substring(0, open)).find()) {
      String script = before.substring(open + 1);
      return single
          ? reference(script, true).replace("'", "'\\''")
          : reference(script.replaceAll("\\\\([\\\\\"$`])", "$1"), true)
              .replaceAll("[\\\\\"$`]", "\\\\$0");
    }
    // Inside double quotes, git's own quotes are part of the word.
    return single ? "'\"${snaprepo_path}\"'" : nested ? "${snaprepo_path}" : "${snaprepo_quoted}";
  }

  /** Where the quote starts that is still open at the end of the text; -1 if none is. */
  private static int openQuote(String text) {
    Deque<Integer> open = new ArrayDeque<>();
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      char inside = open.isEmpty() ? ' ' : text.charAt(open.peek());
      if (c == (inside == '(' ? ')' : inside) && !open.isEmpty()) {
        open.pop();
      } else if (inside != '\'' && c == '\\') {
        at++;
      } else if (inside != '\'' && opens(text, at, inside == '"')) {
        open.push(at);
      }
    }
    return open.isEmpty() || "'\"".indexOf(text.charAt(open.peek())) < 0 ? -1 : open.peek();
  }

  /** Quoting starts afresh inside a command substitution. */
  private static boolean opens(String text, int at, boolean inDoubleQuotes) {
    char c = text.charAt(at);
    return c == '`' || (inDoubleQuotes ? text.startsWith("$(", at - 1) : "'\"(".indexOf(c) >= 0);
  }
}
