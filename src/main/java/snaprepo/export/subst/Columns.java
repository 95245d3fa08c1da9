package snaprepo.export.subst;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import snaprepo.core.Text;

/** Measures, cuts and wraps text by the columns that git gives it on a terminal. */
final class Columns {
  private static final Pattern GLYPH = Pattern.compile("\\e\\[[\\d;]*m|.", Pattern.DOTALL);
  private static final Pattern INVISIBLE =
      Pattern.compile("\\e.+|[\\p{Cc}\\p{Mn}\\p{Me}\\p{Cf}\\x{1160}-\\x{11FF}&&[^\\xAD]]");

  /** Unicode's East Asian Wide and Fullwidth, which the JDK does not know. */
  private static final Pattern WIDE =
      Pattern.compile(
          """
          [1100-115F 231A-231B 2329-232A 23E9-23EC 23F0 23F3 25FD-25FE 2614-2615 2648-2653 267F 2693
          26A1 26AA-26AB 26BD-26BE 26C4-26C5 26CE 26D4 26EA 26F2-26F3 26F5 26FA 26FD 2705 270A-270B
          2728 274C 274E 2753-2755 2757 2795-2797 27B0 27BF 2B1B-2B1C 2B50 2B55 2E80-303E 3041-3247
          3250-4DBF 4E00-A4C6 A960-A97C AC00-D7A3 F900-FAFF FE10-FE19 FE30-FE6B FF01-FF60 FFE0-FFE6
          16FE0-1B2FB 1F004 1F0CF 1F18E 1F191-1F19A 1F200-1F320 1F32D-1F335 1F337-1F37C 1F37E-1F393
          1F3A0-1F3CA 1F3CF-1F3D3 1F3E0-1F3F0 1F3F4 1F3F8-1F43E 1F440 1F442-1F4FC 1F4FF-1F53D
          1F54B-1F54E 1F550-1F567 1F57A 1F595-1F596 1F5A4 1F5FB-1F64F 1F680-1F6C5 1F6CC 1F6D0-1F6D2
          1F6D5-1F6DF 1F6EB-1F6EC 1F6F4-1F6FC 1F7E0-1F7F0 1F90C-1F93A 1F93C-1F945 1F947-1F9FF
          1FA70-1FAFF 20000-3FFFD]\
          """
              .replaceAll("\\p{XDigit}+", "\\\\x{$0}"),
          Pattern.COMMENTS);

  /**
   * A word and what ends it: a line break that becomes a space because a letter or digit follows,
   * one that stays and takes one more space with it, another space, or the end.
   */
  private static final Pattern WORD =
      Pattern.compile("([^ \t\r\n]*+)((\n(?=\\p{Alnum}))|\n[ \t\r\n]?|[ \t\r]|\\z)");

  private Columns() {}

  /** Characters and colour codes; null if the text is not UTF-8. */
  private static @Nullable List<String> glyphs(String bytes) {
    String text = Bytes.toText(bytes);
    return Text.hasRawBytes(text)
        ? null
        : GLYPH.matcher(text).results().map(MatchResult::group).toList();
  }

  private static int widthOfGlyph(String glyph) {
    return INVISIBLE.matcher(glyph).matches() ? 0 : WIDE.matcher(glyph).matches() ? 2 : 1;
  }

  /** Text that is not UTF-8 takes a column for each byte. */
  static int width(String text) {
    List<String> glyphs = glyphs(text);
    return glyphs == null ? text.length() : glyphs.stream().mapToInt(Columns::widthOfGlyph).sum();
  }

  /** Puts the mark in place of the characters that start in those columns. */
  static String replace(String text, int from, int to, String mark) {
    List<String> glyphs = glyphs(text);
    if (glyphs == null) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    String missing = mark;
    int column = 0;
    for (String glyph : glyphs) {
      int width = widthOfGlyph(glyph);
      if (width == 0 || column < from || column >= to) {
        out.append(glyph);
      } else {
        out.append(missing);
        missing = "";
      }
      column += width;
    }
    return Bytes.of(out.toString());
  }

  /** As {@code %w}. A width of 0 only indents. */
  static String wrap(String text, int width, int firstIndent, int indent) {
    StringBuilder out = new StringBuilder();
    if (width == 0) {
      Bytes.lines(text)
          .forEach(
              line -> out.append(" ".repeat(out.isEmpty() ? firstIndent : indent)).append(line));
      return out.toString();
    }
    ToIntFunction<String> measure = glyphs(text) == null ? String::length : Columns::width;
    Matcher words = WORD.matcher(text);
    int column = firstIndent;
    // What stands between the last word and this one; null at the start of a line.
    String gap = null;
    while (words.find()) {
      String word = words.group(1);
      String after = words.group(2);
      if (gap != null && column + measure.applyAsInt(word) > width) {
        out.append('\n');
        column = indent;
        gap = null;
      }
      if (gap != null || !words.group().isEmpty()) {
        out.append(gap == null ? " ".repeat(column) : gap).append(word);
      }
      column += measure.applyAsInt(word);
      if (after.isEmpty()) {
        break;
      } else if (!after.startsWith("\n")) {
        gap = after;
        column = (after.equals("\t") ? column | 7 : column) + 1;
      } else if (words.group(3) != null) {
        out.append(' ');
        gap = "";
        column++;
      } else {
        out.append(after.equals("\n\n") ? after : "\n");
        gap = null;
        column = indent;
      }
    }
    return out.toString();
  }
}
