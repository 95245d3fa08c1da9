package snaprepo.repo;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;
import org.jspecify.annotations.Nullable;
import snaprepo.core.text.Text;

/** Finds a commit by its message, for the revisions {@code :/text} and {@code REV^{/text}}. */
final class MessageSearch {
  /** The parts of a POSIX regular expression that Java reads differently. */
  private static final Pattern POSIX_PART =
      Pattern.compile("\\[(\\^?+)(\\]?+(?:\\[:\\w+:\\]|[^\\]])*+)\\]|\\\\.|\\$", Pattern.DOTALL);

  private static final Pattern IN_BRACKETS = Pattern.compile("\\[:(\\w+):\\]|[\\[\\]\\\\&]");

  private MessageSearch() {}

  /**
   * Returns the newest commit that the tips reach and whose message matches, or null.
   *
   * @param text a POSIX extended regular expression; as in git, {@code !-} before it asks for a
   *     message that does not match, and {@code !!} stands for one exclamation mark
   */
  static @Nullable RevCommit newest(RevWalk walk, List<RevCommit> tips, String text)
      throws IOException {
    boolean negated = text.startsWith("!-");
    String expression = text;
    if (negated) {
      expression = text.substring(2);
    } else if (text.startsWith("!!")) {
      expression = text.substring(1);
    } else if (text.startsWith("!")) {
      return null;
    }
    Pattern pattern;
    try {
      pattern = compile(expression);
    } catch (PatternSyntaxException e) {
      return null;
    }
    // Of two commits with the same time, git looks first at the one that it met first.
    Map<RevCommit, Integer> met = new HashMap<>();
    Queue<RevCommit> waiting =
        new PriorityQueue<>(
            Comparator.comparingLong((RevCommit it) -> -Integer.toUnsignedLong(it.getCommitTime()))
                .thenComparing(it -> met.getOrDefault(it, 0)));
    List<RevCommit> next = tips;
    while (true) {
      for (RevCommit commit : next) {
        if (met.putIfAbsent(commit, met.size()) == null) {
          waiting.add(walk.parseCommit(commit));
        }
      }
      RevCommit commit = waiting.poll();
      if (commit == null || pattern.matcher(messageOf(commit)).find() != negated) {
        return commit;
      }
      next = List.of(commit.getParents());
    }
  }

  private static String messageOf(RevCommit commit) {
    String whole = Text.decode(commit.getRawBuffer());
    int headersEnd = whole.indexOf("\n\n");
    return headersEnd < 0 ? "" : whole.substring(headersEnd + 2);
  }

  private static Pattern compile(String posix) {
    return Pattern.compile(
        POSIX_PART.matcher(posix).replaceAll(part -> Matcher.quoteReplacement(toJava(part))),
        Pattern.DOTALL | Pattern.UNICODE_CHARACTER_CLASS);
  }

  private static String toJava(MatchResult part) {
    String text = part.group();
    if (text.startsWith("[")) {
      String members =
          IN_BRACKETS
              .matcher(part.group(2))
              .replaceAll(member -> Matcher.quoteReplacement(memberToJava(member)));
      return "[" + part.group(1) + members + "]";
    }
    if (text.matches("\\\\[wWsSbB1-9]")) {
      return text;
    }
    return switch (text) {
      case "$" -> "\\z";
      case "\\<" -> "\\b(?=\\w)";
      case "\\>" -> "\\b(?<=\\w)";
      default -> Pattern.quote(text.substring(1));
    };
  }

  /** Translates a class such as {@code [:alpha:]}, or a character that is special only to Java. */
  private static String memberToJava(MatchResult member) {
    if (member.group(1) == null) {
      return "\\" + member.group();
    }
    return "\\p{" + member.group(1).toUpperCase(Locale.ROOT) + "}";
  }
}
