package snaprepo.patch;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads one hunk, in any of diff's three forms. Each of these turns a, b into a, c:
 *
 * <pre>
 * unified            context            normal
 * &#64;&#64; -1,2 +1,2 &#64;&#64;    ***************    2c2
 *  a                 *** 1,2 ****       &lt; b
 * -b                   a                ---
 * +c                 ! b                &gt; c
 *                    --- 1,2 ----
 *                      a
 *                    ! c
 * </pre>
 *
 * <p>A unified range is a first line and a count, and the others are a first and a last line. A
 * range without lines names the line before it.
 */
final class HunkReader {
  private static final String RANGE = "(\\d{1,9})(?:,(\\d{1,9}))?";
  private static final Pattern UNIFIED = whole("@@ -" + RANGE + " \\+" + RANGE + " @@.*");
  private static final Pattern OLD_HALF = whole("\\*\\*\\* " + RANGE + "(?: \\*{4}.*)?");
  private static final Pattern NEW_HALF = whole("--- " + RANGE + "(?: -{4}.*)?");
  private static final Pattern NORMAL = whole(RANGE + "[acd]" + RANGE);
  private static final String STARS = "********";
  private static final char CONTEXT = ' ';

  /** One line of a hunk, with the character that stands in front of it. */
  private record Line(char mark, String text) {}

  private final Lines lines;
  private final String where;

  private HunkReader(Lines lines, String where) {
    this.lines = lines;
    this.where = where;
  }

  private static Pattern whole(String line) {
    return Pattern.compile(line + "\r?\n", Pattern.DOTALL);
  }

  /** Returns whether a hunk starts that many lines after the next one. */
  static boolean startsAt(Lines lines, int ahead) {
    String line = lines.peek(ahead);
    return UNIFIED.matcher(line).matches()
        || (line.startsWith(STARS)
            && OLD_HALF
                .matcher(lines.peek(ahead + (lines.peek(ahead + 1).equals(line) ? 2 : 1)))
                .matches())
        || (NORMAL.matcher(line).matches() && lines.peek(ahead + 1).matches("(?s)[<>].*|"));
  }

  /** Returns whether a line can only stand inside a hunk of a context diff. */
  static boolean isInside(String line) {
    return (OLD_HALF.matcher(line).matches() || NEW_HALF.matcher(line).matches())
        && line.contains(",");
  }

  /** Reads the hunk that starts at the next line. Errors say that they arose {@code where}. */
  static Hunk read(Lines lines, String where) {
    HunkReader reader = new HunkReader(lines, where);
    if (lines.peek().startsWith("@@")) {
      return reader.unified();
    }
    return lines.peek().startsWith(STARS) ? reader.context() : reader.normal();
  }

  private Hunk unified() {
    Matcher head = expect(UNIFIED);
    int oldCount = number(head, 2, 1);
    int newCount = number(head, 4, 1);
    List<Line> old = new ArrayList<>();
    List<Line> now = new ArrayList<>();
    while (old.size() < oldCount || now.size() < newCount) {
      boolean lacksOld = old.size() < oldCount;
      boolean lacksNew = now.size() < newCount;
      Line line =
          line(
              (lacksOld ? "-" : "") + (lacksNew ? "+" : "") + (lacksOld && lacksNew ? " " : ""), 1);
      if (line.mark != '+') {
        old.add(line);
      }
      if (line.mark != '-') {
        now.add(line);
      }
    }
    return hunk(number(head, 1, 0), old, now);
  }

  /**
   * Reads the two halves of a context diff. One that would hold only context is left out, except in
   * the old form, which also has an empty line between the halves.
   */
  private Hunk context() {
    while (lines.peek().startsWith(STARS)) {
      lines.next();
    }
    Matcher oldRange = expect(OLD_HALF);
    List<Line> old = new ArrayList<>();
    while (old.size() < size(oldRange, 1) && !NEW_HALF.matcher(lines.peek()).matches()) {
      old.add(line(" -!", 2));
    }
    if (Lines.chomp(lines.peek()).isEmpty() && NEW_HALF.matcher(lines.peek(1)).matches()) {
      lines.next();
    }
    Matcher newRange = expect(NEW_HALF);
    List<Line> kept = contextOf(old);
    boolean onlyRemoves =
        !old.isEmpty() && old.stream().noneMatch(line -> line.mark == '!') && holds(newRange, kept);
    boolean repeatsContext = !kept.isEmpty() && lines.peek().equals("  " + kept.get(0).text);
    List<Line> now = onlyRemoves && !repeatsContext ? kept : some(size(newRange, 1), " +!");
    old = old.isEmpty() ? contextOf(now) : old;
    if (!holds(oldRange, old)) {
      throw lines.fault(where);
    }
    return hunk(number(oldRange, 1, 0), old, now);
  }

