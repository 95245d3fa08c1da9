package snaprepo.rules;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import snaprepo.core.git.TreePath;
import snaprepo.core.text.ShellWords;

/**
 * Builds the command line that runs a {@code clean} or {@code smudge} driver on one file.
 *
 * <p>Git replaces {@code %f} with the path in single quotes. If the user has put quotes around
 * {@code %f} too, the two cancel and the shell runs the path as code. So only a harmless path is
 * inserted as git does it. Any other is passed in a variable, and the reference to it is quoted to
 * suit the quotes around {@code %f}.
 */
final class FilterCommand {
  private static final Pattern PLACEHOLDER = Pattern.compile("%[%f]");
  private static final Pattern HARMLESS = Pattern.compile("[\\w./+,@-]+");

  /**
   * Matches a command such as {@code sh -c} or {@code eval}, whose next word a shell will run as a
   * script.
   */
  private static final Pattern RUNS_NEXT_WORD =
      Pattern.compile(
          "(?:sh(?:\\s+[-+]?\\w[\\w-]*|\\s+--[\\w-]+)*?\\s+-[a-z]*c[a-z]*|\\beval)\\s+$");

  /**
   * The start of every script, which sets the variables for the path. Their values arrive as printf
   * escapes, because those reach the shell intact in any locale.
   */
  private static final String PROLOGUE =
      """
      snaprepo_path=$(printf "${1}x"); snaprepo_path=${snaprepo_path%x}
      snaprepo_quoted=$(printf "$2"); export snaprepo_path snaprepo_quoted; set --
      """;

  private FilterCommand() {}

  static List<String> of(String template, TreePath path) {
    String quoted = ShellWords.quoted(path.latin1());
    String script =
        PLACEHOLDER
            .matcher(template)
            .replaceAll(
                found -> {
                  if (found.group().equals("%%")) {
                    return "%";
                  }
                  if (HARMLESS.matcher(path.latin1()).matches()) {
                    return Matcher.quoteReplacement(quoted);
                  }
                  return Matcher.quoteReplacement(
                      reference(template.substring(0, found.start()), false));
                });
    return List.of("sh", "-c", PROLOGUE + script, "sh", escaped(path.latin1()), escaped(quoted));
  }

  private static String escaped(String bytes) {
    StringBuilder escaped = new StringBuilder();
    bytes.chars().forEach(b -> escaped.append('\\').append(Integer.toOctalString(01000 | b), 1, 4));
    return escaped.toString();
  }

  /**
   * Returns the shell text that expands to the path at a place in a script.
   *
   * @param before the script up to that place
   * @param nested whether the script is itself an argument of {@code sh -c} or {@code eval}
   */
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
    if (single) {
      return "'\"${snaprepo_path}\"'";
    }
    // Inside double quotes, the single quotes that git adds stay in the word, unless a further
    // shell removes them.
    return nested ? "${snaprepo_path}" : "${snaprepo_quoted}";
  }

  /** Returns the index of the quote that is still open at the end of the text, or -1 if none is. */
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

  /**
   * Says whether the character at this index opens a quote or a subshell. Inside double quotes only
   * a command substitution does, and quoting starts afresh in it.
   */
  private static boolean opens(String text, int at, boolean inDoubleQuotes) {
    char c = text.charAt(at);
    return c == '`' || (inDoubleQuotes ? text.startsWith("$(", at - 1) : "'\"(".indexOf(c) >= 0);
  }
}