  /** Returns whether a range has room for just these lines. A single number may mean none. */
  private static boolean holds(Matcher range, List<Line> half) {
    return half.size() == size(range, 1) || (half.isEmpty() && range.group(2) == null);
  }

  private Hunk normal() {
    String kind = lines.peek().replaceAll("[^acd]", "");
    Matcher head = expect(NORMAL);
    List<Line> old = some(kind.equals("a") ? 0 : size(head, 1), "<");
    if (kind.equals("c")) {
      expect(whole("---"));
    }
    return hunk(number(head, 1, 0), old, some(kind.equals("d") ? 0 : size(head, 3), ">"));
  }

  private Matcher expect(Pattern pattern) {
    Matcher line = pattern.matcher(lines.peek());
    if (!line.matches()) {
      throw lines.fault(where);
    }
    lines.next();
    return line;
  }

  private static int number(Matcher head, int group, int absent) {
    return head.group(group) == null ? absent : Integer.parseInt(head.group(group));
  }

  /** Counts the lines from the number in this group to that in the next. */
  private static int size(Matcher head, int group) {
    int first = number(head, group, 0);
    return first == 0 ? 0 : Math.max(0, number(head, group + 1, first) - first + 1);
  }

  private List<Line> some(int count, String marks) {
    List<Line> read = new ArrayList<>();
    while (read.size() < count) {
      read.add(line(marks, 2));
    }
    return read;
  }

  /**
   * Reads a line of the hunk, and the note that it has no line end if one follows.
   *
   * @param marks the characters with which it may start
   * @param width how many characters stand before the text
   */
  private Line line(String marks, int width) {
    String raw = lines.peek();
    // Mail programs and editors drop spaces at the end of a line, and those before a tab.
    boolean isBare = Lines.chomp(raw).isEmpty() || raw.startsWith("\t");
    char mark = isBare ? CONTEXT : raw.charAt(0);
    int start = isBare ? 0 : Math.min(width, Lines.chomp(raw).length());
    if (!raw.endsWith("\n")
        || marks.indexOf(mark) < 0
        || (start == 2 && " \t".indexOf(raw.charAt(1)) < 0)) {
      throw lines.fault(where);
    }
    lines.next();
    String text = raw.substring(start);
    if (lines.peek().startsWith("\\")) {
      // The note's own line end shows whether a CR before it belongs to the file.
      boolean isCrlf = lines.next().endsWith("\r\n") && text.endsWith("\r\n");
      text = text.substring(0, text.length() - (isCrlf ? 2 : 1));
    }
    return new Line(mark, text);
  }

  private static List<Line> contextOf(List<Line> half) {
    return half.stream().filter(line -> line.mark == CONTEXT).toList();
  }

  private Hunk hunk(int first, List<Line> old, List<Line> now) {
    if ((old.isEmpty() && now.isEmpty())
        || contextOf(old).size() != contextOf(now).size()
        || lacksInnerEnd(old)
        || lacksInnerEnd(now)) {
      throw lines.fault(where);
    }
    int most = Math.min(old.size(), now.size());
    int lead = 0;
    while (lead < most && old.get(lead).mark == CONTEXT && now.get(lead).mark == CONTEXT) {
      lead++;
    }
    int trail = 0;
    while (lead + trail < most
        && old.get(old.size() - 1 - trail).mark == CONTEXT
        && now.get(now.size() - 1 - trail).mark == CONTEXT) {
      trail++;
    }
    // A patch that was edited by hand may spell its context in two ways. The file's is the old one.
    Iterator<Line> context = contextOf(old).iterator();
    List<String> after = new ArrayList<>();
    now.forEach(line -> after.add((line.mark == CONTEXT ? context.next() : line).text));
    return new Hunk(
        old.isEmpty() ? first : Math.max(0, first - 1),
        old.stream().map(Line::text).toList(),
        after,
        lead,
        trail);
  }

  private static boolean lacksInnerEnd(List<Line> half) {
    return half.stream()
        .limit(Math.max(0, half.size() - 1))
        .anyMatch(line -> !line.text.endsWith("\n"));
  }
}
